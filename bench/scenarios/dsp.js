// Time and memory to generate a square transposer, with its report and charts.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { bareNode, compare, ownUsage, settings } from '../measure.js';
import { generate } from '../project.js';

export default async function* () {
  const project = generate(8);
  for (const style of ['memory', 'registers']) {
    for (const size of settings.smoke ? [4] : [16, 32, 64]) {
      project.write(
        'turn.storage.json',
        JSON.stringify({ wordLength: 16, style, transpose: { rows: size, cols: size } }),
      );
      const out = project.emptyFolder('out');
      const args = ['transpile', 'turn.storage.json', '--out', out, '--no-cache'];
      project.forget();
      const { megabytes } = ownUsage(project, ...args);
      const { cells } = JSON.parse(readFileSync(path.join(out, 'turn.report.json'), 'utf8'));
      yield* await compare({
        work: `generating a ${size}x${size} transposer, ${style} (${cells} cells, peak ${megabytes} MB)`,
        hdlx: {
          before() {
            project.forget();
            project.emptyFolder('out');
          },
          run: () => project.hdlx(...args),
          after({ transpiled }) {
            if (transpiled.length !== 1) throw new Error('hdlx reused an earlier result');
          },
        },
        baselines: [{ name: '`node -e 0`', run: bareNode }],
      });
    }
  }
}
