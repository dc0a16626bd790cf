// Instances of entities in other languages, in other libraries and in other Python files.
import { expect, test } from 'vitest';
import { needs, project } from '../support/index.js';
import { compile, design, ghdl, indent, simulate } from './support.js';

const types = `library ieee; use ieee.std_logic_1164.all;
package types is
  constant xlen : natural := 16;
  subtype word is std_ulogic_vector(xlen - 1 downto 0);
  type words is array (natural range <>) of word;
  type pace is (slow, fast);
  function log2(n : natural) return natural;
end package;
package body types is function log2(n : natural) return natural is begin return n / 2; end; end;`;

const mixer = `library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all; use work.types.all;
ENTITY Mixer IS
  GENERIC (N : positive := 4; title : string := "x"; delay : time := 1 ns; gain : real := 1.0; mode : pace := slow);
  PORT (signal a, b : in word; -- (c; d)
        sel : in unsigned(log2(N) - 1 downto 0);
        up : in std_logic_vector(0 to 3);
        spare : in bit_vector(3 downto 0) := "0000";
        free : in std_logic_vector;
        regs : in words(0 to 1);
        count : buffer natural range 0 to N;
        wire : inout std_logic;
        y : out word; copy : out words(0 to 1));
END;
architecture rtl of mixer is begin
  y <= a xor b xor regs(to_integer(sel)) after delay; count <= N; wire <= 'H'; copy <= regs;
  process begin
    wait for 1 ns;
    report title & " " & to_string(delay, ns) & " " & to_string(gain, 2) & " " & to_string(mode) & " " & to_string(up(0)) & " " & to_string(free'length);
    wait;
  end process;
end;`;

const connections = `a=a, b=3, sel="001", up="1000", free=a, regs=[1, a << 8], count=count, wire=wire, y=y, copy=copy,
    N=6, title="hi", delay=2.5, gain=0.75, mode="fast"`;
const mixerBench = (instance: string) =>
  design(`${instance}\n@process\ndef p():\n    sleep(5)\n    print(f"{y:x}", count, wire, f"{copy:x}")\n    sleep()`, {
    signals:
      'a: Unsigned(16), 5; y: Unsigned(16); count: Integer(); wire: Std_logic(), "Z"; copy: Array(0, 1, Std_logic_vector(16))',
  });

const clocked = (instances: string, steps: string, signals: string) =>
  design(
    `${instances}\ndef tick():\n    clk = 0\n    sleep(1)\n    clk = 1\n    sleep(1)\n@process\ndef p():\n${indent(`tick()\nreset = 0\n${steps}\nsleep()`)}`,
    {
      signals: `clk: Std_logic(), 0; reset: Std_logic(), 1; ${signals}`,
    },
  );

needs('ghdl', 'ghdl-mcode')('instances', () => {
  test.each([
    ['the same library', 'mixer'],
    ['another library', 'Library("util").mixer'],
  ])('a VHDL entity of %s', async (_, name) => {
    const p = project({ 'types.vhd': types, 'mixer.vhd': mixer, 'top.py': mixerBench(`u = ${name}(${connections})`) });
    const { output, diagnostics } = await p.run('sim', 'top', '--json');
    expect(diagnostics).toEqual([]);
    expect(output).toContain('hi 2.5 ns 0.75 fast 1 16\n');
    expect(output).toContain('506 6 H [1, 500]\n');
  });

  test('imports and instances reach the libraries of the config, and follow a change to it', async () => {
    const libraries = (names: string[]) => ({ libraries: { [names[0]]: ['rtl/**'], [names[1]]: ['tb/**'] } });
    const p = project({
      'hdl.config.json': libraries(['parts', 'bench']),
      'rtl/seven.vhd': 'entity seven is port (n : out integer); end; architecture a of seven is begin n <= 7; end;',
      'rtl/pick.py': design('n = pair[side.value]', {
        name: 'pick',
        inputs: 'side: Side; pair: Array(0, 1, Integer())',
        outputs: 'n: Integer()',
        top: 'class Side(Enum):\n    LEFT = 0\n    RIGHT = 1',
      }),
      'tb/top.py': design('seven(a)\npick(side, [1, a], b)\nprint(side, b)', {
        inputs: 'side: Side, Side.RIGHT',
        signals: 'a: Integer(); b: Integer()',
        top: 'from pick import Side, pick',
      }),
    });
    expect((await p.run('sim', 'top')).stdout).toContain('RIGHT 7');
    p.write('hdl.config.json', libraries(['cores', 'bench']));
    expect((await p.run('sim', 'top')).stdout).toContain('RIGHT 7');
  });

  test('a C function and a Haskell design; a change to their ports is seen', async () => {
    const p = project({
      'gcd.c': 'unsigned gcd(unsigned a, unsigned b) { while (b) { unsigned t = a % b; a = b; b = t; } return a; }\n',
      'Total.hs': `module Total where
import CLasH.HardwareTypes
step :: State (Signed D8) -> Signed D8 -> (State (Signed D8), Signed D8)
step (State sofar) x = (State (sofar + x), sofar)
{-# ANN total TopEntity #-}
total = step ^^^ 0
`,
      'top.py': clocked(
        'divisor = gcd(clk, reset, start, 84, 36, result, done)\nadder = total(clk, reset, -3, sofar)',
        'tick()\ntick()\nprint("total", sofar)\nstart = 1\ntick()\nstart = 0\nwhile not done:\n    tick()\nprint("gcd", result)',
        'start: Std_logic(), 0; done: Std_logic(); result: Unsigned(32); sofar: Signed(8)',
      ),
    });
    const { output, diagnostics } = await p.run('sim', 'top', '--stop-time', '10us', '--json');
    expect(diagnostics).toEqual([]);
    expect(output).toMatch(/total -6\n[^]*gcd 12\n/);

    p.edit('gcd.c', 'unsigned gcd', 'unsigned char gcd');
    expect((await p.run('build', '--json')).diagnostics).toMatchObject([
      { file: 'top.py', line: 10, message: expect.stringContaining('the port result of gcd has 8 bits') },
    ]);
  });

  test('a clock of the other bit type is not late', async () => {
    const register = (name: string, clock: string) =>
      design('@process\ndef p(clk):\n    if rising_edge(clk):\n        q = d', {
        name,
        inputs: `clk: ${clock}(); d: Unsigned(2)`,
        outputs: 'q: Unsigned(2)',
      });
    const pair = design(
      'a = on_bit(clk, n, x)\nb = on_logic(other, n, y)\n@process\ndef p(clk):\n    if rising_edge(clk):\n        n += 1',
      {
        name: 'pair',
        inputs: 'clk: Std_logic(); other: Bit()',
        outputs: 'n: Unsigned(2), 1; x: Unsigned(2); y: Unsigned(2)',
      },
    );
    const top = design(
      'u = pair(clk, other, n, x, y)\n@process\ndef p():\n    sleep(1)\n    clk = other = 1\n    sleep(1)\n    print(n, x, y)\n    sleep()',
      {
        signals: 'clk: Std_logic(), 0; other: Bit(); n: Unsigned(2); x: Unsigned(2); y: Unsigned(2)',
      },
    );
    const { vhdl } = await compile(register('on_bit', 'Bit') + register('on_logic', 'Std_logic') + pair + top);
    expect(simulate([vhdl])).toEqual(['2 1 1']);
    ghdl(project({ 'top.vhd': vhdl }), '--synth', '--std=93', '--out=none', 'top.vhd', '-e', 'pair');
  });
});

test.each([
  [connections.replace('up="1000"', 'up="10"'), 'the port up of mixer has 4 bits, but the value has 2 bits'],
  [connections.replace('y=y', 'y=y[:8]'), 'the port y of mixer has 16 bits, but the value has 8 bits'],
  [connections.replace('N=6', 'N=0'), '0 is out of range'],
  [connections.replace('b=3, ', ''), 'the input b of mixer needs a value'],
  [connections.replace('"001"', '1'), 'the width of sel of mixer cannot be told'],
  ['a, a', 'mixer has 11 ports, but 2 are connected'],
])('a VHDL entity is checked: %#', async (actuals, message) => {
  const { diagnostics } = await compile(mixerBench(`u = mixer(${actuals})`), {
    'mixer.vhd': mixer,
    'types.vhd': types,
  });
  expect(diagnostics).toMatchObject([{ file: 'top.py', message: expect.stringContaining(message) }]);
});

const inverter = design('y = not a', { name: 'inverter', inputs: 'a: Bit()', outputs: 'y: Bit()' });

test.each([
  ['from gates import inverter', 'inverter', 'gates.py'],
  ['from gates import inverter as flip', 'flip', 'lib/gates.py'],
  ['from .gates import *', 'inverter', 'gates.py'],
  ['import gates', 'gates.inverter', 'gates.py'],
  ['import lib.gates', 'lib.gates.inverter', 'lib/gates.py'],
  ['from lib import gates', 'gates', 'lib/gates.py'],
])('%s', async (top, name, file) => {
  const { vhdl } = await compile(design(`u = ${name}(0, y)`, { top, signals: 'y: Bit()' }), { [file]: inverter });
  expect(vhdl).toContain('u : entity work.inverter\n');
});

test('a mistake in an imported file is reported there', async () => {
  const top = design('u = inverter(0, y)', { top: 'from gates import inverter', signals: 'y: Bit()' });
  const { diagnostics } = await compile(top, { 'gates.py': inverter.replace('Bit()', 'Bitt()') });
  expect(diagnostics).toMatchObject([{ file: 'gates.py', line: 4, message: 'unknown name Bitt' }]);
});
