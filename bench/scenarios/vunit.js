// Against VUnit's own compilation, where Python can import it. Neither side elaborates.
import { hasGhdl, vunit } from '../baselines.js';
import { compare, settings } from '../measure.js';
import { compiledExactly, generate } from '../project.js';

export default async function* () {
  for (const [backend, files] of [
    ['mcode', 60],
    ['mcode', 3000],
    ['llvm', settings.files],
  ]) {
    const project = generate(files);
    const size = project.files.length;
    const other = hasGhdl(backend) && vunit(project, backend);
    if (!other) {
      yield { work: `VUnit on ${backend}`, skipped: `needs ghdl-${backend}, and VUnit on PYTHONPATH` };
      continue;
    }
    const row = (work, compiled, before, beforeOther = before) =>
      compare({
        work: `${work}, ${backend}, ${size} files`,
        runs: size < 1000 ? 3 : 1,
        hdlx: { before, run: () => project.hdlx('build', '--backend', backend), after: compiledExactly(compiled) },
        baselines: [{ name: 'VUnit', before: beforeOther, run: other.compile }],
      });
    yield* await row('clean build', size, project.forget, other.reset);
    yield* await row('nothing changed', 0);
    yield* await row('leaf edited', 1, project.editLeaf);
  }
}
