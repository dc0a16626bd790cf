// The manual as a whole: its links lead somewhere, its command lines exist, and its general examples run.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { fixture, needs, project, repository } from './support/index.js';

const docs = readdirSync(path.join(repository, 'docs')).filter((name) => name.endsWith('.md'));
const pages = ['README.md', 'CONTRIBUTING.md', ...docs.map((name) => `docs/${name}`)];
const read = (page: string) => readFileSync(path.resolve(repository, page), 'utf8');
const prose = (page: string) => read(page).replace(/^```.*?^```/gms, '');
const example = (page: string, language: string) => read(page).split(`\`\`\`${language}\n`)[1].split('```')[0];

/** As GitHub makes them. */
const anchors = (page: string) =>
  [...prose(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-'),
  );

test('every link leads to a file and a heading', () => {
  const broken = pages.flatMap((page) =>
    [
      ...prose(page)
        .replace(/`[^`\n]*`/g, 'code')
        .matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g),
    ].flatMap(([link, file, anchor]) => {
      const target = file ? path.resolve(repository, path.dirname(page), file) : path.join(repository, page);
      return existsSync(target) && (!anchor || anchors(target).includes(anchor)) ? [] : `${page}: ${link}`;
    }),
  );
  expect(broken).toEqual([]);
});

test('the README lists every page', () => {
  expect(docs.filter((name) => !read('README.md').includes(`(docs/${name})`))).toEqual([]);
});

test('every command line names a command and options that exist', async () => {
  const p = project();
  const helps = new Map();
  const unknown = [];
  for (const page of pages) {
    for (const [line, name, rest] of read(page).matchAll(/(?<=`|^\$ |^|run: )hdlx ([a-z]+)([^`#|\n]*)/gm)) {
      // A sentence may start with hdlx too.
      if (prose(page).includes(`\n${line}`)) continue;
      if (!helps.has(name)) helps.set(name, (await p.run(name, '--help')).stdout);
      const known = helps.get(name);
      const options = rest.split(/ --(?: |$)/)[0].match(/(?<=[ []])--?[a-zA-Z][\w-]*/g) ?? [];
      const exists = (option: string) => option === '--help' || new RegExp(` ${option}\\b(?!-)`).test(known);
      if (!known || !options.every(exists)) unknown.push(`${page}: ${line}`);
    }
  }
  expect(unknown).toEqual([]);
});

needs('ghdl')('examples', () => {
  test('the config of docs/config.md', async () => {
    const p = project({
      'hdl.config.ts': example('docs/config.md', 'ts'),
      'lib/util/p.vhd': 'package p is constant k : integer := 100; end;',
      'rtl/old/top_tb.vhd': 'entity top_tb is end;',
      'tb/top_tb.vhd': `library util; entity top_tb is generic (width : integer := 1); end;
        architecture a of top_tb is signal clk : bit; begin
          clk <= not clk after 5 ns;
          assert false report integer'image(util.p.k + width) severity note;
        end;`,
    });
    const { output, events } = await p.run('sim', '--json');
    expect(output).toContain(': 108');
    expect(events.find(({ type }) => type === 'simulated')).toMatchObject({ end: 'stop-time', dumps: { length: 1 } });
  });

  test('the program of docs/commands.md', () => {
    const p = fixture('fixtures/counter', { 'run.mjs': example('docs/commands.md', 'js') });
    mkdirSync(p.path('node_modules'));
    symlinkSync(repository, p.path('node_modules/hdlx'));
    const env = { ...process.env, ...p.env };
    expect(execFileSync(process.execPath, ['run.mjs'], { cwd: p.root, env, encoding: 'utf8' })).toMatch(
      /counted to 4\n.*^true \S+/ms,
    );
  });
});
