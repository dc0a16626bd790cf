// What a library from git adds to a build with nothing to do: the lock is read, and each fetched file is checked.
import { renameSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { compare, run, succeeds } from '../measure.js';
import { compiledExactly, generate, libraries } from '../project.js';

export default async function* () {
  const [plain, split] = [generate(300), generate(300)];
  const work = `nothing changed, ${split.files.length} files, one library from git`;
  if (!succeeds(['git', '--version'])) return yield { work, skipped: 'needs git' };

  const [fetched] = libraries;
  const repository = split.emptyFolder('repository');
  renameSync(path.join(split.root, fetched), path.join(repository, fetched));
  const git = (...args) =>
    run(['git', '-c', 'user.name=bench', '-c', 'user.email=bench@example.com', ...args], repository);
  git('init');
  git('add', '.');
  git('commit', '-m', 'Add the sources');
  const own = Object.fromEntries(libraries.map((name) => [name, `${name}/**`]));
  const configure = ({ root }, entries) =>
    writeFileSync(path.join(root, 'hdl.config.json'), JSON.stringify({ libraries: entries }));
  configure(plain, own);
  configure(split, { ...own, [fetched]: { git: repository } });
  split.hdlx('install');

  for (const project of [plain, split]) project.hdlx('build');
  // Files written a moment ago are read again, in case they changed within the clock's tick.
  await new Promise((resolve) => setTimeout(resolve, 2500));
  for (const project of [plain, split]) project.hdlx('build');
  yield* await compare({
    work,
    runs: 21,
    hdlx: { run: () => split.hdlx('build'), after: compiledExactly(0) },
    baselines: [{ name: 'the same files in the project', run: () => plain.hdlx('build') }],
  });
}
