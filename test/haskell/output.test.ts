// The shape of the VHDL: its ports, its reset, and its size.
import { expect, test } from 'vitest';
import { testbench } from '../support/designs.js';
import { needs, project } from '../support/index.js';
import { compileTop, vhdlOf } from './support.js';

const portsOf = async (body) =>
  [...(await vhdlOf(body)).matchAll(/^ +(\w+) +: (in|out) +(.+?);?$/gm)].map((found) => found.slice(1).join(' '));

test('ports are the arguments and then the results, with tuples flattened', async () => {
  const body =
    'top :: Bool -> (Signed 3, (Bit, Index 5)) -> ((Bit, Signed 3), Maybe Bool)\ntop a (b, c) = ((fst c, b), Just a)';
  expect(await portsOf(body)).toEqual([
    'a in std_logic',
    'b in signed(2 downto 0)',
    'c_1 in std_logic',
    'c_2 in unsigned(2 downto 0)',
    'result_1_1 out std_logic',
    'result_1_2 out signed(2 downto 0)',
    'result_2 out Maybe_Bool_t',
  ]);
});

test('only a top with state has a clock and a reset, and () has no port', async () => {
  expect(await portsOf('top = arr hwnot')).toEqual(['arg in std_logic', 'result out std_logic']);
  expect(await portsOf('top = (\\(State s) () -> (State (hwnot s), s)) ^^^ Low')).toEqual([
    'clk in std_logic',
    'reset in std_logic',
    'result out std_logic',
  ]);
});

test('a Mealy machine can be a top by itself, with the state that InitState names, or else with a warning', async () => {
  const machine =
    'top :: Bit -> State (Signed 4) -> (State (Signed 4), Bool)\ntop _ (State n) = (State (n + 1), n < 0)';
  expect(await vhdlOf(`${machine}\n{-# ANN top (InitState 'start) #-}\nstart = -3`)).toMatch(
    /reset = '1' then\s+n <= to_signed\(-3, 4\)/,
  );
  expect((await compileTop(machine)).diagnostics).toMatchObject([{ severity: 'warning', line: 2 }]);
});

const count = (text, pattern) => text.match(pattern)?.length ?? 0;
const word = 'Unsigned 16';

test.each([
  ['a named value', 'go n x = let y = go (n - 1) x in y * y'],
  ['a call made twice', 'go n x = go (n - 1) x * go (n - 1) x'],
  ['a local call made twice', 'go n x = inner n where { inner 0 = x; inner k = inner (k - 1) * inner (k - 1) }'],
])('%s is built once', async (_, clause) => {
  const text = await vhdlOf(`go :: Int -> ${word} -> ${word}\ngo 0 x = x\n${clause}\ntop = go 50`);
  expect(count(text, /\*/g)).toBe(50);
});

test('a function that is used a million times is written once', async () => {
  const levels = Array.from({ length: 20 }, (_, level) => `f${level + 1} x = f${level} (f${level} x)`);
  const text = await vhdlOf(`f0 :: ${word} -> ${word}\nf0 x = x * x + 1\n${levels.join('\n')}\ntop = f20`);
  expect(text.length).toBeLessThan(10_000);
});

test('the VHDL grows in step with the circuit', async () => {
  const filter = (taps) =>
    vhdlOf(`step (State past) x = (State (x +>> past), vfoldl (+) 0 (vzipWith (*) (viterate (+ 3) 2) past))
top = step ^^^ (vcopy 0 :: Vector ${taps} (${word}))`);
  const [small, large] = [await filter(100), await filter(400)];
  expect(count(large, /\*/g)).toBe(400);
  expect(large.length / small.length).toBeLessThan(4.4);
});

test('a memory is one array, whatever its size', async () => {
  const text = await vhdlOf(
    `top = (\\s (x, from, to, on) -> blockRAM s x from to on) ^^^ (vcopy 0 :: Vector 4096 (${word}))`,
  );
  expect(text.length).toBeLessThan(2000);
});

test("a don't-care costs no logic", async () => {
  expect(await vhdlOf(`top :: Bool -> ${word} -> ${word}\ntop on x = if on then x else undefined`)).toContain(
    'result <= x;',
  );
});

test.each(['CLasH.HardwareTypes', 'Clash.Prelude'])(
  'with %s, a lone module with no top gets a warning',
  async (prelude) => {
    const p = project({ 'A.hs': `module A where\nimport ${prelude}\n` });
    expect((await p.run('transpile', 'A.hs', '--json')).diagnostics).toMatchObject([
      { severity: 'warning', file: 'A.hs' },
    ]);
    p.write('B.hs', 'import A\n');
    expect((await p.run('transpile', 'A.hs', '--json')).diagnostics).toEqual([]);
  },
);

needs('ghdl')('in GHDL', () => {
  test('a machine can choose its clause by its own output, fed back', async () => {
    const p = project({
      'Ring.hs': `import CLasH.HardwareTypes
step (State n) clear | clear = (State 0, (n, n == 2))
                     | otherwise = (State (n + 1), (n, n == 2))
{-# ANN ring TopEntity #-}
ring :: Comp Bool (Unsigned D4)
ring = proc wraps -> do
  rec (n, isLast) <- step ^^^ 0 -< wraps && isLast
  returnA -< n
{-# ANN wrapping TestInput #-}
wrapping = replicate 4 True ++ replicate 4 False
`,
    });
    expect((await p.run('sim')).output.match(/\d+$/gm).join(' ')).toBe('0 1 2 0 1 2 3 4');
  });

  test('the reset waits for the clock, and an edit of an imported module is seen', async () => {
    const p = project({
      'src/Count/Step.hs': 'module Count.Step where\nimport CLasH.HardwareTypes\nby :: Unsigned D8\nby = 2\n',
      'src/Count/Top.hs': `\ufeffmodule Count.Top where\r\nimport CLasH.HardwareTypes\r\nimport Count.Step\r
{-# ANN count TopEntity #-}\r\ncount = step ^^^ 7 where\r\n\tstep (State n) () = (State (n + by), n)\r\n`,
      'Setup.hs': 'import Distribution.Simple -- not CLasH.HardwareTypes\nmain = defaultMain\n',
      'tb.vhd': testbench(`show; tick; tick; reset <= '1'; show; tick; show;`, {
        context: 'library ieee; use ieee.std_logic_1164.all, ieee.numeric_std.all;',
        declarations: "signal clk, reset : std_logic := '0'; signal n : unsigned(7 downto 0);",
        body: 'dut : entity work.count port map (clk, reset, n);',
      })
        .replaceAll('show;', 'wait for 1 ns; report to_string(to_integer(n));')
        .replaceAll('tick;', "clk <= '1'; wait for 1 ns; clk <= '0'; wait for 1 ns;"),
    });
    const counts = async () => (await p.run('sim')).output.match(/\d+$/gm);
    expect(await counts()).toEqual(['7', '11', '7']);
    p.edit('src/Count/Step.hs', '= 2', '= 3');
    expect(await counts()).toEqual(['7', '13', '7']);
  });
});

test('a variable does not hide the entity', async () => {
  const text = await vhdlOf("top :: Signed 8 -> Signed 8\ntop a = top' * top' where top' = a + 1");
  expect(text).toMatch(/variable top_1\b/);
});
