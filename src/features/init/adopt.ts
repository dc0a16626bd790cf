// The config for sources that are already there.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { exclusively } from '../../build/exclusive.js';
import type { LibraryConfig } from '../../config/define.js';
import type { WrittenConfig } from '../../config/schema.js';
import type { Settings } from '../../config/settings.js';
import type { Context } from '../../base/context.js';
import { type Diagnostic, isError } from '../../base/diagnostic.js';
import { UsageError } from '../../base/errors.js';
import { append } from '../../base/graph-algorithms.js';
import { sourcePath } from '../inspect/read.js';
import { readText } from '../../sources/project-files/data-file.js';
import { Project, type Snapshot } from '../../build/project.js';
import { isWithin } from '../../base/paths.js';
import { Design } from '../../model/graph/design.js';
import { projectPath } from '../../base/files.js';
import { readHdlPrj, readVhdlLs } from '../../sources/project-files/editors.js';
import { holdsFramework, inCheckout } from '../../sources/third-party/names.js';
import { guessesAsConfig } from '../inspect/guesses.js';
import type { SourceFile } from '../../sources/sources.js';
import { asLibrary, librariesFor } from './libraries.js';

export interface Adoption {
  config: WrittenConfig;
  /** The file that the libraries were taken from; undefined when they were inferred. */
  from?: string;
  /** Several files define units of one name, which listed libraries may not hold. */
  staysInferred?: boolean;
  /** What the config lacks of that file. */
  warnings?: Diagnostic[];
}

const editorFiles = ['vhdl_ls.toml', 'hdl-prj.json'];

/** The files of each inferred library. Those of frameworks and vendors are left out. */
function membersOf(design: Snapshot['design'], spare = new Set<string>()): Map<string, string[]> {
  const borrows = design.units.some(({ file }) => file.borrowed);
  const used = new Set(borrows ? design.plan().steps.map(({ file }) => file) : []);
  const counts = (file: SourceFile) => (file.borrowed ? !file.lenient && used.has(file) : !spare.has(sourcePath(file)));
  const members = new Map<string, string[]>();
  for (const [name, files] of design.libraries()) {
    for (const file of files.filter(counts)) append(members, name, sourcePath(file));
  }
  return members;
}

/** Those in the checkout. The place of one that is installed holds only on this machine. */
function frameworksIn({ sources, settings }: Project): Record<string, LibraryConfig> {
  const copies = sources.outside.found.filter(
    ({ library, folder, reason }) =>
      reason === inCheckout && folder !== '' && holdsFramework(path.resolve(settings.root, folder), library),
  );
  return Object.fromEntries(copies.map(({ library, folder }) => [library, { path: folder }]));
}

async function read(settings: Settings, context: Context): Promise<[Project, Snapshot]> {
  const project = new Project(settings);
  return [project, await exclusively(project, context, () => project.read(context))];
}

/** `file` is absolute. Undefined when it lists nothing that the user wrote. */
async function fromEditor(file: string, settings: Settings, context: Context): Promise<Adoption | undefined> {
  const { root, buildDir } = settings;
  const from = projectPath(root, file);
  const reader = file.endsWith('.toml') ? readVhdlLs : readHdlPrj;
  const { std, ghdl, libraries, unassigned } = await reader(readText(file, from), from);
  const folder = path.posix.dirname(from);
  const fromRoot = (globs: string[]) =>
    globs.map((glob) => (folder === '.' || path.isAbsolute(glob) ? glob : path.posix.join(folder, glob)));
  const listed = [...libraries.values()]
    .flatMap(({ sources }) => fromRoot(sources))
    .map((source) => projectPath(root, source));
  // One that hdlx exported names generated VHDL, and not what that is made from.
  if (listed.length === 0 || listed.some((source) => isWithin(buildDir, path.resolve(root, source)))) return undefined;
  if (unassigned) {
    const [, { files }] = await read(settings, context);
    const members = membersOf(
      new Design(
        files.filter((one) => listed.includes(one.path)),
        { external: [], synBinding: false },
      ),
    );
    if ([...members.keys()].some((name) => name !== 'work'))
      return { config: { std, ghdl, libraries: librariesFor(members, settings) }, from };
  }
  const entries = [...libraries].map(([name, { sources, exclude }]): [string, LibraryConfig] => [
    name,
    asLibrary({ sources: fromRoot(sources), exclude: fromRoot(exclude) }),
  ]);
  return { config: { std, ghdl, libraries: Object.fromEntries(entries) }, from };
}

/** Undefined when the folder has no sources. */
export async function adopt(settings: Settings, context: Context): Promise<Adoption | undefined> {
  for (const file of editorFiles.map((name) => path.join(settings.root, name))) {
    const adoption = existsSync(file) && (await fromEditor(file, settings, context));
    if (adoption) return adoption;
  }
  const [project, snapshot] = await read(settings, context);
  const { exclude, canListLibraries, ...language } = guessesAsConfig(project, snapshot);
  const members = membersOf(snapshot.design, new Set(exclude));
  for (const source of snapshot.failed) if (source.diagnostics.some(isError)) append(members, 'work', source.path);
  if (members.size === 0) return undefined;
  const libraries = { ...(canListLibraries && librariesFor(members, settings)), ...frameworksIn(project) };
  const config = {
    ...language,
    libraries: Object.keys(libraries).length > 0 ? libraries : undefined,
    exclude: !canListLibraries && exclude.length > 0 ? exclude : undefined,
  };
  return { config, staysInferred: !canListLibraries };
}

/** For `--from`. `file` is absolute. */
export async function adoptFrom(file: string, settings: Settings, context: Context): Promise<Adoption> {
  const from = projectPath(settings.root, file);
  if (!existsSync(file)) throw new UsageError(`there is no file ${from}`);
  if (/\.py$/i.test(file)) {
    const project = await (await import('./run-py.js')).describeRunPy(file, settings.root, context);
    return { config: {}, ...(project && (await import('./from-vunit.js')).fromVunit(project, from, settings)), from };
  }
  const isEditors = /\.(toml|json)$/.test(file);
  const adoption = isEditors
    ? await fromEditor(file, settings, context)
    : await (await import('./from-tool.js')).fromToolProject(file, settings);
  if (adoption) return { ...adoption, from };
  throw new UsageError(isEditors ? `${from} lists no sources` : `hdlx cannot make a config from ${from}`, {
    hint: /\.qpf$/i.test(file)
      ? 'name the .qsf beside it'
      : "name a .xpr, .qsf, .xise, a .core of CAPI 2, vhdl_ls.toml, hdl-prj.json or VUnit's run.py",
  });
}
