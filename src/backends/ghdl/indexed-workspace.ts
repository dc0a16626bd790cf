// The fast path: hdlx writes GHDL's index itself, so that only the files whose result can differ are analysed.
// They are analysed in batches that run side by side, each with an index of its own.
import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { hash } from '../../base/hash.js';
import type { Command } from '../../base/process.js';
import type { Hierarchy, Pass, Passes, Program, Records, Step, Workspace } from '../common/backend.js';
import { byLibrary } from '../common/by-library.js';
import { independentBatches, largestFirst } from './batching.js';
import { commandByHand, dateAsBuiltNow } from './by-hand.js';
import type { Driver } from './driver.js';
import { foreseenRecord } from './library-index.js';
import { LinkFolder } from './link-folder.js';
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

  prepare(): Promise<void> {
    return this.driver.prepare();
  }

  draft(step: Step): void {
    this.driver.flags.draft(step);
  }

  objectFile(step: Step): string | undefined {
    if (this.driver.ghdl.inMemory) return undefined;
    return path.join(this.driver.folder, 'objects', `${hash(step.id).slice(0, 20)}.o`);
  }

  passes(stale: readonly Step[], upToDate: Records): Passes {
    return this.driver.ghdl.inMemory ? this.#batchPasses(stale, upToDate) : this.#parallelPasses(stale, upToDate);
  }

  *#parallelPasses(stale: readonly Step[], upToDate: Records): Passes {
    const { driver } = this;
    const { dryRun } = driver.context;
    const shared = readByOthers(driver.plan.steps, new Set(stale));
    const imported = yield importPass(driver, shared, (workdir, batch) => this.#readRecords(workdir, batch));

    const analyse = this.#sideBySide(new Map([...upToDate, ...imported]));
    if (!dryRun) mkdirSync(path.join(driver.folder, 'objects'), { recursive: true });
    yield {
      compiles: true,
      parallel: true,
      batches: independentBatches(driver, stale),
      run: analyse,
    };
  }

  /** Analyses any batch at any time: GHDL reads what the batch uses from the sources that `records` point to. */
  #sideBySide(records: Records): Pass['run'] {
    const { driver } = this;
    const shared = driver.scratch('index');
    for (const library of driver.plan.libraries) this.#writeIndex(shared, library, records);
    return (batch, slot) => {
      const workdir = driver.scratch(`${slot}`);
      this.#writeIndex(workdir, batch[0]?.library ?? 'work', records, new Set(batch));
      return driver.analyse('-a', batch, driver.folderFlags(workdir, shared), () => {
        const compiled = this.#readRecords(workdir, batch);
        for (const step of batch) {
          const object = this.objectFile(step);
          if (object) renameSync(path.join(workdir, `${path.parse(driver.staging.nameOf(step)).name}.o`), object);
        }
        return compiled;
      });
    };
  }

  /** On mcode, `ghdl -i` would cost what running side by side saves. So hdlx foresees it, and trusts only a success. */
  *#batchPasses(stale: readonly Step[], upToDate: Records): Passes {
    const { driver } = this;
    const batches = driver.batches(stale);
    let compiled: Records = new Map();
    if (batches.length > 1 && driver.settings.jobs > 1 && !driver.context.dryRun) {
      const records = new Map(upToDate);
      for (const step of readByOthers(driver.plan.steps, new Set(stale))) {
        driver.staging.stage(step);
        records.set(step, foreseenRecord(driver.staging.checksum(step), step.units));
      }
      const run = this.#sideBySide(records);
      compiled = yield { compiles: true, parallel: true, tentative: true, batches: largestFirst(batches), run };
    }
    const left = stale.filter((step) => !compiled.has(step));
    if (left.length > 0) yield this.#orderedPass(left, new Map([...upToDate, ...compiled]));
  }

  /** Adds each batch to `records`, for the index of the next. */
  #orderedPass(stale: readonly Step[], records: Map<Step, string>): Pass {
    const { driver } = this;
    const workdir = driver.scratch('index');
    const outdated = new Set(driver.plan.libraries);
    return {
      compiles: true,
      parallel: false,
      batches: driver.batches(stale),
      run: async (batch) => {
        for (const library of outdated) this.#writeIndex(workdir, library, records);
        outdated.clear();
        for (const { library } of batch) outdated.add(library);
        const outcome = await driver.analyse('-a', batch, driver.folderFlags(workdir), () =>
          this.#readRecords(workdir, batch),
        );
        if (outcome.ok) for (const [step, record] of outcome.records) records.set(step, record);
        return outcome;
      },
    };
  }

  /** The files about to be analysed are left out, or GHDL would warn that their units are defined twice. */
  #writeIndex(folder: string, library: string, records: Records, analysed?: ReadonlySet<Step>): void {
    const { driver } = this;
    if (driver.context.dryRun) return;
    const steps = (this.#libraries.get(library) ?? []).filter((step) => !analysed?.has(step));
    const index = driver.index(library, steps, records);
    writeFileSync(path.join(folder, driver.indexName(library)), index);
  }

  #readRecords(workdir: string, batch: Step[]): Records {
    return readRecords(this.driver, workdir, batch, this.onUnknownFormat);
  }

  prepareToLink(): Promise<string[]> {
    return this.driver.buildForeignCode();
  }

  byHand(args: readonly string[], work: string, records: Records): Command {
    const { driver } = this;
    const folder = path.join(driver.folder, 'by-hand');
    if (!driver.context.dryRun) {
      rmSync(folder, { recursive: true, force: true });
      mkdirSync(folder, { recursive: true });
    }
    new LinkFolder(driver, driver.plan.steps, records, (step) => this.objectFile(step)).layOut(folder);
    dateAsBuiltNow(driver, folder);
    return commandByHand(driver, driver.folderFlags(folder), args, work);
  }

  program(hierarchy: Hierarchy, records: Records): Program {
    const libraries = new LinkFolder(this.driver, hierarchy.steps, records, (step) => this.objectFile(step));
    return new GhdlProgram(this.driver, hierarchy, libraries);
  }
}
