import { existsSync, realpathSync } from 'node:fs';
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { simulators } from '../backends/registry.js';
import { loadOwnSettings } from '../config/load.js';
import type { ProjectOptions } from '../config/options.js';
import type { Settings } from '../config/settings.js';
import { toLibraryName } from '../config/values.js';
import { perform, type RunOptions } from '../base/context.js';
import { UsageError } from '../base/errors.js';
import { prepareEdit } from '../build/packages/edit-config.js';
import { Installer } from '../build/packages/install.js';
import { asFolder, isUrl, type Origin, repositoryName, toGitUrl, toRevision } from '../config/origin.js';
import { projectPath } from '../base/files.js';
import { selectBackend } from '../backends/registry.js';
import { frameworks } from '../sources/third-party/names.js';
import type { InstallResult } from './install.js';

export interface AddOptions extends ProjectOptions, RunOptions {
  /** The VHDL library. By default, what the other project calls it, or else the name of its repository or folder. */
  name?: string;
  /** `vunit`, `osvvm` or `uvvm`: a release that the installed simulator compiles, unless `rev` names another. */
  framework?: string;
  /** A repository: a URL, or a folder. */
  git?: string;
  /** A branch, a tag or a commit. By default, the repository's default branch. */
  rev?: string;
  /** A folder to use as it is; with `git`, a folder in the repository. */
  path?: string;
  /** Globs within the other project. By default its config decides, or else every source is taken. */
  sources?: string[];
  exclude?: string[];
  /** False leaves the repository's submodules out. */
  submodules?: boolean;
  /** Lets the fetched project's config run as a program. */
  trust?: boolean;
}

/** As the config will have it: folders start at the root, and defaults are left out. */
function originOf(options: AddOptions, root: string): Origin {
  const { git, rev, path: folder, sources, exclude, submodules, trust } = options;
  if (git === undefined && folder === undefined) throw new UsageError('name a git repository or a folder to add');
  if (git === undefined && rev !== undefined) throw new UsageError('a revision needs a git repository, not a path');
  if ([folder, ...(sources ?? []), ...(exclude ?? [])].includes('')) throw new UsageError('a path or a glob is empty');
  const fromRoot = (given: string) =>
    path.isAbsolute(given)
      ? given
      : projectPath(root, path.resolve(realpathSync.native(options.cwd ?? '.'), given)) || '.';
  return {
    ...(git !== undefined && { git: isUrl(toGitUrl(git)) ? git : asFolder(fromRoot(git)) }),
    ...(rev !== undefined && { rev: toRevision(rev) }),
    ...(folder !== undefined && { path: git === undefined ? fromRoot(folder) : folder }),
    ...(sources?.length && { sources }),
    ...(exclude?.length && { exclude }),
    ...(git !== undefined && submodules === false && { submodules }),
    ...(git !== undefined && trust && { trust }),
  };
}

function defaultName({ git, path: folder = '' }: Origin, root: string): string {
  const address = git && isUrl(git) ? git : path.resolve(root, git ?? folder);
  const name = repositoryName(address)
    .replace(/[^a-z\d]+/gi, '_')
    .replace(/^[_\d]+|_$/g, '');
  if (!name) throw new UsageError('name the library', { hint: `run \`hdlx add NAME ${git ?? folder}\`` });
  return frameworks.get(name.toLowerCase())?.library ?? name;
}

/** The same options, with the framework's name, repository and release filled in. */
async function forFramework(options: AddOptions, word: string, settings: Settings): Promise<AddOptions> {
  const framework = frameworks.get(word.toLowerCase());
  if (!framework)
    throw new UsageError(`there is no framework ${word}`, { hint: `name ${[...frameworks.keys()].join(', ')}` });
  const { library: name, git, rev, older } = framework;
  const simulator = older && (await selectBackend(settings, true).catch(() => undefined));
  const release = older?.simulators.test(simulator?.title ?? '') ? older.rev : rev;
  return { ...options, name: options.name ?? name, git, rev: options.rev ?? release };
}

/** True when the config already has this very entry. Throws when the name is taken by another. */
function isListed(settings: Settings, name: string, origin: Origin): boolean {
  const { libraries = [], precompiled, elsewhere, configFiles, root } = settings;
  const taken = [...libraries, ...precompiled, ...elsewhere].find((library) => library.name === name);
  if (!taken || isDeepStrictEqual(taken, { name, ...origin })) return taken !== undefined;
  throw new UsageError(`the config already has a library ${name}`, {
    file: configFiles[0] && projectPath(root, configFiles[0]),
    hint: 'edit its entry and run `hdlx install`, or add this one under another name',
  });
}

/** Whether a folder is the top of a git repository, bare or not. */
export function isRepository(folder: string): boolean {
  return (
    existsSync(path.join(folder, '.git')) || ['HEAD', 'objects'].every((name) => existsSync(path.join(folder, name)))
  );
}

/** Adds a library to the config, and installs it. Nothing is written unless both work. */
export function add(given: AddOptions): Promise<InstallResult> {
  return perform(given, async (context) => {
    const settings = await loadOwnSettings(given, simulators);
    const options = given.framework === undefined ? given : await forFramework(given, given.framework, settings);
    context.emit({ type: 'project', root: settings.root });
    const origin = originOf(options, settings.root);
    const installer = await Installer.open(settings, {}, context);
    const fetchAs = (name: string) =>
      installer.fetch([...settings.elsewhere, ...(isListed(settings, name, origin) ? [] : [{ name, ...origin }])]);

    let name = toLibraryName(options.name ?? defaultName(origin, settings.root));
    if (options.name === undefined && !context.dryRun) name = await installer.ownName({ name, ...origin });
    const resolution = await fetchAs(name);
    if (!isListed(settings, name, origin)) {
      const edit = await prepareEdit(settings, name, origin);
      if (!context.dryRun) edit.save();
      context.emit({ type: 'written', file: edit.file });
    }
    return { libraries: installer.finish(resolution) };
  });
}
