// The fast path: hdlx writes GHDL's index itself, so that only the files whose result can differ are analysed.
// mcode takes them in ordered batches. LLVM and GCC take them all at once, each with an index of its own.
import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { readIfPresent } from '../../support/files.js';
import { hash } from '../../support/hash.js';
import {
  type Hierarchy,
  type Notes,
  type Pass,
  type Program,
  StartOver,
  type Step,
  type Workspace,
} from '../backend.js';
import type { Driver } from './driver.js';
import { checksumOf, readIndex } from './library-index.js';
import { byLibrary, indexOf, LinkFolder } from './link-folder.js';
import { GhdlProgram } from './program.js';

/** The stale steps that another stale step reads, directly or not. */
function readByOthers(steps: readonly Step[], stale: ReadonlySet<Step>): Step[] {
  const read = new Set<Step>();
  for (const step of steps.toReversed()) {
    if (stale.has(step) || read.has(step)) for (const earlier of step.after) read.add(earlier);
  }
  return steps.filter((step) => stale.has(step) && read.has(step));
}

function size(step: Step): number {
  return step.units.reduce((sum, { start, end }) => sum + end - start, 0);
}

export class IndexedWorkspace implements Workspace {
  readonly cacheable = true;
  readonly #libraries: Map<string, Step[]>;

  constructor(
    private readonly driver: Driver,
    private readonly onUnknownFormat: () => void,
  ) {
    this.#libraries = byLibrary(driver.plan.steps);
  }

  recipe(step: Step): string {
    return `${this.driver.staging.nameOf(step)} ${this.driver.flags.recipe(step).join('\0')}`;
  }

  objectFile(step: Step): string | undefined {
    if (this.driver.ghdl.backend === 'mcode') return undefined;
    return path.join(this.driver.folder, 'objects', `${hash(step.id).slice(0, 20)}.o`);
  }

  *passes(stale: readonly Step[], notes: Notes): Iterable<Pass> {
    if (this.driver.ghdl.backend === 'mcode') yield this.#batchPass(stale, notes);
    else yield* this.#parallelPasses(stale, notes);
  }

  *#parallelPasses(stale: readonly Step[], notes: Notes): Iterable<Pass> {
    const { driver } = this;
    const { dryRun } = driver.context;
    const records = new Map(notes);
    const imports = [...byLibrary(readByOthers(driver.plan.steps, new Set(stale))).values()];
    yield {
      compiles: false,
      parallel: true,
      batches: imports.flatMap((steps) => driver.batches(steps)),
      run: (batch, slot) => {
        const workdir = driver.scratch(`${slot}`);
        return driver.analyse('-i', batch, driver.folderFlags(workdir), () => {
          for (const [step, record] of this.#readRecords(workdir, batch)) records.set(step, record);
          return new Map();
        });
      },
    };

    const shared = driver.scratch('index');
    for (const library of driver.plan.libraries) this.#writeIndex(shared, library, records);
    if (!dryRun) mkdirSync(path.join(driver.folder, 'objects'), { recursive: true });
    yield {
      compiles: true,
      parallel: true,
      // Largest first, so that no core waits at the end for one long file.
      batches: stale.toSorted((a, b) => size(b) - size(a)).map((step) => [step]),
      run: (batch, slot) => {
        const workdir = driver.scratch(`${slot}`);
        for (const step of batch) this.#writeIndex(workdir, step.library, records, step);
        return driver.analyse('-a', batch, driver.folderFlags(workdir, shared), () => {
          const compiled = this.#readRecords(workdir, batch);
          for (const step of batch) {
            const made = path.join(workdir, `${path.parse(driver.staging.nameOf(step)).name}.o`);
            renameSync(made, this.objectFile(step) ?? made);
          }
          return compiled;
        });
      },
    };
  }

  #batchPass(stale: readonly Step[], notes: Notes): Pass {
    const { driver } = this;
    const workdir = driver.scratch('index');
    const outdated = new Set(driver.plan.libraries);
    return {
      compiles: true,
      parallel: false,
      batches: driver.batches(stale),
      run: (batch) => {
        for (const library of outdated) this.#writeIndex(workdir, library, notes);
        outdated.clear();
        for (const { library } of batch) outdated.add(library);
        return driver.analyse('-a', batch, driver.folderFlags(workdir), () => this.#readRecords(workdir, batch));
      },
    };
  }

  /** The file about to be analysed is left out, or GHDL would warn that its units are defined twice. */
  #writeIndex(folder: string, library: string, records: Notes, analysed?: Step): void {
    const { driver } = this;
    if (driver.context.dryRun) return;
    const steps = (this.#libraries.get(library) ?? []).filter((step) => step !== analysed);
    const index = indexOf(steps, records, (step) => driver.staging.stage(step));
    writeFileSync(path.join(folder, driver.indexName(library)), index);
  }

  #readRecords(workdir: string, batch: Step[]): Notes {
    const { staging, settings } = this.driver;
    const content = readFileSync(path.join(workdir, this.driver.indexName(batch[0]?.library ?? 'work')));
    const records = readIndex(content, new Set(batch.map((step) => staging.nameOf(step))));
    return new Map(
      batch.map((step) => {
        const record = records?.get(staging.nameOf(step));
        if (record && checksumOf(record) === staging.checksum(step)) return [step, record];
        const source = readIfPresent(path.resolve(settings.root, staging.nameOf(step)));
        if (source && hash(source) === staging.checksum(step) && !/^[\da-f]{40}\n/.test(record ?? ''))
          this.onUnknownFormat();
        throw new StartOver();
      }),
    );
  }

  program(hierarchy: Hierarchy, notes: Notes): Program {
    const libraries = new LinkFolder(this.driver, hierarchy, notes, (step) => this.objectFile(step));
    return new GhdlProgram(this.driver, hierarchy, libraries);
  }
}
