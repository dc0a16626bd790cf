// Code that is not strict VHDL-2008, and labs side by side, through the real simulator.
import { expect, test } from 'vitest';
import { majorOf } from '../sim/backends.js';
import { constantPackage, show, testbench } from '../support/designs.js';
import { needs, project } from '../support/index.js';

async function run(p, ...args) {
  const { exitCode, stdout } = await p.run(...args, '--json', '--verbose');
  const events = stdout
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
  const all = (type) => events.filter((event) => event.type === type);
  return {
    exitCode,
    result: Number(/RESULT (\d+)/.exec(stdout)?.[1]),
    guesses: all('guess').map(({ message }) => message),
    errors: all('diagnostic').filter(({ severity }) => severity === 'error'),
    analyses: all('command').filter(({ argv }) => argv.includes('-a') || argv.includes('-s')),
    compiled: all('done')[0].compiled,
  };
}

const has = (text) => expect.stringContaining(text);
const shared = (name) => testbench(show('v + work.p.k'), { name, declarations: 'shared variable v : integer := 2;' });
const reserved = (name, statement = show('force + work.p.k')) =>
  testbench(statement, { name, declarations: '\nconstant force : integer := 3;' });
const modern = (name) => testbench(`${show('work.p.k')} std.env.finish;`, { name });
const base = { 'p.vhd': constantPackage('p', 10) };

for (const backend of ['mcode', 'llvm']) {
  needs(`ghdl-${backend}`)(`dialects on ${backend}`, () => {
    test('each top gets the rules that it needs, and the choice is remembered', async () => {
      const p = project({ ...base, 'a.vhd': shared('a_tb'), 'b.vhd': reserved('b_tb'), 'c.vhd': modern('c_tb') });
      const on = ['--backend', backend];
      expect(await run(p, 'test', ...on)).toMatchObject({ exitCode: 0, guesses: [has('relaxed'), has('VHDL-93')] });
      expect(await run(p, 'test', ...on)).toMatchObject({ exitCode: 0, guesses: { length: 2 }, analyses: [] });
      expect(await run(p, 'sim', 'b_tb', ...on)).toMatchObject({ result: 13 });
      expect((await p.run('why', 'b_tb')).stdout).toContain('VHDL-93');
      expect((await p.run('export', 'makefile', 'b_tb')).stdout).toContain('--std=93c');

      p.write('b.vhd', modern('b_tb'));
      expect(await run(p, 'sim', 'b_tb', ...on)).toMatchObject({ result: 10, guesses: [] });
    });
  });
}

needs('ghdl-mcode')('dialects', () => {
  const on = ['--backend', 'mcode'];

  test('build and check take a mixed project, unless the standard is given', async () => {
    const p = project({ ...base, 'a.vhd': shared('a_tb'), 'b.vhd': reserved('b_tb'), 'c.vhd': modern('c_tb') });
    for (const command of ['check', 'build', 'build']) {
      expect(await run(p, command, ...on)).toMatchObject({ exitCode: 0, guesses: { length: 2 } });
    }
    expect(await run(p, 'sim', 'a_tb', '--std', '08', ...on)).toMatchObject({ exitCode: 1, guesses: [] });
  });

  test('an ordinary mistake is reported as itself, after one analysis', async () => {
    const p = project({ 'tb.vhd': testbench(show('nothing')) });
    const outcome = await run(p, 'sim', '-j', '1', ...on);
    expect(outcome).toMatchObject({ errors: [{ message: has('nothing') }], guesses: [], analyses: { length: 1 } });
  });

  const runsWith = (declarations) => async () => {
    const p = project({
      'tb.vhd': testbench(show("c'length"), { declarations, body: 'process (all) begin end process;' }),
    });
    expect(await run(p, 'sim', ...on)).toMatchObject({ exitCode: 0, result: 2 });
  };
  test(
    'VHDL-2008 code runs with an aggregate in brackets',
    runsWith("constant c : bit_vector(1 downto 0) := ((others => '1'));"),
  );
  // GHDL 2 refuses it under relaxed rules too.
  test.skipIf(majorOf('mcode') < 5)(
    'VHDL-2008 code runs with a concatenation in an aggregate',
    runsWith(
      'type rows is array (natural range <>) of bit_vector(1 downto 0); constant c : rows := ("0" & "1", "1" & "1");',
    ),
  );

  test("a name that only a package's older variant declares is no mistake, and one that neither does is", async () => {
    const variants = {
      'p.v08.vhd': constantPackage('p', 8),
      'p.v93.vhd': 'package p is constant old : integer := 93; end;',
    };
    const p = project({ ...variants, 'tb.vhd': testbench(show('work.p.old')) });
    expect(await run(p, 'sim', ...on)).toMatchObject({ exitCode: 0, result: 93 });
    p.edit('tb.vhd', 'work.p.old', 'work.p.k + nothing');
    expect((await run(p, 'sim', ...on)).errors[0]).toMatchObject({ message: has('nothing') });
  });

  test('a mistake in older code is reported as itself', async () => {
    const p = project({ 'tb.vhd': reserved('tb', show('nothing')) });
    expect((await run(p, 'sim', ...on)).errors).toMatchObject([{ message: has('nothing') }]);
  });

  test('a reserved word in VHDL-2008 code is reported as such', async () => {
    const body = '\nprocess (all) begin end process;';
    const p = project({ 'tb.vhd': testbench('', { declarations: '\nsignal force : bit;', body }) });
    expect(await run(p, 'sim', ...on)).toMatchObject({
      errors: expect.arrayContaining([expect.objectContaining({ message: has("'force'") })]),
      guesses: [],
    });
  });

  test('a hierarchy that needs both standards is told so', async () => {
    const p = project({ 'p.vhd': 'package p is constant k, force : integer := 1; end;', 'tb.vhd': modern('tb') });
    const [first] = (await run(p, 'sim', ...on)).errors;
    expect(first).toMatchObject({ file: 'p.vhd', related: [{ file: 'tb.vhd' }], hint: has('one standard') });
  });

  test('a component may lack an input of its entity', async () => {
    const p = project({
      'e.vhd': 'entity e is port (spare : in bit; q : out integer); end; architecture a of e is begin q <= 6; end;',
      'tb.vhd': testbench(`wait for 1 ns; ${show('s')}`, {
        declarations: 'signal s : integer := 0; component e port (q : out integer); end component;',
        body: 'u : e port map (s);',
      }),
    });
    expect(await run(p, 'sim', ...on)).toMatchObject({ result: 6, guesses: [has('spare')] });
  });
});

for (const [backend, serial] of [
  ['llvm', false],
  ['mcode', true],
] as const) {
  needs(`ghdl-${backend}`)(`labs on ${backend}${serial ? ', in libraries that GHDL keeps' : ''}`, () => {
    test('each sees its own package, also through a shared file', async () => {
      const lab = (name, value) => ({
        [`${name}/p.vhd`]: constantPackage('p', value),
        [`${name}/tb.vhd`]: testbench(`assert work.twice.k = ${2 * value} severity failure;`),
      });
      const p = project({
        ...lab('one', 1),
        ...lab('two', 2),
        'twice.vhd': constantPackage('twice', '2 * work.p.k'),
        'hdl.config.json': { backend, ghdl: { serial } },
      });
      expect(await run(p, 'test')).toMatchObject({ exitCode: 0 });
      expect(await run(p, 'test')).toMatchObject({ exitCode: 0, compiled: [] });
      p.write('two/p.vhd', constantPackage('p', 3));
      const { stdout, stderr } = await p.run('test');
      expect(stdout + stderr).toMatch(/1 passed.*1 failed|1 failed.*1 passed/);
      expect(await run(p, '-C', 'one', 'sim', 'tb.vhd')).toMatchObject({ exitCode: 0 });
    });
  });
}

needs('ghdl-llvm')('line numbers', () => {
  test('follow a comment that is added above a default value', async () => {
    const p = project({
      'p.vhd': `package p is
  constant big : integer;
  procedure check (a : natural := big);
end;
package body p is
  constant big : integer := -1;
  procedure check (a : natural := big) is begin end;
end;`,
      'tb.vhd': testbench('work.p.check;'),
    });
    expect((await run(p, 'sim', '--backend', 'llvm')).errors).toMatchObject([{ line: 3 }]);
    p.edit('p.vhd', 'package p is', '-- one\n-- two\npackage p is');
    expect((await run(p, 'sim', '--backend', 'llvm')).errors).toMatchObject([{ line: 5 }]);
  });
});
