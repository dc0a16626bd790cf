// The plugin and the library through the built CLI: the fixture, and the examples of docs/dsp.md and dsp-library.md.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fixture, needs, project, repository } from '../support/index.js';
import { transpile } from './support.js';

const read = (file: string) => readFileSync(`${repository}/${file}`, 'utf8');
const page = read('docs/dsp.md');
const verdicts = ({ events }) =>
  events.flatMap(({ type, name, status }) => (type === 'test' ? `${name} ${status}` : [])).sort();

needs('ghdl')('hdlx test', () => {
  test('the examples of docs/dsp.md', async () => {
    const examples = [...page.matchAll(/`([\w.]+)`:\n\n```json\n(.*?)```/gs)].map(([, name, text]) => [name, text]);
    const p = project(Object.fromEntries(examples));
    p.write('reverse_tb.vhd', 'entity reverse_tb is end; architecture a of reverse_tb is begin end;');
    p.edit('reverse.storage.json', '{', '{ "testbench": true, // A comment.\n');
    p.edit('taps.storage.json', '{', '{ "portStrategy": "optimal-min-mux", "timeLimit": 150,');
    const result = await p.run('test', '--json');
    expect(result.diagnostics).toEqual([]);
    expect(result.done.transpiled).toHaveLength(4);
    expect(verdicts(result)).toEqual(
      ['reverse_generated_tb', 'reverse_tb', 'smooth_tb', 'taps_tb'].map((name) => `work.${name} passed`),
    );
  });

  test('the fixture, and an edit that breaks it', async () => {
    const p = fixture('fixtures/dsp');
    expect(verdicts(await p.run('test', '--json'))).toEqual(
      ['biquad_tb', 'columns_tb', 'fir_tb', 'turn_tb'].map((name) => `work.${name} passed`),
    );
    expect(JSON.parse(p.read('.hdlx/generated/turn.storage.json/turn.report.json')).cells).toBe(21);

    p.edit('turn.storage.json', '"rows": 4', '"rows": 0');
    const { exitCode, stderr } = await p.run('sim', 'columns_tb');
    expect(exitCode).toBe(1);
    expect(stderr).toMatch(/turn.storage.json:6:\d+: error: transpose.rows: expected a whole number/);
  });
});

test('the table of cells', async () => {
  const rows = [...page.matchAll(/^\| (\d+)x(\d+) .*/gm)].map(([row]) => row.match(/\d+/g).map(Number));
  expect(rows).toHaveLength(6);
  for (const [height, cols, lowerBound, ...figures] of rows) {
    for (const [index, options] of [{ style: 'registers' }, {}, { cellStrategy: 'dsatur' }].entries()) {
      const { report } = await transpile('t.storage.json', {
        wordLength: 8,
        transpose: { rows: height, cols },
        ...options,
      });
      expect(report).toMatchObject({ lowerBound, cells: figures[index] });
    }
  }
});

test.each(['storage', 'dataflow'])('every key of a %s file is in the manual', (kind) => {
  const keys = Object.keys(JSON.parse(read(`schemas/${kind}.schema.json`)).properties);
  expect(keys.filter((key) => !page.includes(`\`${key}\``) && !page.includes(`"${key}"`))).toEqual([]);
});

test('the example of docs/dsp-library.md, with the bundled solver', () => {
  const [, example] = /```js\n(.*?)```/s.exec(read('docs/dsp-library.md'));
  const p = project({ 'example.mjs': example });
  mkdirSync(p.path('node_modules'));
  symlinkSync(repository, p.path('node_modules/hdlx'));
  const { stdout, stderr } = spawnSync(process.execPath, ['example.mjs'], {
    cwd: p.root,
    env: { ...process.env, ...p.env },
    encoding: 'utf8',
  });
  expect(stdout + stderr).toBe([...example.matchAll(/; \/\/ (.*\n)/g)].map(([, line]) => line).join(''));
});
