// Runs each top's TestInput in GHC and in GHDL. Both print a cycle as Haskell shows it, so the lines must be equal.
import { execFileSync, spawnSync } from 'node:child_process';
import glob from 'fast-glob';
import path from 'node:path';
import { expect } from 'vitest';
import { repository, type Project } from '../support/index.js';

const driver = `{-# LANGUAGE FlexibleInstances, GADTs, MultiParamTypeClasses #-}
import CLasH.HardwareTypes (Comp, simulate)
IMPORTS
class Top top i where outputs :: top -> [i] -> [String]
instance (i ~ a, Show o) => Top (Comp a o) i where outputs top = map show . simulate top
instance {-# OVERLAPPABLE #-} (i ~ a, Show o) => Top (a -> o) i where outputs f = map (show . f)
instance {-# OVERLAPS #-} (i ~ (a, b), Show o) => Top (a -> b -> o) i where outputs f = map (show . uncurry f)
instance (i ~ (a, b, c), Show o) => Top (a -> b -> c -> o) i where outputs f = map (\\(a, b, c) -> show (f a b c))

cycles :: (Top top i, Show i) => String -> top -> [i] -> IO ()
cycles name top inputs = putStr (unlines (zipWith (\\i o -> name ++ ": " ++ show i ++ " -> " ++ o) inputs (outputs top inputs)))

main = do
`;

/** Each TestInput follows its top. */
function topsOf(p: Project) {
  return glob.sync('**/*.hs', { cwd: p.root }).flatMap((file) => {
    const text = p.read(file);
    const module = /^module (\S+)/m.exec(text)[1];
    return [...text.matchAll(/ANN (\w+) TopEntity[^]*?ANN (\w+) TestInput/g)].map((found) => {
      const line = text.slice(0, text.search(new RegExp(`^${found[2]} =`, 'm'))).split('\n').length;
      return { file, line, module, top: found[1], inputs: found[2] };
    });
  });
}

export function ghc(p: Project, ...args: string[]) {
  const library = path.join(repository, 'dist/haskell');
  return execFileSync('ghc', ['-ignore-dot-ghci', '-w', `-i${library}`, ...args], {
    cwd: p.root,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
}

/** Also synthesises each top. Gives the lines. */
export async function expectSameAsGhc(p: Project) {
  const tops = topsOf(p);
  const instances = tops.map(({ top }, index) => `u${index} : entity work.${top}_tb;`);
  p.write('all.vhd', `entity every is end;\narchitecture sim of every is begin\n${instances.join('\n')}\nend;\n`);
  const { diagnostics, output, exitCode } = await p.run('sim', 'every', '--json');
  expect(diagnostics).toEqual([]);
  expect(exitCode).toBe(0);
  const reports = output.trim().split('\n');
  const simulated = tops.flatMap(({ file, line, top }) =>
    reports
      .filter((report) => report.startsWith(`${file}:${line}:`))
      .map((report) => report.replace(/^.*?note\)/, top)),
  );
  // Anything else would be a warning of numeric_std.
  expect(reports).toHaveLength(simulated.length);

  const imports = [...new Set(tops.map(({ module }) => `import qualified ${module}`))].join('\n');
  const runs = tops.map(({ module, top, inputs }) => `  cycles "${top}" ${module}.${top} ${module}.${inputs}\n`);
  p.write('Driver.hs', driver.replace('IMPORTS', imports) + runs.join(''));
  const folders = new Set(tops.map(({ file }) => `-i${path.dirname(file)}`));
  expect(simulated).toEqual(
    ghc(p, ...folders, 'Driver.hs', '-e', 'main')
      .trim()
      .split('\n'),
  );

  const refusals = tops.flatMap(({ file, top }) => {
    const files = [`${top}_types`, top].map((name) => `.hdlx/generated/${file}/${name}.vhd`).filter(p.exists);
    const options = { cwd: p.root, encoding: 'utf8', stdio: ['ignore', 'ignore', 'pipe'] } as const;
    const { status, stderr } = spawnSync('ghdl', ['--synth', '--std=93c', ...files, '-e', top], options);
    return status === 0 ? [] : [`${top}: ${stderr}`];
  });
  expect(refusals).toEqual([]);
  return simulated;
}
