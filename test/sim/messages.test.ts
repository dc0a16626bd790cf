import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { cli } from '../support/cli.js';
import { freeRunning, testbench } from '../support/designs.js';
import { needs, project } from '../support/index.js';

needs('ghdl')('what a beginner is told', () => {
  test('a missing clause is given', async () => {
    const logic = 'library ieee; use ieee.std_logic_1164.all;';
    const using = (name: string, context: string, declarations: string) =>
      testbench('', { name, context, declarations });
    const p = project({
      'own.vhd': 'package own is constant depth : integer := 1; end;',
      'a.vhd': using('a', logic, 'signal n : unsigned(1 downto 0);'),
      'b.vhd': `${logic} entity first is end; ${using('b', '', 'signal s : std_logic;')}`,
      'c.vhd': using('c', '', 'constant n : integer := depth;'),
      'd.vhd': using('d', logic, 'constant v : std_logic_vector := "01"; constant w : std_logic_vector := v + 1;'),
      'e.vhd': using('e', '', 'signal s : no_such_type;'),
    });
    const { diagnostics } = await p.run('check', '--json');
    expect(Object.fromEntries(diagnostics.toReversed().map(({ file, hint }) => [file, hint]))).toEqual({
      'a.vhd': expect.stringContaining('add `library ieee; use ieee.numeric_std.all;`'),
      'b.vhd': expect.stringContaining('repeat `library ieee; use ieee.std_logic_1164.all;`'),
      'c.vhd': expect.stringContaining('add `use work.own.all;`'),
      'd.vhd': expect.stringContaining('add `use ieee.numeric_std.all;`'),
      'e.vhd': undefined,
    });
  });

  test('--relaxed is not offered when it is on', async () => {
    const p = project({ 'tb.vhd': testbench('', { declarations: 'shared variable v : integer;' }) });
    const { stderr } = await p.run('build', '--relaxed');
    expect(stderr).toContain('must be a protected type');
    expect(stderr).not.toContain('--relaxed');
  });

  test('both drivers of a signal are pointed out', async () => {
    const p = project({ 'tb.vhd': testbench("s <= '1';", { declarations: 'signal s : bit;', body: "s <= '0';" }) });
    expect((await p.run('sim', '--json')).diagnostics).toMatchObject([{ related: [{ line: 3 }, { line: 5 }] }]);
  });

  test.each([
    ['a signal as an initial value', 'signal a : integer := 3; signal n : integer := a;', ''],
    [
      'a component whose port has another range',
      'signal n : integer range 0 to 7; component e port (q : out integer range 0 to 7); end component;',
      'u : e port map (n);',
    ],
  ])('%s runs on every version', async (_, declarations, body) => {
    const p = project({
      'e.vhd': 'entity e is port (q : out integer range 0 to 5); end; architecture r of e is begin q <= 3; end;',
      'tb.vhd': testbench('wait for 1 ns; assert n = 3;', { declarations, body }),
    });
    expect([(await p.run('sim')).exitCode, (await p.run('test')).exitCode]).toEqual([0, 0]);
  });

  test('a file that is not open is named as the cause', async () => {
    const declarations = 'type numbers is file of integer; file f : numbers;';
    const p = project({ 'tb.vhd': testbench('write(f, 1);', { declarations }) });
    const { exitCode, diagnostics } = await p.run('sim', '--json');
    expect(exitCode).toBe(1);
    expect(diagnostics).toMatchObject([{ message: expect.stringContaining('non-open file') }]);
  });

  test('a generic with no value is named', async () => {
    const p = project({ 'tb.vhd': testbench('', { generics: 'lanes : integer' }) });
    expect(await p.run('sim')).toMatchObject({ exitCode: 1, stderr: expect.stringContaining('-g lanes=VALUE') });
  });

  test('a failure is shown once where both streams meet, and stays in a log of stdout', async () => {
    const p = project({ 'tb.vhd': testbench('report "sum is " & to_string(3) severity error;') });
    const env = { ...process.env, ...p.env };
    const mixed = execFileSync('sh', ['-c', '"$0" "$1" sim 2>&1; true', process.execPath, cli], { cwd: p.root, env });
    expect(mixed.toString().match(/sum is 3/g)).toHaveLength(1);
    expect((await p.run('sim')).stdout).toMatch(/^tb\.vhd:5:\d+:@0ms:\(report error\): sum is 3\n$/);
  });

  test('a clock with no stop time shows its time, and names --stop-time', async () => {
    const running = project({ 'tb.vhd': freeRunning }).start('sim');
    await running.until(
      ({ stderr }) => /^simulating work\.tb: at [1-9].* after \d+ s$/m.test(stderr) && stderr.includes('--stop-time'),
    );
    expect((await running.stop()).exitCode).toBe(130);
  });
});
