// Compiles and links the native code that a design calls, again when it or one of its headers changes.
import { mkdirSync, readFileSync, renameSync } from 'node:fs';
import path from 'node:path';
import type { Context } from '../../base/context.js';
import { type Diagnostic, isError } from '../../base/diagnostic.js';
import { projectPath, readIfPresent, stamp } from '../../base/files.js';
import { hash } from '../../base/hash.js';
import { Ledger } from '../../base/ledger.js';
import { inParallel } from '../../base/pool.js';
import { type Command, findProgram, runTool } from '../../base/process.js';
import { missingTool } from '../../base/tools/missing.js';
import type { Settings } from '../../config/settings.js';
import { submoduleHint } from '../../sources/missing.js';
import type { Staging } from './staging.js';

/** What the builder needs from a simulator. */
export interface ForeignHost {
  readonly settings: Settings;
  readonly context: Context;
  readonly staging: Staging;
  /** The backend's own. */
  readonly folder: string;
  /** An empty folder. */
  scratch(name: string): string;
}

/** How a simulator has the C compiler run. `args` start with the compiler. */
export interface Toolchain {
  /** Changes whenever the simulator does. */
  identity: string;
  command(action: 'compile' | 'link', args: string[]): Command;
}

/** A hash of each file that a product was made from. */
type Digests = Record<string, string>;

export const isCpp = (file: string) => /\.(cc|cpp|cxx)$/i.test(file);
export const isSource = (file: string) => isCpp(file) || /\.c$/i.test(file);
export const objectName = (file: string) => `${hash(file).slice(0, 12)}.o`;
const isArchive = (file: string) => /\.a$/i.test(file);

/** A linker takes from an archive only what the files before it need. */
export const inLinkOrder = (files: string[]) => [
  ...files.filter((file) => !isArchive(file)),
  ...files.filter(isArchive),
];

/** Nothing in a shared library need refer to the functions that VHDL calls, so all of an archive must go in. */
export function wholeArchives(objects: string[]): string[] {
  const whole = (archive: string) =>
    process.platform === 'darwin'
      ? ['-Wl,-force_load', archive]
      : ['-Wl,--whole-archive', archive, '-Wl,--no-whole-archive'];
  return objects.flatMap((object) => (isArchive(object) ? whole(object) : object));
}

export const cppLibrary = (): string => (process.platform === 'darwin' ? '-lc++' : '-lstdc++');

const compilerMessage = /^(.+?):(\d+):(\d+): (?:fatal )?(error|warning): (.*)$/;

const missingHeader = /: No such file or directory$|' file not found$/;
const headerHint = 'install or generate it, and name its folder with -I under `foreign.compileFlags` in the config';

function prerequisites(makeRule: string): string[] {
  const words = makeRule.replace(/\\\r?\n/g, ' ').match(/(?:\\.|\S)+/g) ?? [];
  return words.slice(1).map((word) => word.replace(/\\([ #])/g, '$1').replaceAll('$$', '$'));
}

export class ForeignBuilder {
  readonly #folder: string;
  readonly #ledger: Ledger;
  /** By source, so that a file in several products is compiled once. */
  readonly #objects = new Map<string, string>();
  readonly inputs = new Set<string>();
  readonly keys: string[] = [];
  readonly diagnostics: Diagnostic[] = [];

  constructor(
    private readonly host: ForeignHost,
    private readonly toolchain: Toolchain,
  ) {
    this.#folder = path.join(host.folder, 'foreign');
    this.#ledger = Ledger.open(host.folder);
  }

  #digestOf(file: string): string {
    return hash(readIfPresent(path.resolve(this.host.settings.root, file)) ?? 'absent');
  }

  #digests(files: string[]): Digests {
    return Object.fromEntries(files.map((file) => [file, this.#digestOf(file)]));
  }

  /** Runs `ARGS -o PRODUCT` unless that has been done with the same inputs. The compiler tells its headers. */
  async #make(name: string, action: 'compile' | 'link', args: string[], given: string[]): Promise<string> {
    const { context, staging } = this.host;
    const product = path.join(this.#folder, name);
    const source = action === 'compile' ? given[0] : undefined;
    const command = hash(JSON.stringify([this.toolchain.identity, stamp(findProgram(args[0] ?? '') ?? ''), args]));
    const id = `foreign ${name}`;
    let inputs = this.#ledger.recordOf<Digests>(id) || {};
    const changed = Object.keys(inputs).find((file) => this.#digestOf(file) !== inputs[file]);
    const reason = changed
      ? `${projectPath(this.host.settings.root, changed)} changed`
      : this.#ledger.whyStale(id, { flags: command }, [product]);
    if (reason) {
      if (source && context.options.explain) context.emit({ type: 'stale', file: source, library: 'foreign', reason });
      const scratch = staging.toolPath(path.join(this.host.scratch(`foreign-${hash(name).slice(0, 8)}`), name));
      const depending = source ? ['-MMD', '-MT', 'product', '-MF', `${scratch}.d`] : [];
      const call = this.toolchain.command(action, [...args, ...depending, '-o', scratch]);
      if (!context.announce(call)) return product;
      // Taken first, so that a save during the compile leaves a digest that no longer matches.
      const before = this.#digests([...given, ...Object.keys(inputs)]);
      const { exitCode, stderr, stdout } = await runTool(call, { signal: context.signal });
      this.#read(stderr + stdout, exitCode !== 0, source);
      for (const input of Object.keys(before)) this.inputs.add(input);
      if (exitCode !== 0) return product;
      const made = path.resolve(this.host.settings.root, scratch);
      mkdirSync(this.#folder, { recursive: true });
      renameSync(made, product);
      const read = source ? prerequisites(readFileSync(`${made}.d`, 'utf8')) : given;
      inputs = Object.fromEntries(read.map((file) => [file, before[file] ?? this.#digestOf(file)]));
      this.#ledger.add(id, { flags: command }, [product], inputs);
      if (source) context.result.compiled.push(source);
    }
    for (const input of Object.keys(inputs)) this.inputs.add(input);
    this.keys.push(JSON.stringify([command, inputs]));
    return product;
  }

  #read(output: string, failed: boolean, source: string | undefined): void {
    const found = output.split('\n').flatMap((text): Diagnostic[] => {
      const [, file, line, column, severity, message = ''] = compilerMessage.exec(text) ?? [];
      if (!file) return [];
      const place = { file: projectPath(this.host.settings.root, file), line: Number(line), column: Number(column) };
      const hint = missingHeader.test(message) && (submoduleHint(this.host.settings.root) ?? headerHint);
      return [{ severity: severity === 'error' ? 'error' : 'warning', ...place, message, ...(hint && { hint }) }];
    });
    if (failed && !found.some(isError)) {
      const related = output
        .trim()
        .split('\n')
        .slice(0, 10)
        .map((message) => ({ message }));
      found.push({ severity: 'error', file: source, message: 'the foreign code does not build', related });
    }
    this.diagnostics.push(...found);
  }

  #compiler(files: string[]): string {
    const [variable, usual, gnu] = files.some(isCpp) ? ['CXX', 'c++', 'g++'] : ['CC', 'cc', 'gcc'];
    // MinGW has only the second name.
    const name = process.env[variable] || (!findProgram(usual) && findProgram(gnu) ? gnu : usual);
    if (!this.host.context.dryRun && !path.isAbsolute(name) && !findProgram(name)) throw missingTool(name);
    return name;
  }

  async compile(files: string[]): Promise<void> {
    const { jobs, foreign } = this.host.settings;
    await inParallel([...new Set(files)], jobs, async (file) => {
      if (!isSource(file)) {
        this.inputs.add(file);
        return void this.keys.push(file + this.#digestOf(file));
      }
      const args = [this.#compiler([file]), '-c', '-fPIC', ...(foreign?.compileFlags ?? [])];
      this.#objects.set(file, await this.#make(objectName(file), 'compile', [...args, `./${file}`], [file]));
    });
  }

  /** Objects and archives pass through. */
  objectsOf(files: string[]): string[] {
    const { staging } = this.host;
    return inLinkOrder(files).map((file) => {
      const object = this.#objects.get(file);
      return object ? staging.toolPath(object) : `./${file}`;
    });
  }

  async sharedLibrary(name: string, files: string[]): Promise<string> {
    if (this.diagnostics.some(isError)) return name;
    const objects = this.objectsOf(files);
    const flags = this.host.settings.foreign?.linkFlags ?? [];
    return this.#make(name, 'link', [this.#compiler(files), ...wholeArchives(objects), ...flags], objects);
  }

  /** Changes when any of the code does, and the files that it was made from. */
  get result(): { digest: string; inputs: string[] } {
    const { root, buildDir } = this.host.settings;
    const inputs = [...this.inputs].map((file) => projectPath(root, file));
    const buildPrefix = `${projectPath(root, buildDir)}/`;
    return { digest: hash(this.keys.sort().join()), inputs: inputs.filter((file) => !file.startsWith(buildPrefix)) };
  }

  save(): void {
    if (!this.host.context.dryRun) this.#ledger.save();
  }
}
