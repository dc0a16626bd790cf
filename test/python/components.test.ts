// Every built-in component, for every input, in one simulation.
import { expect, test } from 'vitest';
import { needs, project } from '../support/index.js';
import { compile, design, ghdl } from './support.js';

const bit = (value: number, index: number) => (value >> index) & 1;
const numbered = (stem: string, count: number) => Array.from({ length: count }, (_, index) => stem + index).join(' ');

// `x` holds the inputs and the result the outputs, each with the first port in the lowest bits. Undefined is all X.
const gates: [name: string, inputs: string, outputs: string, result: (x: number) => number | undefined][] = [
  ['HalfAdder', 'a b', 'sum carry', (x) => bit(x, 0) + bit(x, 1)],
  ['FullAdder', 'a b cin', 'sum cout', (x) => bit(x, 0) + bit(x, 1) + bit(x, 2)],
  ['mux4x1', `${numbered('inp', 4)} s:2`, 'opt', (x) => bit(x, (x >> 4) & 3)],
  ['mux8x1', `${numbered('inp', 8)} s:3`, 'opt', (x) => bit(x, x >> 8)],
  ['demux1x4', 'inp s:2', numbered('opt', 4), (x) => bit(x, 0) << ((x >> 1) & 3)],
  ['demux1x8', 'inp s:3', numbered('opt', 8), (x) => bit(x, 0) << ((x >> 1) & 7)],
  ['decoder2x4', 'inp:2', 'opt:4', (x) => 1 << (x & 3)],
  ['decoder3x8', 'inp:3', 'opt:8', (x) => 1 << (x & 7)],
  ['encoder4to2', 'a:4', 'b:2', (x) => ({ 8: 0, 4: 1, 2: 2, 1: 3 })[x & 15]],
  ['encoder8to3', 'a:8', 'b:3', (x) => ({ 1: 0, 2: 1, 4: 2, 8: 3, 16: 4, 32: 5, 64: 6, 128: 7 })[x & 255]],
];

const flipFlops: [name: string, inputs: string, outputs: string, next: (q: number, x: number) => number][] = [
  ['DFlipFlop', 'd', 'q', (_, x) => x & 1],
  ['TFlipFlop', 't', 'q', (q, x) => (x & 1 ? 1 - q : q)],
  ['JKFlipFlop', 'j k', 'q qb', (q, x) => [q, 1, 0, 1 - q][x & 3]],
];

/** Each port's name, and its part of a bus. */
function connect(ports: string, bus: string) {
  let width = 0;
  const parts = ports.split(' ').map((port) => {
    const [name, bits] = port.split(':');
    const low = width;
    width += Number(bits ?? 1);
    return { name, actual: bits ? `${bus}[${low}:${width}]` : `${bus}[${low}]` };
  });
  return { parts, width };
}

const instances = [...gates, ...flipFlops].map(([name, inputs, outputs]) => {
  const { parts, width } = connect(outputs, `${name}_out`);
  const clock = name.endsWith('FlipFlop') ? [{ name: 'clock', actual: 'clk' }] : [];
  return { name, width, ports: [...clock, ...connect(inputs, 'x').parts, ...parts] };
});

function top(imports: string, argument: (port: { name: string; actual: string }) => string) {
  return design(instances.map(({ name, ports }) => `u_${name} = ${name}(${ports.map(argument)})`).join('\n'), {
    inputs: 'clk: Std_logic(); x: Std_logic_vector(11)',
    outputs: instances.map(({ name, width }) => `${name}_out: Std_logic_vector(${width})`).join(';'),
    top: imports,
  });
}

const inOrder = top(`from hdlx.components import ${instances.map(({ name }) => name)}`, ({ actual }) => actual);

// Each pair of inputs in turn, twice over, takes every flip-flop through each input in each state.
const sequence = Array.from({ length: 32 }, (_, index) => [index & 3, (index >> 2) & 3]).flat();

const testbench = `library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all; use std.textio.all;
entity tb is end;
architecture sim of tb is
  signal clk : std_logic := '0'; signal x : std_logic_vector(10 downto 0) := (others => '0');
  ${instances.map(({ name, width }) => `signal ${name} : std_logic_vector(${width - 1} downto 0);`).join('\n')}
begin
  dut : entity work.top port map (clk, x, ${instances.map(({ name }) => name)});
  process
    procedure show is begin
      wait for 1 ns;
      write(output, ${instances.map(({ name }) => `to_string(${name})`).join(' & " " & ')} & LF);
    end;
    constant inputs : integer_vector := (${sequence});
  begin
    for i in 0 to 2047 loop x <= std_logic_vector(to_unsigned(i, 11)); show; end loop;
    for i in inputs'range loop
      x <= std_logic_vector(to_unsigned(inputs(i), 11)); show;
      clk <= '1'; show;
      x <= not x; show;
      clk <= '0'; show;
    end loop;
    wait;
  end process;
end;`;

test('keywords, and each way to import them, give the same VHDL', async () => {
  const { vhdl, diagnostics } = await compile(inOrder);
  expect(diagnostics).toEqual([]);
  for (const line of [
    () => 'from hdlx.components import *',
    (name) => `from PythonToVhdlConverter.components import ${name}`,
    (name) => `from PythonToVhdlConverter.components.${name} import ${name.toLowerCase()}`,
    (name) => `import PythonToVhdlConverter.components.${name} as ${name}`,
    (name) => `import PythonToVhdlConverter.components.${name}`,
  ]) {
    const imports = instances.map(({ name }) => line(name)).join('\n');
    expect(await compile(top(imports, ({ name, actual }) => `${name}=${actual}`)), imports).toEqual({
      vhdl,
      diagnostics,
    });
  }
});

needs('ghdl-mcode')('components', () => {
  test('each is right for every input, and synthesises', async () => {
    const where = project({ 'top.vhd': (await compile(inOrder)).vhdl, 'tb.vhd': testbench });
    const rows = ghdl(where, '-c', '--std=08', 'top.vhd', 'tb.vhd', '-r', 'tb')
      .trimEnd()
      .split('\n')
      .map((row) => row.split(' '));

    gates.forEach(([name, , , result], column) => {
      const { width } = instances[column];
      const wanted = Array.from(
        { length: 2048 },
        (_, x) => result(x)?.toString(2).padStart(width, '0') ?? 'X'.repeat(width),
      );
      expect(
        rows.slice(0, 2048).map((row) => row[column]),
        name,
      ).toEqual(wanted);
    });

    flipFlops.forEach(([name, inputs, outputs, next], index) => {
      const shown = (q: number) => (outputs === 'q' ? `${q}` : `${1 - q}${q}`);
      const [wanted, tried, values] = [Array(2048).fill(shown(0)), new Set(), 2 ** inputs.split(' ').length];
      let q = 0;
      for (const x of sequence) {
        tried.add(`${q} ${x % values}`);
        wanted.push(shown(q));
        q = next(q, x);
        wanted.push(shown(q), shown(q), shown(q));
      }
      expect(tried.size).toBe(2 * values);
      expect(
        rows.map((row) => row[gates.length + index]),
        name,
      ).toEqual(wanted);
    });
    ghdl(where, '--synth', '--std=93', '--out=none', 'top.vhd', '-e', 'top');
  });
});
