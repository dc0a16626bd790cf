// Stands in for gvhdl, and refuses whatever its manual does not allow. An object is a note of what was compiled;
// linking has GHDL analyse exactly those sources, so a missing or stale object shows in the simulation.
import { execFileSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { fail, findUnit, searchPath } from './maps.js';

const args = process.argv.slice(2);
appendFileSync(process.env.GVHDL_LOG, `${JSON.stringify({ args, cwd: process.cwd() })}\n`);
for (const word of args) if (/[\s$'"`;&]/.test(word)) fail(`a shell would split or expand: ${word}`);
const given = { folders: [], library: 'work', sources: [], objects: [], flags: [] };
while (args.length > 0) {
  const word = args.shift();
  if (word === '-L') given.folders.push(args.shift());
  else if (word === '-l') given.library = args.shift();
  else if (['-c', '-g', '-G', '--libieee', '--relaxed-component-visibility'].includes(word)) given.flags.push(word);
  else if (/^[^-].*\.vhdl?$/.test(word)) given.sources.push(word);
  else if (word.endsWith('.o')) given.objects.push(word);
  else fail(`unknown argument ${word}`);
}
const folders = searchPath(given.folders);
const codeOf = (text) => text.replace(/--.*|"[^"\n]*"/g, '').toLowerCase();

/** Every `library.unit` that the file names must be found, in a file that declares it. */
function compile(file) {
  const text = readFileSync(file, 'latin1');
  const code = codeOf(text);
  const lacking =
    /\b(shared\s+variable|configuration|group|guarded|attribute|disconnect)\b|'(stable|quiet|delayed|transaction)\b/;
  if (lacking.test(code)) fail('Segmentation fault');
  const libraries = ['work', ...[...code.matchAll(/\blibrary\s+(\w+)/g)].map(([, name]) => name)];
  const uses = [...code.matchAll(/\b(\w+)\.(\w+)/g)].map(({ 1: library, 2: unit, index }) => ({
    library,
    unit,
    index,
  }));
  const primaries = code.matchAll(/\b(?:architecture \w+ of|package body) (\w+)/g);
  uses.push(...[...primaries].map(({ 1: unit, index }) => ({ library: 'work', unit, index })));
  for (const { library, unit, index } of uses) {
    if (!libraries.includes(library) || library === 'ieee' || unit === 'all') continue;
    const found = findUnit(folders, library === 'work' ? given.library : library, unit);
    if (found && new RegExp(`(entity|package) ${unit} is`).test(codeOf(readFileSync(found, 'latin1')))) continue;
    fail(`${file}:${code.slice(0, index).split('\n').length}: unit ${library}.${unit} not found`);
  }
  if (code.includes('nope'))
    fail(`${file}:${code.slice(0, code.indexOf('nope')).split('\n').length}: nope is undeclared`);
  return { library: given.library, text };
}

/** Holds a compile until another has started, which only a parallel build lets happen. */
async function awaitCompany() {
  for (let tries = 0; readFileSync(process.env.GVHDL_LOG, 'utf8').split('\n').length <= 2; tries++) {
    if (tries > 3000) fail('no other compile was started');
    await setTimeout(20);
  }
}

if (process.env.GVHDL_NEEDS_COMPANY) await awaitCompany();
const compiled = given.sources.map(compile);
const product = path.parse(given.sources[0] ?? fail('no source')).name;
if (given.flags.includes('-c')) {
  writeFileSync(`${product}.o`, JSON.stringify(compiled[0]));
  process.exit(0);
}

const parts = [...given.objects.map((file) => JSON.parse(readFileSync(file, 'utf8'))), ...compiled];
if (parts.some(({ text }) => /\bieee\./i.test(text)) && !given.flags.includes('--libieee'))
  fail('undefined reference to ieee');
const designs = codeOf(compiled[0].text).matchAll(/architecture (\w+) of (\w+)|(?:entity|package(?: body)?) \w+ is/g);
const [, architecture = fail('the last design is no architecture'), entity] = [...designs].at(-1);
if (!findUnit(folders, given.library, `${entity}(${architecture})`)) fail(`no rule for ${entity}(${architecture})`);
const folder = mkdtempSync(path.join(path.dirname(process.env.GVHDL_LOG), 'linked-'));
const ghdl = (...words) => execFileSync('ghdl-mcode', words, { cwd: folder, stdio: 'inherit' });
parts.forEach(({ library, text }, index) => {
  writeFileSync(path.join(folder, `${index}.vhd`), text, 'latin1');
  ghdl('-i', '-C', '-Werror=library', `--work=${library}`, path.join(folder, `${index}.vhd`));
});
const top = ['-C', `--work=${given.library}`, `--workdir=${folder}`, `-P${folder}`, entity, architecture];
ghdl('-m', ...top);
const simulator = path.join(import.meta.dirname, 'simulator.js');
writeFileSync(product, `#!/bin/sh\nexec '${process.execPath}' '${simulator}' '${JSON.stringify(top)}' "$@"\n`, {
  mode: 0o755,
});
