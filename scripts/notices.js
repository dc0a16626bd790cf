// The licences of the packages whose code or files end up in dist/.
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';

function notice(folder) {
  const { name, version, license, author } = JSON.parse(readFileSync(path.join(folder, 'package.json'), 'utf8'));
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[cs]e|copying|notice)/i.test(file))
    .map((file) => readFileSync(path.join(folder, file), 'utf8').trim());
  const fallback = `Licensed under ${license}${author ? `, by ${author.name ?? author}` : ''}.`;
  return `${name} ${version} (${license})\n\n${texts.join('\n\n') || fallback}\n`;
}

export function notices(metafile, assets) {
  const bundled = Object.values(metafile.outputs).flatMap(({ inputs }) => Object.keys(inputs));
  const folders = [...bundled, ...assets].flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []);
  const grammar = `tree-sitter-c (MIT)\n\n${readFileSync('plugins/c/grammar/LICENSE', 'utf8').trim()}\n`;
  const sections = ['hdlx includes the following packages.\n', ...[...new Set(folders)].sort().map(notice), grammar];
  return sections.join(`\n${'-'.repeat(80)}\n\n`);
}
