import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { exportProject } from '../../src/api/export.js';
import { init } from '../../src/api/init.js';
import { list } from '../../src/api/list.js';
import { constantPackage } from '../support/designs.js';
import { needs, project, random, type Project } from '../support/index.js';

const options = (p: Project) => ({ cwd: p.root, cache: false });
const files = async (p: Project) => (await list({ ...options(p), what: 'files' })).entries;
const config = (p: Project) => JSON.parse(p.read('hdl.config.json'));
const user = 'library util; use util.p.all; entity e is end;';

needs('ghdl')('templates', () => {
  test.each([
    ['vhdl', 'counted to 10', 'rtl/counter.vhd', '+ 1', '+ 2'],
    ['c', 'gcd(17, 31) = 1', 'rtl/gcd.c', 'return a', 'return b'],
    ['python', 'checked 16 sums', 'rtl/adder.py', 'a[1], b[1]', 'a[1], b[0]'],
    ['haskell', 'checked 8 rows', 'rtl/Majority.hs', '(a `hwand` b)', 'a'],
  ])('%s runs at once, and its testbench catches a fault', async (template, output, design, from, to) => {
    const p = project();
    expect((await p.run('init', ...(template === 'vhdl' ? [] : ['--template', template]))).exitCode).toBe(0);
    expect(await p.run('sim')).toMatchObject({ exitCode: 0, stdout: expect.stringContaining(output) });
    p.edit(design, from, to);
    expect(await p.run('sim')).toMatchObject({ exitCode: 1, stdout: expect.stringContaining('assertion error') });
  });

  test('a new folder inside another project is a project of its own', async () => {
    const p = project({ 'hdl.config.json': '{ broken' });
    await p.run('init', 'new', '--std', '93');
    expect((await p.run('-C', 'new/tb', 'sim', '--verbose')).stderr).toMatch(/--std=93 [^]*ran out of events/);
  });
});

test('nothing is overwritten, and a refusal or a dry run writes nothing', async () => {
  for (const [mine, args] of [
    ['tb/counter_tb.vhd', ['--template', 'vhdl']],
    ['tb', []],
    ['hdl.config.yaml', []],
  ] as const) {
    const p = project({ [mine]: '# mine' });
    expect((await p.run('init', ...args)).exitCode).toBe(2);
    expect([p.read(mine), p.exists('rtl'), p.exists('hdl.config.json')]).toEqual(['# mine', false, false]);
  }
  const p = project();
  expect((await p.run('init', '--dry-run')).stderr).toContain('would write rtl/counter.vhd');
  expect(readdirSync(p.root)).toEqual([]);
});

test('among sources, the config is short', async () => {
  const p = project({
    'lib/util/p.vhd': constantPackage('p', 1),
    'rtl/e.vhd': user,
    'rtl/cpu/q.vhd': constantPackage('q', 1),
    'sw/main.c': '',
  });
  expect((await init(options(p))).written).toEqual(['hdl.config.json']);
  expect(config(p)).toEqual({ libraries: { util: ['lib/util/*.vhd'], work: ['rtl/**/*.vhd'] } });
});

test('the config takes exactly the files that inference did', async () => {
  for (let seed = 0; seed < Number(process.env.HDLX_SEEDS ?? 15); seed++) {
    const r = random(seed);
    const p = project({ '.gitignore': 'tmp*\n' });
    let clauses = '';
    for (let n = r.int(1, 25); n > 0; n--) {
      const folders = Array.from(
        { length: r.int(0, 3) },
        () => `${r.pick(['a', 'b', 'c (1)', '[d]', '!e', '{f,g}', 'tmp'])}/`,
      ).join('');
      const file = `${folders}${r.pick(['p', 'p', 'p', 'tmp', '!', '[x]'])}${n}${r.pick(['.vhd', '.vhd', '.vhdl', '.VHD'])}`;
      p.write(file, constantPackage(`p${n}`, n));
      for (const library of ['x', 'y']) if (r.chance(0.3)) clauses += `library ${library}; use ${library}.p${n}.all;\n`;
    }
    p.write('top.vhd', `${clauses}entity top is end;`);
    const inferred = await files(p);
    await init(options(p));
    expect(await files(p), `seed ${seed}: ${p.read('hdl.config.json')}`).toEqual(inferred);
  }
});

test("an editor's project file gives the libraries", async () => {
  const sources = { 'u/p.vhd': constantPackage('p', 1), 'e.vhd': user, 'old.vhd': user };
  const toml = `standard = "1993"\n[libraries]\nieee.files = ['x']\nUtil.files = ['\${NO_SUCH:u}/*.vhd']\n[libraries.app]\nfiles = ['*.vhd']\nexclude = ['old.vhd']`;
  const flat = {
    options: { ghdl_analysis: ['--std=02', '--ieee=synopsys'] },
    files: [{ file: 'u/p.vhd' }, { file: 'e.vhd' }, { file: 'x.v', language: 'verilog' }],
  };
  const [a, b] = [
    project({ ...sources, 'vhdl_ls.toml': Buffer.from(`\ufeff${toml}`, 'utf16le') }),
    project({ ...sources, 'hdl-prj.json': flat }),
  ];
  for (const p of [a, b]) await init(options(p));
  expect(config(a)).toEqual({
    std: '93',
    libraries: { util: ['u/*.vhd'], app: { sources: ['*.vhd'], exclude: ['old.vhd'] } },
  });
  expect(config(b)).toMatchObject({ std: '02', ghdl: { synopsys: true } });
  expect(await files(b)).toMatchObject([{ library: 'util' }, { library: 'work', file: 'e.vhd' }]);
});

test.each([
  ['vhdl-ls', 'vhdl_ls.toml'],
  ['hdl-prj', 'hdl-prj.json'],
])('what `export %s` writes, init reads back', async (format, file) => {
  const p = project({
    '$a [1]/*.vhd': constantPackage('p', 1),
    '(b)/e.vhd': user,
    'hdl.config.json': { libraries: { one: '$a [1]', two: '(b)' } },
  });
  const before = await files(p);
  p.write(file, (await exportProject({ ...options(p), format })).text);
  p.remove('hdl.config.json');
  await init(options(p));
  expect(await files(p)).toEqual(before);
});
