// What each kind of saved state is worth: a build with nothing changed, after that state alone is deleted.
import { readdirSync, rmSync } from 'node:fs';
import path from 'node:path';
import { compare } from '../measure.js';
import { compiledExactly, generate } from '../project.js';

const kinds = {
  'the receipt': /\/receipts$/,
  'the scans of the sources': /^sources\.state$/,
  'the compiled config': /^config$/,
  "the simulator's version": /^ledger$/,
};

export default async function* () {
  for (const size of [60, 3000]) {
    const project = generate(size, { config: true });
    const buildDir = path.join(project.root, '.hdlx');
    const build = () => project.hdlx('build', '--backend', 'mcode');
    build();
    // Files written a moment ago are read again, in case they changed within the clock's tick.
    await new Promise((resolve) => setTimeout(resolve, 2500));
    build();
    const without = ([kind, pattern]) => {
      const names = readdirSync(buildDir, { recursive: true }).filter((name) => pattern.test(name));
      if (names.length === 0) throw new Error(`found nothing of ${kind}`);
      const before = () => names.forEach((name) => rmSync(path.join(buildDir, name), { recursive: true }));
      return { name: `without ${kind}`, before, run: build, after: compiledExactly(0) };
    };
    yield* await compare({
      work: `nothing changed, ${project.files.length} files`,
      runs: size < 1000 ? 15 : 3,
      hdlx: { run: build, after: compiledExactly(0) },
      baselines: Object.entries(kinds).map(without),
    });
  }
}
