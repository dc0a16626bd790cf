// Brings the outputs of a source up to date by the cheapest way: as they are, from the user's cache, or by its plugin.
import path from 'node:path';
import { Cache } from '../base/cache.js';
import type { Settings } from '../config/settings.js';
import type { Diagnostic } from '../base/diagnostic.js';
import { ExitCode } from '../base/errors.js';
import type { Contents } from './contents.js';
import { place } from './own-folder.js';
import { absolute, mirrored } from '../base/paths.js';
import type { LoadOptions } from './sources.js';
import { declaredNames } from './unit-names.js';
import { projectPath } from '../base/files.js';
import { hash } from '../base/hash.js';
import { inParallel } from '../base/pool.js';
import { buildId } from '../base/version.js';
import type { FileScan } from '../model/vhdl/units.js';
import type { Candidate } from './plugin-candidates.js';
import type { LineMap, Plugin, UnitDiagnostic } from '../model/plugin/interface.js';
import type { Product } from './plugin-invoke.js';
import type { Observation, Observer } from './plugin-observations.js';

export interface Output {
  /** Relative to the root. */
  path: string;
  hash: string;
  vhdl?: { scan: FileScan; map: LineMap };
}

/** The last transpile of a source. */
export interface TranspileRecord {
  /** Empty when the result is not to be reused. */
  key: string;
  observations: Observation[];
  outputs: Output[];
  diagnostics: UnitDiagnostic[];
  /** Set when it failed. */
  exitCode?: number;
  /** The units of the last transpile that did not fail. */
  declared?: string[];
}

/** How a diagnostic is shown when the design does not need the unit that it may be about. */
export function unneeded({ unit, ...diagnostic }: UnitDiagnostic): Diagnostic {
  if (unit === undefined || diagnostic.severity !== 'error') return diagnostic;
  return { ...diagnostic, severity: 'note', message: `${unit} gets no entity: ${diagnostic.message}` };
}

export interface Outcome {
  record: TranspileRecord;
  /** Whether the plugin ran. */
  ran: boolean;
}

export type SavedOutcomes = [source: string, record: TranspileRecord][];

/** Results kept for one content of a source, which differ in what else was read: one for each branch, say. */
const variantsKept = 4;

export class Transpiler {
  changed = false;
  private readonly records: Map<string, TranspileRecord>;
  private readonly cache: Cache | undefined;
  /** Each build has its own observer, and runs a plugin at most once for a source, whoever asks. */
  private readonly runs = new WeakMap<Observer, Map<string, Promise<Outcome>>>();
  /** For a plugin, those whose VHDL it has asked for. */
  private readonly asked = new Map<Plugin, Set<Plugin>>();

  constructor(
    private readonly settings: Settings,
    private readonly contents: Contents,
    saved: SavedOutcomes = [],
  ) {
    this.records = new Map(saved);
    this.cache = settings.cacheDir === undefined ? undefined : new Cache(settings.cacheDir);
  }

  /** In the order given, however the work was spread over the jobs. */
  async transpileAll(
    candidates: Candidate[],
    observer: Observer,
    options: LoadOptions,
  ): Promise<[Candidate, Outcome][]> {
    const outcomes = new Map<Candidate, Outcome>();
    const due: Candidate[] = [];
    for (const candidate of candidates) {
      const record = this.runsOf(observer).has(candidate.path)
        ? undefined
        : await this.reuse(candidate, observer, options.dryRun);
      if (record) outcomes.set(candidate, { record, ran: false });
      else due.push(candidate);
    }

    let started = 0;
    await inParallel(due, this.settings.jobs, async (candidate) => {
      options.signal?.throwIfAborted();
      options.emit({
        type: 'progress',
        action: 'transpile',
        subject: candidate.path,
        index: ++started,
        total: due.length,
      });
      outcomes.set(candidate, await this.run(candidate, observer, options));
    });
    this.cache?.trim();
    return candidates.flatMap((candidate) => {
      const outcome = outcomes.get(candidate);
      return outcome ? [[candidate, outcome]] : [];
    });
  }

  /** For a plugin that needs the VHDL of another's source. */
  async transpileFor(asker: Plugin, candidate: Candidate, observer: Observer, options: LoadOptions): Promise<Outcome> {
    const waitsFor = (from: Plugin): boolean => from === asker || [...(this.asked.get(from) ?? [])].some(waitsFor);
    if (waitsFor(candidate.plugin))
      throw new Error(`it asks for the VHDL of ${candidate.path}, which would wait for it`);
    this.asked.set(asker, (this.asked.get(asker) ?? new Set<Plugin>()).add(candidate.plugin));
    const record = this.runsOf(observer).has(candidate.path)
      ? undefined
      : await this.reuse(candidate, observer, options.dryRun);
    return record ? { record, ran: false } : this.run(candidate, observer, options);
  }

  /** Absolute: the folder of a source's outputs. */
  folderOf(source: string): string {
    return path.join(this.settings.buildDir, 'generated', mirrored(source));
  }

  keepOnly(candidates: Candidate[]): void {
    const sources = new Set(candidates.map((candidate) => candidate.path));
    for (const source of this.records.keys()) {
      if (!sources.has(source)) this.changed = this.records.delete(source);
    }
  }

  outputs(): string[] {
    return [...this.records.values()].flatMap((record) => record.outputs.map((output) => output.path));
  }

  toJSON(): SavedOutcomes {
    return [...this.records];
  }

  private runsOf(observer: Observer): Map<string, Promise<Outcome>> {
    const runs = this.runs.get(observer) ?? new Map<string, Promise<Outcome>>();
    this.runs.set(observer, runs);
    return runs;
  }

  private run(candidate: Candidate, observer: Observer, options: LoadOptions): Promise<Outcome> {
    const runs = this.runsOf(observer);
    const start = async () => {
      const { invoke } = await import('./plugin-invoke.js');
      const product = await invoke(candidate, this.settings, this.contents, observer, options);
      return this.accept(candidate, product, options.dryRun);
    };
    const outcome = runs.get(candidate.path) ?? start();
    runs.set(candidate.path, outcome);
    return outcome;
  }

  private keyOf({ key, path: source }: Candidate): string {
    const { std, imported } = this.settings;
    // What was made under `trust` must not outlive it.
    const untrusted = imported.flatMap((library) => (library.untrusted ? library.name : []));
    return hash(JSON.stringify(['transpile', buildId, key, source, std, ...untrusted]));
  }

  private async reuse(candidate: Candidate, observer: Observer, dryRun = false): Promise<TranspileRecord | undefined> {
    if (candidate.fault !== undefined) return undefined;
    const record = this.records.get(candidate.path);
    const intact = record?.key === this.keyOf(candidate) && record.outputs.every((output) => this.isInPlace(output));
    if (intact && (await observer.stillHold(record.observations, candidate.plugin))) return record;
    for (const product of this.cached(candidate)) {
      if (await observer.stillHold(product.observations, candidate.plugin))
        return this.install(candidate, product, dryRun);
    }
    return undefined;
  }

  private cached(candidate: Candidate): Product[] {
    const entry = this.cache?.get(this.keyOf(candidate));
    return entry ? (JSON.parse(entry.toString()) as Product[]) : [];
  }

  private async accept(candidate: Candidate, product: Product, dryRun = false): Promise<Outcome> {
    const last = this.records.get(candidate.path);
    if (product.exitCode === ExitCode.ok && last && last.exitCode === undefined) {
      // A dry run held the tool back. What it wrote last time is the best guess at what it would write.
      return { record: last, ran: true };
    }
    if (this.cache && !dryRun && product.reusable && product.exitCode === undefined) {
      const observed = JSON.stringify(product.observations);
      const others = this.cached(candidate).filter((other) => JSON.stringify(other.observations) !== observed);
      this.cache.put(this.keyOf(candidate), Buffer.from(JSON.stringify([product, ...others].slice(0, variantsKept))));
    }
    return { record: await this.install(candidate, product, dryRun), ran: true };
  }

  private async install(candidate: Candidate, product: Product, dryRun: boolean): Promise<TranspileRecord> {
    const { root } = this.settings;
    const { observations, diagnostics, exitCode } = product;
    const { convertVhdl, scan } = await import('./read-vhdl.js');
    const outputs = product.files.map(({ name, content, map }): Output => {
      const given = Buffer.from(content, 'base64');
      const bytes = map ? convertVhdl(given) : given;
      const file = projectPath(root, path.join(this.folderOf(candidate.path), name));
      const output = {
        path: file,
        hash: hash(bytes),
        ...(map && { vhdl: { scan: scan(bytes.toString('latin1')), map } }),
      };
      if (!dryRun && !this.isInPlace(output)) {
        place(this.folderOf(candidate.path), absolute(root, file), bytes);
        this.contents.hash(file);
      }
      return output;
    });
    const declared =
      exitCode === undefined
        ? outputs.flatMap(({ vhdl }) => (vhdl ? declaredNames(vhdl.scan) : []))
        : this.records.get(candidate.path)?.declared;
    const record = {
      key: product.reusable ? this.keyOf(candidate) : '',
      observations,
      outputs,
      diagnostics,
      exitCode,
      declared,
    };
    if (!dryRun) this.records.set(candidate.path, record);
    this.changed = true;
    return record;
  }

  private isInPlace(output: Output): boolean {
    return this.contents.hash(output.path) === output.hash;
  }
}
