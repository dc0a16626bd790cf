import { expect, test } from 'vitest';
import { findLacks } from '../../src/backends/freehdl/unsupported.js';

test.each([
  ['shared variable n : integer;', 'shared variables'],
  ['configuration c of e is for a end for; end configuration;', 'configurations'],
  ['group pair is (signal, signal);', 'groups'],
  ['y <= guarded a;', 'guarded'],
  ['y <= null after 1 ns;', 'drivers'],
  ['attribute keep : boolean;', 'user-defined'],
  ["ok <= clk'STABLE(1 ns);", "'stable"],
  ["late <= d'delayed;", "'delayed"],
  ['u : c port map (a(0) => x, b => y);', 'parts of a port'],
  ['process (all) begin end process;', 'process (all)'],
  ['a <= b; /* note */', 'block comments'],
  ['package q is new work.p generic map (n => 1);', 'generic packages'],
  ['v := 12x"ABC";', 'bit strings'],
  ['if a ?= b then', '?='],
  ['std.env.finish;', 'std.env'],
  ['g : if a generate elsif b generate end generate;', 'alternatives'],
  ['type t is protected end protected;', 'protected'],
])('%s', (line, construct) => {
  expect(findLacks(`;\n${line}`)).toMatchObject([{ line: 2, construct: expect.stringContaining(construct) }]);
});

test.each([
  '-- shared variable /* guarded',
  'report "guarded /* */";',
  "if clk'event and stable = '1' then null; end if;",
  'signal context, force : bit; y <= force and context;',
  'u : c port map (a => x(0), to_int(b) => y, c => (0 => z));',
  'for all : c use entity work.e;',
  'g : for i in 0 to 1 generate end generate;',
  'v := x"AB";',
])('%s is fine', (line) => {
  expect(findLacks(line)).toEqual([]);
});
