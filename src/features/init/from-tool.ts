// `hdlx init --from`: the config that says what a project file of Vivado, Quartus, ISE or FuseSoC says.
import path from 'node:path';
import type { Diagnostic } from '../../base/diagnostic.js';
import { decodeText } from '../../base/decode.js';
import { UsageError } from '../../base/errors.js';
import { projectPath, readIfPresent } from '../../base/files.js';
import { append } from '../../base/graph-algorithms.js';
import { parseTime } from '../../base/time.js';
import { count } from '../../base/words.js';
import type { WrittenConfig } from '../../config/schema.js';
import type { Settings } from '../../config/settings.js';
import { toLibraryName } from '../../config/values.js';
import { readText } from '../../sources/project-files/data-file.js';
import { readCore } from '../../sources/project-files/fusesoc.js';
import { readToolProject, SourceLocator } from '../../sources/project-files/read.js';
import type { ToolProject } from '../../sources/project-files/tool-project.js';
import { foldersUpToTop } from '../../sources/repository.js';
import { globFiles } from '../../sources/walk.js';
import { librariesFor } from './libraries.js';

export interface Conversion {
  config: WrittenConfig;
  /** What the config lacks of the original. */
  warnings: Diagnostic[];
}

const textIfPresent = (file: string) => decodeText(readIfPresent(file) ?? Buffer.alloc(0));

export const firstFew = (names: readonly string[]): string =>
  names.slice(0, 5).join(', ') + (names.length > 5 ? ', ...' : '');

/** By its file, each project: the first, then the FuseSoC cores that it needs. `absent` are not in the repository. */
async function withDependencies(file: string, project: ToolProject, top: string) {
  const projects = new Map([[file, project]]);
  const absent = new Set<string>();
  if (!project.core?.needs.length) return { projects, absent };
  const cores: [string, ToolProject][] = [];
  for (const other of globFiles(top, ['**/*.core']).map((name) => path.join(top, name))) {
    const core = await readCore(textIfPresent(other), other, true).catch(() => undefined);
    if (core) cores.push([other, core]);
  }
  for (const { core } of projects.values()) {
    for (const name of core?.needs ?? []) {
      const [found, rival] = cores.filter(([, other]) => other.core?.name === name || other.core?.name === `::${name}`);
      if (!found || rival) absent.add(name);
      else if (!projects.has(found[0])) projects.set(...found);
    }
  }
  return { projects, absent };
}

function isTime(text: string | undefined): text is string {
  try {
    return parseTime(text ?? '') > 0n;
  } catch {
    return false;
  }
}

/** `file` is absolute. Undefined when it is of no kind that this reads. */
export async function fromToolProject(file: string, settings: Settings): Promise<Conversion | undefined> {
  const { root } = settings;
  const name = projectPath(root, file);
  const beside = (other: string) => textIfPresent(path.resolve(path.dirname(file), other));
  const project = await readToolProject(readText(file, name), name, beside);
  if (!project) return undefined;
  const top = foldersUpToTop(root).at(-1) ?? root;
  const { projects, absent } = await withDependencies(file, project, top);
  const locator = new SourceLocator(
    top,
    globFiles(top, ['**/*.[vV][hH]*']).map((one) => path.join(top, one)),
  );

  const members = new Map<string, string[]>();
  const lost: string[] = [];
  const texts: string[] = [];
  for (const [listing, { sources }] of projects) {
    for (const { path: written, library = 'work' } of sources) {
      const asWritten = path.resolve(path.dirname(listing), written);
      const source = readIfPresent(asWritten) ? asWritten : locator.locate(written, path.dirname(listing));
      if (!source) lost.push(written);
      else append(members, toLibraryName(library), projectPath(root, source));
      if (source) texts.push(textIfPresent(source));
    }
  }
  if (members.size === 0) {
    throw new UsageError(
      lost.length > 0 ? `none of its VHDL files is there: ${firstFew(lost)}` : 'it lists no VHDL file',
      {
        file: name,
        hint: 'run `hdlx init` without --from, to take the sources that are in this folder',
      },
    );
  }
  // Vivado's default library may be called by its name.
  const own = members.get('work');
  if (own && texts.some((text) => /^\s*library\s+xil_defaultlib\b/im.test(text))) {
    members.delete('work');
    members.set('xil_defaultlib', own);
  }

  const all = [...projects.values()];
  const others = all.flatMap((one) => one.others);
  const warnings: Diagnostic[] = [];
  const warn = (names: string[], message: string, hint: string) => {
    if (names.length > 0)
      warnings.push({ severity: 'warning', file: name, message: `${message}: ${firstFew(names)}`, hint });
  };
  warn(
    lost,
    `left out ${count(lost.length, 'file')} that could not be found`,
    'add them to the config once they are there',
  );
  warn(
    others,
    `left out ${count(others.length, 'source')} that hdlx cannot read`,
    'only VHDL is simulated: write or generate a model in VHDL',
  );
  warn(
    [...absent],
    'left out the cores that are not in the repository, or are there twice',
    'fetch each with `hdlx add`',
  );

  const declaresTop = new RegExp(String.raw`^\s*(entity|configuration)\s+${project.top?.replace(/\W/g, '')}\s`, 'im');
  const hasTop = texts.some((text) => declaresTop.test(text));
  const [std, otherStd] = new Set(all.flatMap(({ sources }) => sources.map((source) => source.std ?? '')));
  const generics = hasTop && Object.keys(project.generics ?? {}).length > 0 ? project.generics : undefined;
  const stopTime = isTime(project.stopTime) ? project.stopTime : undefined;
  const config: WrittenConfig = {
    // Without one, hdlx starts from 2008 and relaxes its rules or goes back for each top that needs it.
    std: otherStd === undefined && std && std !== '08' ? std : undefined,
    libraries: librariesFor(members, settings),
    top: hasTop ? project.top : undefined,
    sim: (generics ?? stopTime) ? { stopTime, generics } : undefined,
  };
  return { config, warnings };
}
