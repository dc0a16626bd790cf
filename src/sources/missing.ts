// Says why a unit is missing when the cause lies outside the VHDL: a submodule, a framework, a vendor, a template,
// Verilog or encryption.
import path from 'node:path';
import { projectPath, readIfPresent } from '../base/files.js';
import { nearest } from '../base/nearest.js';
import { shellText } from '../base/words.js';
import type { DesignFile, ExplainMissing, Missing } from '../model/graph/plan.js';
import { emptySubmodules, foldersUpToTop, namesIn, type Submodule } from './repository.js';
import { declaredNames } from './unit-names.js';
import { cureFor, frameworks, isFramework, supplierOf } from './third-party/names.js';

export interface Obstacles {
  /** With the names of the units that each leaves readable. */
  encrypted: { path: string; names: string[] }[];
  /** By the name of a component, why a function of that name was not taken. */
  misfits: ReadonlyMap<string, string>;
  /** The libraries of which the checkout has several copies. Folders are absolute. */
  ties: { library: string; folders: string[] }[];
  /** The third-party libraries that are there, in which a missing unit is the user's slip. */
  found: string[];
  /** Absolute: those that were searched for sources. */
  folders: string[];
  files: readonly DesignFile[];
}

const plain = (name: string) => name.toLowerCase().replace(/\.git$|[^a-z\d]/g, '');
const mostNamed = 4;
const emptyInCheckout = (root: string) => emptySubmodules(foldersUpToTop(root).at(-1) ?? root);

/** Whether its folder or its address is named like the library, or like the start of the unit. */
function looksLike({ folder, url }: Submodule, { library = 'work', name }: Missing): boolean {
  const names = [path.basename(folder), path.basename(url)].map(plain).filter((one) => one.length > 2);
  const wanted = plain((isFramework(library) && supplierOf(library)) || library.replace(/_?lib$/, ''));
  const isLibrary = (one: string) =>
    library !== 'work' && wanted.length > 2 && (one.includes(wanted) || wanted.includes(one));
  return names.some((one) => isLibrary(one) || plain(name).startsWith(one));
}

function aboutSubmodules(root: string, submodules: Submodule[], isLikely: boolean) {
  const folders = submodules.map(({ folder }) => projectPath(root, folder));
  const named = folders.slice(0, mostNamed).join(', ') + (folders.length > mostNamed ? ', ...' : '');
  const cause = `the git ${folders.length > 1 ? `submodules ${named} are` : `submodule ${named} is`} empty`;
  const [first] = submodules;
  // Git takes only the paths of the repository that it is run in.
  const only = folders.length === 1 && first?.owner === foldersUpToTop(root).at(-1) ? folders : [];
  const command = shellText(['git', 'submodule', 'update', '--init', '--recursive', ...only]);
  return { cause, hint: `${cause}${isLikely ? '' : ', and may hold it'}: run \`${command}\`` };
}

/** For any other file that is missing. Undefined when no submodule is empty. */
export function submoduleHint(root: string): string | undefined {
  const empty = emptyInCheckout(root);
  return empty.length > 0 ? aboutSubmodules(root, empty, false).hint : undefined;
}

/** By the name of a module, its file. */
function verilogModules(folders: string[]): Map<string, string> {
  const modules = new Map<string, string>();
  for (const folder of folders) {
    for (const name of namesIn(folder).filter((one) => /\.s?v$/i.test(one))) {
      const text = readIfPresent(path.join(folder, name))?.toString('latin1', 0, 20e6) ?? '';
      for (const [, module = ''] of text.matchAll(/^[ \t]*module\s+(\w+)/gm))
        modules.set(module.toLowerCase(), path.join(folder, name));
    }
  }
  return modules;
}

/** By the name of the VHDL file that would be made from it, each template. */
function templatesIn(folders: string[]): Map<string, string> {
  const template = /^(.+?)\.vhdl?\.(?:in|template|tmpl|tpl|example|sample|j2|jinja2?|mako|m4)$/i;
  const found = folders.flatMap((folder) =>
    namesIn(folder).flatMap((name) => {
      const made = template.exec(name)?.[1];
      return made ? [[made.toLowerCase(), path.join(folder, name)] as const] : [];
    }),
  );
  return new Map(found);
}

export function explainer(
  root: string,
  { encrypted, misfits, ties, found, folders: searched, files }: Obstacles,
): ExplainMissing {
  let empty: Submodule[] | undefined;
  let modules: Map<string, string> | undefined;
  let templates: Map<string, string> | undefined;
  let declared: Set<string> | undefined;
  return (missing) => {
    const { library = 'work', name } = missing;
    const locked = encrypted.find(
      (file) => file.names.includes(name) || plain(path.parse(file.path).name).replace(/(vh)?rfs$/, '') === plain(name),
    );
    if (locked) {
      const hint = `${locked.path} is encrypted, and only its vendor's simulators can read it: use a model in plain VHDL`;
      return { cause: `${locked.path} is encrypted`, hint };
    }
    if (misfits.has(name)) return { hint: `${misfits.get(name)}; without an entity, nothing drives its outputs` };
    const tie = ties.find((one) => one.library === library);
    if (tie) {
      const cause = `the checkout has several copies of ${library}`;
      const folders = tie.folders.map((folder) => projectPath(root, folder)).join(', ');
      const entry = (frameworks.get(library) ?? frameworks.get(supplierOf(library) ?? ''))?.library;
      return { cause, hint: `${cause} (${folders}): choose one with \`hdlx add ${entry} --path FOLDER\`` };
    }
    const verilog = supplierOf(library) ? undefined : (modules ??= verilogModules(searched)).get(name);
    if (verilog) {
      const hint = `${projectPath(root, verilog)} defines it, but Verilog is not read: write a model of it in VHDL`;
      return { cause: `${name} is a Verilog module`, hint };
    }
    const template = (templates ??= templatesIn(searched)).get(name);
    if (template) {
      const cause = `${name} has to be generated from ${projectPath(root, template)}`;
      return { cause, hint: `${cause}: run the project's own step for that, or fill in a copy of it` };
    }
    empty ??= emptyInCheckout(root);
    const likely = empty.filter((submodule) => looksLike(submodule, missing));
    if (likely.length > 0) return aboutSubmodules(root, likely, true);
    const cure = found.includes(library) ? undefined : cureFor(library);
    if (cure) return { cause: `missing library ${library}`, hint: cure };
    if (empty.length === 0 || found.includes(library)) return undefined;
    // For a slip of the pen, the nearest name is the better hint.
    declared ??= new Set(files.flatMap(({ scan }) => declaredNames(scan)));
    return nearest(name, declared) ? undefined : aboutSubmodules(root, empty, false);
  };
}
