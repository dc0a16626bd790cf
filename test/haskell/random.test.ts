// Random designs in GHC and in GHDL. HDLX_HASKELL_SEEDS=1-200 tries more.
import { expect, test } from 'vitest';
import { needs, project, random } from '../support/index.js';
import { randomModule } from './programs.js';
import { expectSameAsGhc } from './reference.js';

const [from, to] = (process.env.HDLX_HASKELL_SEEDS ?? '1-4').split('-').map(Number);
const [batch, tops] = [4, 10];

needs('ghdl', 'ghc')('random designs', () => {
  for (let start = from; start <= to; start += batch) {
    const seeds = Array.from({ length: Math.min(batch, to - start + 1) }, (_, index) => start + index);
    test(`seeds ${seeds.join(', ')} do what GHC does, and synthesise`, async () => {
      const modules = seeds.map((seed) => [`Seed${seed}.hs`, randomModule(random(seed), `Seed${seed}`, tops)]);
      expect(await expectSameAsGhc(project(Object.fromEntries(modules)))).toHaveLength(seeds.length * tops * 10);
    });
  }
});
