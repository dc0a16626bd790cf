// Builds the C code that a design calls through VHPIDIRECT, and VPI modules, with GHDL's own wrappers around cc.
import { mkdirSync, readFileSync, renameSync } from 'node:fs';
import path from 'node:path';
import { type Diagnostic, isError } from '../../diagnostic.js';
import { projectPath, readIfPresent, stamp } from '../../support/files.js';
import { hash } from '../../support/hash.js';
import { inParallel } from '../../support/pool.js';
import { findProgram, runTool } from '../../support/process.js';
import { readState, writeState } from '../../support/state-file.js';
import { missingTool } from '../../tools/missing.js';
import type { Driver } from './driver.js';

export interface ForeignCode {
  /** Changes when any of it does. */
  digest: string;
  /** Its sources and headers. */
  inputs: string[];
  linkFlags: string[];
  runFlags: string[];
  env: Record<string, string>;
}

/** By product: a hash of its command and inputs, the inputs, and its stamp. */
type Made = Record<string, { key: string; inputs: string[]; stamp: string | undefined }>;

export const isCpp = (file: string) => /\.(cc|cpp|cxx)$/i.test(file);
export const isSource = (file: string) => isCpp(file) || /\.c$/i.test(file);
const compilerMessage = /^(.+?):(\d+):(\d+): (?:fatal )?(error|warning): (.*)$/;

function prerequisites(makeRule: string): string[] {
  const words = makeRule.replace(/\\\r?\n/g, ' ').match(/(?:\\.|\S)+/g) ?? [];
  return words.slice(1).map((word) => word.replace(/\\([ #])/g, '$1').replaceAll('$$', '$'));
}

class ForeignBuilder {
  readonly #folder: string;
  readonly #made: Made;
  readonly inputs = new Set<string>();
  readonly keys: string[] = [];
  readonly diagnostics: Diagnostic[] = [];

  constructor(private readonly driver: Driver) {
    this.#folder = path.join(driver.folder, 'foreign');
    this.#made = readState<Made>(path.join(this.#folder, 'made')) ?? {};
  }

  #key(args: string[], inputs: string[]): string {
    const { root } = this.driver.settings;
    const contents = inputs.map((file) => hash(readIfPresent(path.resolve(root, file)) ?? 'absent'));
    return hash(JSON.stringify([this.driver.ghdl.banner, stamp(findProgram(args[1] ?? '') ?? ''), args, contents]));
  }

  /** Runs `ghdl ARGS -o PRODUCT` unless that has been done with the same inputs. The compiler tells its headers. */
  async #make(name: string, args: string[], given: string[]): Promise<string> {
    const { context, staging } = this.driver;
    const product = path.join(this.#folder, name);
    let last = this.#made[name];
    if (!last || last.stamp !== stamp(product) || last.key !== this.#key(args, last.inputs)) {
      const scratch = path.join(this.driver.scratch(`foreign-${hash(name)}`), name);
      const compiles = args[0] === '--vpi-compile';
      const depending = compiles ? ['-MMD', '-MT', 'product', '-MF', `${scratch}.d`] : [];
      const command = this.driver.command([...args, ...depending, '-o', staging.toolPath(scratch)]);
      if (!context.announce(command)) return product;
      const before = this.#key(args, last?.inputs ?? given);
      const { exitCode, stderr, stdout } = await runTool(command, { signal: context.signal });
      this.#read(stderr + stdout, exitCode !== 0, compiles ? given[0] : undefined);
      for (const input of last?.inputs ?? given) this.inputs.add(input);
      if (exitCode !== 0) return product;
      mkdirSync(this.#folder, { recursive: true });
      renameSync(scratch, product);
      const inputs = compiles ? prerequisites(readFileSync(`${scratch}.d`, 'utf8')) : given;
      // A save during the compile leaves a key that nothing matches.
      const settled = before === this.#key(args, last?.inputs ?? given);
      last = this.#made[name] = { key: settled ? this.#key(args, inputs) : before, inputs, stamp: stamp(product) };
      if (compiles) context.result.compiled.push(...given);
    }
    for (const input of last.inputs) this.inputs.add(input);
    this.keys.push(last.key);
    return product;
  }

  #read(output: string, failed: boolean, source: string | undefined): void {
    const found = output.split('\n').flatMap((text): Diagnostic[] => {
      const [, file, line, column, severity, message = ''] = compilerMessage.exec(text) ?? [];
      if (!file) return [];
      const place = { file: projectPath(this.driver.settings.root, file), line: Number(line), column: Number(column) };
      return [{ severity: severity === 'error' ? 'error' : 'warning', ...place, message }];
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
    const name = files.some(isCpp) ? (process.env['CXX'] ?? 'c++') : (process.env['CC'] ?? 'cc');
    if (!this.driver.context.dryRun && !path.isAbsolute(name) && !findProgram(name)) throw missingTool(name);
    return name;
  }

  /** Objects and archives pass through. */
  async objects(files: string[]): Promise<string[]> {
    const { root, jobs, foreign } = this.driver.settings;
    const objects = new Map<string, string>();
    await inParallel(files.filter(isSource), jobs, async (file) => {
      const args = [
        '--vpi-compile',
        this.#compiler([file]),
        '-c',
        '-fPIC',
        ...(foreign?.compileFlags ?? []),
        `./${file}`,
      ];
      objects.set(file, await this.#make(`${hash(file).slice(0, 12)}.o`, args, [file]));
    });
    for (const file of files.filter((one) => !isSource(one))) {
      this.inputs.add(file);
      this.keys.push(this.#key([], [file]));
    }
    return files.map((file) => objects.get(file) ?? path.resolve(root, file));
  }

  async sharedLibrary(name: string, files: string[]): Promise<string> {
    const objects = await this.objects(files);
    if (this.diagnostics.some(isError)) return name;
    const flags = this.driver.settings.foreign?.linkFlags ?? [];
    return this.#make(name, ['--vpi-link', this.#compiler(files), ...objects, ...flags], objects);
  }

  save(): void {
    if (!this.driver.context.dryRun) writeState(path.join(this.#folder, 'made'), this.#made);
  }
}

/** Errors are reported through the driver's context. */
export async function buildForeignCode(driver: Driver): Promise<ForeignCode> {
  const { vhpidirect = [], vpi = {}, library = '', linkFlags = [] } = driver.settings.foreign ?? {};
  const builder = new ForeignBuilder(driver);
  const code: ForeignCode = { digest: '', inputs: [], linkFlags: [], runFlags: [], env: {} };
  try {
    if (vhpidirect.length > 0) {
      // The attribute may name the library, which works on every backend, or only the function, which needs a link.
      const folder = path.dirname(await builder.sharedLibrary(library, vhpidirect));
      const searchPath = process.platform === 'darwin' ? 'DYLD_LIBRARY_PATH' : 'LD_LIBRARY_PATH';
      code.env[searchPath] = [folder, process.env[searchPath]].filter(Boolean).join(path.delimiter);
      const linked = [
        ...(await builder.objects(vhpidirect)),
        ...(vhpidirect.some(isCpp) ? ['-lstdc++'] : []),
        ...linkFlags,
      ];
      if (driver.ghdl.backend !== 'mcode') code.linkFlags = linked.map((argument) => `-Wl,${argument}`);
    }
    for (const [name, files] of Object.entries(vpi))
      code.runFlags.push(`--vpi=${await builder.sharedLibrary(`${name}.vpi`, files)}`);
  } finally {
    builder.save();
  }
  driver.context.report(builder.diagnostics);
  const inputs = [...builder.inputs].map((file) => projectPath(driver.settings.root, file));
  const buildPrefix = `${projectPath(driver.settings.root, driver.settings.buildDir)}/`;
  return {
    ...code,
    digest: hash(builder.keys.sort().join()),
    inputs: inputs.filter((file) => !file.startsWith(buildPrefix)),
  };
}
