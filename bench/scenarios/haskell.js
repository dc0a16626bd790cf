// One FIR filter, in the language that hdlx compiles itself and in Clash's, from source to VHDL.
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { cli, compare, run, succeeds } from '../measure.js';

const work = 'Haskell FIR filter to VHDL';

/** Runs `argv` in a fresh copy of the fixture's module, and checks that the entity is under `out`. */
function side(home, fixture, argv) {
  const root = path.join(home, fixture);
  return {
    before() {
      rmSync(root, { recursive: true, force: true });
      cpSync(path.resolve(import.meta.dirname, '../../fixtures', fixture, 'Fir.hs'), path.join(root, 'Fir.hs'));
    },
    run: () => run(argv, root, { HDLX_CACHE_DIR: path.join(home, 'cache') }),
    after() {
      const out = path.join(root, 'out');
      const file = readdirSync(out, { recursive: true }).find((name) => /\blowpass\.vhdl?$/.test(name));
      if (!file || !readFileSync(path.join(out, file), 'utf8').includes('rising_edge'))
        throw new Error(`no filter in ${out}`);
    },
  };
}

export default async function* () {
  if (!succeeds(['clash', '--version'])) return yield { work, skipped: 'needs clash' };
  const home = mkdtempSync(path.join(tmpdir(), 'hdlx-bench-'));
  try {
    const clash = side(home, 'clash-fir', ['clash', '--vhdl', 'Fir.hs', '-fclash-hdldir', 'out']);
    yield* await compare({
      work,
      hdlx: side(home, 'haskell-fir', [process.execPath, cli, 'transpile', 'Fir.hs', '--out', 'out', '--no-cache']),
      baselines: [{ name: '`clash --vhdl`', limit: 0.1, ...clash }],
    });
  } finally {
    rmSync(home, { recursive: true, force: true });
  }
}
