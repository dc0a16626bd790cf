// An edit to the architecture of an entity that every other one instantiates.
import { hasGhdl, plainGhdl } from '../baselines.js';
import { compare, settings } from '../measure.js';
import { compiledExactly, generate, top } from '../project.js';

export default async function* () {
  if (!hasGhdl('llvm')) return yield { work: 'leaf edited on LLVM', skipped: 'no ghdl-llvm' };
  const project = generate(settings.files);
  const build = () => project.hdlx('build', top.unit, '--backend', 'llvm', '-j', '2');
  const ghdl = plainGhdl(project, 'llvm');
  build();
  ghdl.import();
  ghdl.make();
  yield* await compare({
    work: `leaf edited on LLVM, ${project.files.length} files`,
    runs: 3,
    hdlx: { before: project.editLeaf, run: build, after: compiledExactly(1) },
    baselines: [{ name: '`ghdl -m`', limit: 0.25, before: project.editLeaf, run: ghdl.make }],
  });
}
