// What GHDL makes of the subjects. The testbench also holds every entity to the handshake.
import { spawnSync } from 'node:child_process';
import { leaves, widthOf } from './types.js';

export function ghdl(p, ...args) {
  const { status, stdout, stderr } = spawnSync('ghdl', args, { cwd: p.root, encoding: 'utf8', maxBuffer: 2 ** 30 });
  if (status !== 0) throw new Error(`ghdl ${args[0]} failed:\n${stderr.slice(-3000)}\n${stdout.slice(-1000)}`);
  return { stdout, stderr };
}

function bitsOf(type, values) {
  const parts = leaves(type, '').map(({ type: { bits } }, index) =>
    BigInt.asUintN(bits, BigInt(values[index])).toString(2).padStart(bits, '0'),
  );
  return parts.reverse().join('');
}

function harness({ name, parameters, returns, calls }) {
  const inputs = parameters.map(({ type }, index) => ({ type, signal: `input${index}` }));
  const ports = parameters.map(({ type, isWritten }, index) => ({
    type,
    signal: `${isWritten ? 'out' : 'in'}put${index}`,
  }));
  if (returns) ports.push({ type: returns, signal: 'result' });
  const outputs = ports.filter(({ signal }) => !signal.startsWith('input'));
  const before = inputs.filter((_, index) => parameters[index].isWritten);
  const signals = (some) => some.map(({ signal }) => signal);
  const shown = [`"${name}"`, ...signals(outputs).map((signal) => `" " & image(${signal})`)].join(' & ');
  const drive = (call) => inputs.map(({ type, signal }, index) => `${signal} <= "${bitsOf(type, call[index])}";`);
  return `run_${name} : block
    signal clk, reset, start, done : std_logic := '0';
    ${[...inputs, ...outputs].map(({ type, signal }) => `signal ${signal} : std_logic_vector(${widthOf(type) - 1} downto 0);`).join('\n')}
  begin
    dut : entity work.${name} port map (${['clk', 'reset', 'start', ...signals(ports), 'done', ...signals(before)]});
    process
      variable text : line;
      procedure tick is begin wait for 1 ns; clk <= '1'; wait for 1 ns; clk <= '0'; end;
      procedure call is
        variable cycles : positive := 1;
      begin
        start <= '1'; tick;
        -- While it is busy, neither start nor the inputs may matter.
        ${signals(inputs)
          .map((signal) => `${signal} <= not ${signal};`)
          .join(' ')}
        while done /= '1' loop
          assert cycles < 100000 report "${name} never ends" severity failure;
          tick; cycles := cycles + 1;
        end loop;
        write(text, string'(${shown}));
        start <= '0'; tick;
        assert done = '0' and text.all = ${shown} report "${name} breaks the handshake" severity failure;
        write(text, " in " & integer'image(cycles)); writeline(output, text);
      end;
    begin
      reset <= '1'; tick; reset <= '0';
      ${calls.map((call) => `${drive(call).join(' ')} call;`).join('\n')}
      wait;
    end process;
  end block;`;
}

/** Gives a line for each call: the name, the bits of every output, and `in` with the number of cycles. */
export function simulate(p, subjects, designs, std, ...options) {
  p.write(
    'tb.vhd',
    `library ieee; use ieee.std_logic_1164.all; use std.textio.all;
entity tb is end;
architecture sim of tb is
  function image(bits : std_logic_vector) return string is
    variable text : string(bits'length downto 1);
  begin
    for i in text'range loop text(i) := std_logic'image(bits(i - 1))(2); end loop;
    return text;
  end;
begin
${subjects.map(harness).join('\n')}
end;`,
  );
  const { stdout, stderr } = ghdl(
    p,
    '-c',
    `--std=${std}`,
    ...designs,
    'tb.vhd',
    '-r',
    'tb',
    '--assert-level=warning',
    ...options,
  );
  if (stderr) throw new Error(`GHDL warns:\n${stderr}`);
  return stdout;
}
