// The clash plugin against the real compiler. A run takes seconds, so each project shows several things.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parseMessages } from '../../plugins/clash/messages.js';
import { isClash, topNames } from '../../plugins/clash/module.js';
import { testCases } from '../support/cases.js';
import { testbench } from '../support/designs.js';
import { fixture, needs, project, repository } from '../support/index.js';

const top = (name, body, imports = '') => `import Clash.Prelude
${imports}
{-# ANN ${name} (Synthesize { t_name = "${name}", t_inputs = [PortName "a"], t_output = PortName "y" }) #-}
{-# NOINLINE ${name} #-}
${name} :: Unsigned 8 -> Unsigned 8
${body}
`;
const helper = '{-# NOINLINE helper #-}\nhelper :: Unsigned 8 -> Unsigned 8\nhelper x = x * x';

needs('clash', 'ghdl')('with Clash', () => {
  testCases('clash');

  test('the fixture, with the options of docs/clash.md and a stack that passes them on', async () => {
    const page = readFileSync(`${repository}/docs/clash.md`, 'utf8');
    const p = fixture('fixtures/clash-fir', { 'hdl.config.json': page.split('```json')[1].split('```')[0] });
    p.write('bin/stack', '#!/bin/sh\necho "$@" > given\nshift 3\nexec clash "$@"\n', 0o755);
    p.env.PATH = `${p.path('bin')}:${process.env.PATH}`;
    expect((await p.run('sim')).output).toContain('the impulse response is the coefficients');
    expect(p.read('given')).toMatch(/^exec clash -- --vhdl Fir.hs .* -fclash-inline-limit=50$/m);
  });

  test("a module's own testBench is a test, and a recursion is reported at its line", async () => {
    const p = project({
      'Double.hs': `module Double where
import Clash.Prelude
import Clash.Explicit.Testbench
topEntity :: Unsigned 4 -> Unsigned 4
topEntity x = x + x
testBench :: Signal System Bool
testBench = done
  where
    done = outputVerifier' clk rst (2 :> 6 :> Nil) (topEntity <$> stimuliGenerator clk rst (1 :> 3 :> Nil))
    clk = tbSystemClockGen (not <$> done)
    rst = systemResetGen
`,
    });
    const { events } = await p.run('test', '--json');
    expect(events.filter(({ type }) => type === 'test')).toMatchObject([{ name: 'work.double_tb', status: 'passed' }]);

    p.edit('Double.hs', 'x + x', 'go x\ngo n = if n == 0 then 0 else 2 + go (n - 1)');
    expect((await p.run('build', '--json')).diagnostics).toMatchObject([
      { file: 'Double.hs', line: 6, message: 'Clash cannot unroll the recursion of Double.go' },
    ]);
  });

  test('tops that use other tops share a library, and only an edit that matters runs Clash again', async () => {
    const p = project({
      'lib/Util/Offset.hs': 'module Util.Offset where\nimport Clash.Prelude\noffset :: Unsigned 8\noffset = 1\n',
      'src/Inner.hs': `module Inner (inner) where\n${top('inner', `inner x = helper x + 2\n${helper}`)}`,
      'src/Outer.hs': `module Outer where\n${top(
        'outer',
        `outer x = inner (helper x) + offset + unpack (asyncRomFile d2 "data/rom.bin" (1 :: Index 2))\n${helper}`,
        'import Inner\nimport Util.Offset',
      )}`,
      'data/rom.bin': '00000000\n00001010\n',
      'Setup.hs': 'main = putStrLn "software"\n',
      'tb.vhd': testbench(`wait for 1 ns; report "got " & to_string(to_integer(x)) & " " & to_string(to_integer(y));`, {
        context: 'library ieee; use ieee.std_logic_1164.all, ieee.numeric_std.all;',
        declarations: 'signal x, y : unsigned(7 downto 0);',
        body: 'a : entity work.inner port map (x"03", x); b : entity work.outer port map (x"03", y);',
      }),
    });
    const first = await p.run('sim', '--json');
    expect(first.diagnostics).toEqual([]);
    expect(first.output).toContain('got 11 94');
    expect(p.exists('src/Outer.o')).toBe(false);

    p.remove('.hdlx');
    p.write('Setup.hs', 'main = pure ()\n');
    expect((await p.run('sim', '--json')).done).toMatchObject({ ok: true, transpiled: [] });

    p.edit('lib/Util/Offset.hs', '= 1', '= True');
    const broken = await p.run('sim', '--json');
    expect(broken.exitCode).toBe(1);
    expect(broken.diagnostics[0]).toMatchObject({ severity: 'error', file: 'lib/Util/Offset.hs', line: 4, column: 10 });
    expect(broken.diagnostics[0].message).toMatch(/Unsigned 8.*Bool/);
  });
});

const design = { 'Top.hs': `module Top where\n${top('top', 'top = id')}` };

test('without Clash, the exit code is 3 and the hint is the setup command', async () => {
  const p = project(design);
  p.env.PATH = p.path('nothing');
  const { exitCode, stderr } = await p.run('transpile', 'Top.hs');
  expect(stderr).toContain('hdlx setup clash');
  expect(exitCode).toBe(3);
});

test('a configured command gets the arguments, and its failure is not blamed on the design', async () => {
  const p = project({ ...design, 'hdl.config.json': { plugins: [{ clash: { command: './stack exec clash --' } }] } });
  p.write('stack', '#!/bin/sh\necho "given $1 $2 $3 $4 $5" >&2\nexit 1\n', 0o755);
  const { exitCode, stderr } = await p.run('transpile', 'Top.hs');
  expect(stderr).toContain('given exec clash -- --vhdl Top.hs');
  expect(exitCode).toBe(3);
});

test('a Clash that lacks its primitives is a broken tool, not a wrong design', async () => {
  const p = project({
    ...design,
    'hdl.config.mjs': "import { clash } from 'hdlx';\nexport default { plugins: [clash({ command: './half' })] };",
  });
  const said =
    "Top.hs:6:1: error:\n    Clash.Netlist.BlackBox(319): No BlackBox definition for 'Clash.Sized.Internal.Unsigned.+#'";
  p.write('half', `#!/bin/sh\necho "${said}" >&2\nexit 1\n`, 0o755);
  const { exitCode, stderr } = await p.run('transpile', 'Top.hs');
  expect(stderr).toMatch(/not fully installed[^]*hdlx setup clash/);
  expect(exitCode).toBe(3);
});

test('only a real import makes a module Clash', () => {
  expect(isClash('import qualified Clash.Explicit.Prelude as C')).toBe(true);
  expect(isClash('-- import Clash.Prelude\n{- {- -}\nimport Clash.Prelude -}\ns = "import Clash.Prelude"')).toBe(false);
  expect(topNames('import Clash.Prelude\n-- topEntity = id\nf = id')).toEqual([]);
  expect(topNames('{-# ANN f (defSyn "blink") #-}')).toContain('blink');
});

test("GHC's spans, codes and suggestions become places and hints", () => {
  const output = `A.hs:(3,1)-(4,9): warning: [GHC-62161] [-Wincomplete-patterns]
    Pattern match(es) are non-exhaustive
    In an equation for ‘f’: Patterns not matched: False

B.hs:7:5-9: error:
    • Variable not in scope: fold1
    • Perhaps you meant ‘foldl’
`;
  expect(parseMessages(output)).toEqual([
    { severity: 'warning', file: 'A.hs', line: 3, column: 1, message: 'Pattern match(es) are non-exhaustive' },
    {
      severity: 'error',
      file: 'B.hs',
      line: 7,
      column: 5,
      message: 'Variable not in scope: fold1',
      hint: 'Perhaps you meant ‘foldl’',
    },
  ]);
});
