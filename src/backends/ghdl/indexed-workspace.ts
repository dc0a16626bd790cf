// The fast path: hdlx writes GHDL's index itself, so that only the files whose result can differ are analysed.
// mcode takes them in ordered batches. LLVM and GCC take them all at once, each with an index of its own.
import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { hash } from '../../support/hash.js';
import type { Command } from '../../support/process.js';
import type { Hierarchy, Notes, Pass, Program, Step, Workspace } from '../backend.js';
import { byLibrary } from '../by-library.js';
import { commandByHand } from './by-hand.js';
import type { Driver } from './driver.js';
import { indexOf, LinkFolder } from './link-folder.js';
import { GhdlProgram } from './program.js';
import { importPass, readRecords } from './records.js';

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
    const imported = readByOthers(driver.plan.steps, new Set(stale));
    yield importPass(driver, imported, records, (workdir, batch) => this.#readRecords(workdir, batch));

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
    return readRecords(this.driver, workdir, batch, this.onUnknownFormat);
  }

  prepareToLink(): Promise<string[]> {
    return this.driver.buildForeignCode();
  }

  byHand(args: readonly string[], work: string, notes: Notes): Command {
    const { driver } = this;
    const folder = path.join(driver.folder, 'by-hand');
    if (!driver.context.dryRun) {
      rmSync(folder, { recursive: true, force: true });
      mkdirSync(folder, { recursive: true });
    }
    new LinkFolder(driver, driver.plan.steps, notes, (step) => this.objectFile(step)).layOut(folder);
    return commandByHand(driver, driver.folderFlags(folder), args, work);
  }

  program(hierarchy: Hierarchy, notes: Notes): Program {
    const libraries = new LinkFolder(this.driver, hierarchy.steps, notes, (step) => this.objectFile(step));
    return new GhdlProgram(this.driver, hierarchy, libraries);
  }
}
