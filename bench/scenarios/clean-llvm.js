// A first build on LLVM, where hdlx uses every core.
import { hasGhdl, importAndMake, plainGhdl } from '../baselines.js';
import { compare, settings } from '../measure.js';
import { compiledExactly, generate, top } from '../project.js';

/** That makes an entity about as long as the average file of NEORV32, which has 420 lines. */
const stagesOfLongFile = 31;

const clean = (project, ...more) => ({
  before: project.forget,
  run: () => project.hdlx('build', top.unit, '--backend', 'llvm', '-j', '2', ...more),
  after: compiledExactly(project.files.length),
});

const withoutOptimisation = (project, length, limit) =>
  compare({
    work: `clean LLVM build with \`--optimize none\`, ${project.files.length} ${length} files, two jobs`,
    runs: 3,
    hdlx: clean(project, '--optimize', 'none'),
    baselines: [{ name: 'the default', limit, ...clean(project) }],
  });

export default async function* () {
  if (!hasGhdl('llvm')) return yield { work: 'clean LLVM build', skipped: 'no ghdl-llvm' };
  const project = generate(settings.files);
  const ghdl = plainGhdl(project, 'llvm');
  const serial = () => {
    ghdl.analyse();
    ghdl.elaborate();
  };
  yield* await compare({
    work: `clean LLVM build, ${project.files.length} files, two jobs`,
    runs: 3,
    hdlx: clean(project),
    baselines: [
      { name: 'serial `ghdl -a` and `-e`', limit: 0.7, before: ghdl.reset, run: serial },
      ...(settings.files < 1000 ? [importAndMake(project, 'llvm')] : []),
    ],
  });
  // In a short file most of the time goes into starting the compiler, which no flag shortens.
  yield* await withoutOptimisation(project, 'short', undefined);
  yield* await withoutOptimisation(generate(settings.files, { stages: stagesOfLongFile }), 'long', 0.55);
}
