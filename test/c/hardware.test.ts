// What gcc cannot judge: timing, the handshake, and the results that docs/c.md gives to undefined behaviour.
import { expect, test } from 'vitest';
import { needs, project } from '../support/index.js';
import { compareWithGcc, transpileAll } from './support/compare.js';
import { ghdl, simulate } from './support/ghdl.js';
import { transpile } from './support/transpile.js';
import { int, long } from './support/types.js';

/** A function of the ints a and b. */
const subject = (name, body, ...calls) => ({
  name,
  files: { [`${name}.c`]: `long ${name}(int a, int b) {\n${body}\n}` },
  parameters: [{ type: int }, { type: int }],
  returns: long,
  calls: calls.map((call) => call.map((value) => [BigInt.asUintN(32, BigInt(value))])),
});

needs('gcc', 'ghdl')('generated hardware', () => {
  test('takes the cycles that the manual says', async () => {
    const counted = 'for (int i = 0; i < 8; i++) a = a * 3 + b; return a;';
    const cycles = await compareWithGcc(
      [
        subject(
          'straight',
          'switch (a) { case 1: return b / 3; } do b++; while (0); return a ? b : -b;',
          [1, 9],
          [2, 9],
        ),
        subject('counted', counted, [1, 2]),
        subject('unrolled', `#pragma unroll\n${counted}`, [1, 2]),
        subject('by_four', `#pragma unroll 4\n${counted}`, [1, 2]),
        subject('open_ended', 'while (a > 0) { if (--a & 1) continue; b++; } return b;', [0, 0], [5, 0]),
        subject('nested', `for (int j = 0; j < 3; j++) ${counted}`, [1, 2]),
      ],
      { standards: ['08'] },
    );
    // One more than the loops take, for the edge that samples.
    expect(cycles).toEqual({
      straight: [1, 1],
      counted: [9],
      unrolled: [1],
      by_four: [3],
      open_ended: [2, 7],
      nested: [28],
    });
  });

  test('gives undefined behaviour its documented result, whether or not the operands are constants', async () => {
    const least = -(2 ** 31);
    const array = 'int before = 7, t[3] = {1, 2, 3}, after = 7;';
    const cases = [
      ['return a / b;', 5, 0, -1],
      ['return (unsigned)a / b;', 5, 0, 2 ** 32 - 1],
      ['return (unsigned char)a / (unsigned char)b;', 5, 0, -1],
      ['return a % b;', -5, 0, -5],
      ['return a / b;', least, -1, least],
      ['return a % b;', least, -1, 0],
      ['return a << b;', 3, 33, 6],
      ['return (long)a << b;', 3, 97, 3 * 2 ** 33],
      ['return a >> b;', least, -1, -1],
      [`${array} return t[a] + t[b];`, 3, -1, 0],
      [`${array} return t[(unsigned)a] + t[(long)b << 32];`, -1, 1, 0],
      [`${array} t[a] = 9; t[b]++; return before + t[0] + t[1] + t[2] + after;`, 3, least, 20],
      ['static const char t[2][2] = {{1, 2}, {3, 4}}; return t[0][a] + t[b][0];', 2, 2, 3],
      ['int *p = a ? &b : 0; *p = 4; return *p + b;', 0, 1, 1],
      ['int x, t[2]; if (a) return 1; return x + t[b];', 0, 1, 0],
      ['if (a) return b;', 0, 1, 0],
    ];
    const subjects = cases.flatMap(([body, a, b], index) => [
      subject(`variable${index}`, body, [a, b]),
      subject(`constant${index}`, `a = ${a}; b = ${b}; ${body}`, [0, 0]),
    ]);
    const { p, designs } = await transpileAll(subjects);
    const lines = simulate(p, subjects, designs, '08').trim().split('\n');
    const results = lines
      .map((line) => line.split(' '))
      .map(([name, bits]) => [name, BigInt.asIntN(64, BigInt(`0b${bits}`))]);
    const wanted = subjects.map(({ name }, index) => [name, BigInt(cases[index >> 1][3])]);
    expect(Object.fromEntries(results)).toEqual(Object.fromEntries(wanted));
  });

  test('avoids the shapes that ghdl --synth gets wrong', async () => {
    const body = `static int x[4], y[4];
      static unsigned seed = 0xFFFFFF96;
      seed += seed & 1 ? x[seed & 3] : a;
      b ^= seed;
      for (int i = 0; i < 2; i++) {
        b += x[a & 3] + y[a & 3];
        if (a & 4) { if (b & 1) x[b >> 1 & 3] = a; } else { if (b & 2) y[b >> 2 & 3] = a; }
      }
      return (long)b * -3 / -7;`;
    const calls = Array.from({ length: 30 }, (_, index) => [index * 5, index * 7]);
    await compareWithGcc([subject('writes', body, ...calls)], { netlists: true });
  });

  test('streams with start left open, reads unknown inputs as zero, and resets', async () => {
    const { files } = await transpile(`
      unsigned char total(unsigned char x) { static unsigned char sum = 100; return sum += x; }
      unsigned char slow(unsigned char x) { for (int i = 0; i < 4; i++) x++; return x; }`);
    const p = project(Object.fromEntries(files.map(({ name, text }) => [name, text])));
    p.write(
      'tb.vhd',
      `library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all;
      entity tb is end;
      architecture sim of tb is
        signal clk, reset, summed, counted : std_logic := '0';
        signal x, sum, count : std_logic_vector(7 downto 0);
      begin
        u1 : entity work.total port map (clk => clk, reset => reset, x => x, result => sum, done => summed);
        u2 : entity work.slow port map (clk => clk, reset => reset, x => x, result => count, done => counted);
        process begin
          for edge in 0 to 17 loop
            wait for 1 ns; clk <= '1'; wait for 1 ns; clk <= '0';
            std.textio.write(std.textio.output, to_string(summed) & ":" & to_string(to_integer(unsigned(sum))) & "," &
              to_string(counted) & ":" & to_string(to_integer(unsigned(count))) & " ");
            x <= std_logic_vector(to_unsigned(edge + 1, 8));
            reset <= '1' when edge = 11 else '0';
          end loop;
          wait;
        end process;
      end;`,
    );
    const { stdout } = ghdl(
      p,
      '-c',
      '--std=08',
      'total.vhd',
      'slow.vhd',
      'tb.vhd',
      '-r',
      'tb',
      '--assert-level=warning',
    );
    const column = (index) =>
      stdout
        .trim()
        .split(' ')
        .map((edge) => edge.split(',')[index])
        .join(' ');
    expect(column(0)).toBe(
      '1:100 1:101 1:103 1:106 1:110 1:115 1:121 1:128 1:136 1:145 1:155 1:166 0:0 1:113 1:127 1:142 1:158 1:175',
    );
    expect(column(1)).toBe('0:0 0:0 0:0 0:0 1:4 0:4 0:4 0:4 0:4 1:9 0:9 0:9 0:0 0:0 0:0 0:0 0:0 1:17');
  });
});

test('the VHDL keeps the names of the source, maps to its lines, and is the same each time', async () => {
  const source = `#define SEED 0x9E3779B9u
    enum { LIMIT = 9 };
    static const unsigned weights[2] = {3, 5};
    static unsigned twice(unsigned half) { return half + half; }
    unsigned f(unsigned word) {
      unsigned mixed = twice(word) ^ SEED;
      return mixed > LIMIT ? mixed * weights[1] : 0;
    }`;
  const [{ text, map }] = (await transpile(source)).files;
  for (const name of ['SEED', 'LIMIT', 'weights', 'twice', 'half', 'word', 'mixed'])
    expect(text).toMatch(new RegExp(`\\b${name}\\b`));
  expect(map[text.split('\n').findIndex((line) => line.includes('mixed := '))]).toBe(6);
  expect((await transpile(source)).files[0].text).toBe(text);
});
