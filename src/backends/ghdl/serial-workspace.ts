// The plain path, for a GHDL whose index hdlx does not know, or on request: GHDL keeps its libraries itself,
// and files are analysed in order along with all that GHDL would hold obsolete.
import { cpSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { Diagnostic } from '../../base/diagnostic.js';
import { stamp } from '../../base/files.js';
import { Ledger } from '../../base/ledger.js';
import type { Command } from '../../base/process.js';
import type { Hierarchy, Pass, Program, Step, Workspace } from '../common/backend.js';
import { commandByHand } from './by-hand.js';
import { usesGcov } from './coverage.js';
import type { Driver } from './driver.js';
import { type Copy, GhdlProgram } from './program.js';

/** The ledger's entry for the libraries. Its record has each step that GHDL has been given, with its units. */
const entry = 'libraries';

function describe(step: Step): string {
  return `${step.id} ${step.units.map(({ kind, name }) => `${kind} ${name}`).join()}`;
}

export class SerialWorkspace implements Workspace {
  readonly cacheable = false;
  readonly #libraries: string;
  readonly #ledger: Ledger;

  constructor(private readonly driver: Driver) {
    this.#libraries = path.join(driver.folder, 'libraries');
    this.#ledger = Ledger.open(driver.folder);
    // All objects share one folder, so no two sources may share a base name.
    if (!driver.ghdl.inMemory) driver.staging.separateBaseNames();
  }

  recipe(step: Step): string {
    return `${this.driver.staging.nameOf(step)} ${this.driver.flags.recipe(step).join('\0')}`;
  }

  prepare(): Promise<void> {
    return this.driver.prepare();
  }

  objectFile(): undefined {
    return undefined;
  }

  #files(): string[] {
    const names = stamp(this.#libraries) ? readdirSync(this.#libraries).sort() : [];
    return names.map((name) => path.join(this.#libraries, name));
  }

  get #held(): string[] {
    return this.#ledger.recordOf<string[]>(entry) || [];
  }

  /** Units cannot be taken out of a library, so one that holds more than the plan is started afresh. */
  #isReusable(): boolean {
    const planned = new Set(this.driver.plan.steps.map(describe));
    return !this.#ledger.whyStale(entry, {}, this.#files()) && this.#held.every((step) => planned.has(step));
  }

  alsoStale(stale: readonly Step[]): Step[] {
    const { steps } = this.driver.plan;
    if (!this.#isReusable()) return steps;
    const held = new Set(this.#held);
    const obsolete = new Set(stale);
    // The default architecture is the one analysed last, so an entity's later ones follow an earlier one.
    const entities = new Set<string>();
    for (const step of steps) {
      const implemented = step.units.flatMap((unit) =>
        unit.kind === 'architecture' ? [`${step.library}.${unit.primary}`] : [],
      );
      const follows =
        step.after.some((earlier) => obsolete.has(earlier)) || implemented.some((name) => entities.has(name));
      if (follows || !held.has(describe(step))) obsolete.add(step);
      if (obsolete.has(step)) for (const name of implemented) entities.add(name);
    }
    return [...obsolete];
  }

  *passes(stale: readonly Step[]): Iterable<Pass> {
    const { driver } = this;
    const { dryRun } = driver.context;
    if (!dryRun) {
      if (!this.#isReusable()) rmSync(this.#libraries, { recursive: true, force: true });
      mkdirSync(this.#libraries, { recursive: true });
      this.#ledger.remove(entry);
      this.#ledger.save();
      const ieee = path.join(this.#libraries, driver.indexName('ieee'));
      if (driver.ownIeee && !stamp(ieee)) {
        writeFileSync(ieee, driver.index('ieee', [], new Map()));
        driver.ownIeee.placeObjects(this.#libraries);
      }
      for (const step of driver.plan.steps) driver.staging.stage(step);
    }
    const folderFlags = driver.folderFlags(this.#libraries);
    let left = stale.length;
    yield {
      compiles: true,
      parallel: false,
      batches: usesGcov(driver.settings, driver.ghdl) ? stale.map((step) => [step]) : driver.batches(stale),
      run: async (batch) => {
        await this.#createLibraries(folderFlags);
        return driver.analyse('-a', batch, folderFlags, () => {
          left -= batch.length;
          return new Map(batch.map((step) => [step, '']));
        });
      },
    };
    if (left > 0) return;
    this.#ledger.add(entry, {}, this.#files(), driver.plan.steps.map(describe));
    this.#ledger.save();
  }

  /** A `library` clause needs its library to exist, even before anything is in it. */
  async #createLibraries(folderFlags: string[]): Promise<void> {
    const { driver } = this;
    if (driver.plan.libraries.length < 2 || driver.context.dryRun) return;
    for (const library of driver.plan.libraries) {
      if (stamp(path.join(this.#libraries, driver.indexName(library)))) continue;
      await driver.call(['-i', `--std=${driver.settings.std}`, ...folderFlags, `--work=${library}`]);
    }
  }

  prepareToLink(): Promise<string[]> {
    return this.driver.buildForeignCode();
  }

  byHand(args: readonly string[], work: string): Command {
    return commandByHand(this.driver, this.driver.folderFlags(this.#libraries), args, work);
  }

  /** In a copy of the libraries, along with all that GHDL would then hold obsolete. */
  async #analyseCopy({ steps }: Hierarchy, folder: string, copy: Copy): Promise<Diagnostic[]> {
    const { driver } = this;
    if (!driver.context.dryRun) cpSync(this.#libraries, folder, { recursive: true, verbatimSymlinks: true });
    const obsolete = new Set([copy.step]);
    for (const step of steps) if (step.after.some((earlier) => obsolete.has(earlier))) obsolete.add(step);
    for (const step of obsolete) {
      const [std = '', ...flags] = driver.flags.analysis(step);
      const file = step === copy.step ? copy.name : driver.staging.stage(step);
      const { ok, messages } = await driver.call([
        '-a',
        std,
        ...driver.folderFlags(folder),
        ...flags,
        '-Wno-library',
        file,
      ]);
      if (!ok) return messages.map(({ diagnostic }) => diagnostic);
    }
    return [];
  }

  program(hierarchy: Hierarchy): Program {
    return new GhdlProgram(this.driver, hierarchy, {
      files: () => this.driver.staging.copies(hierarchy.steps),
      layOut: () => hierarchy.steps.forEach((step) => this.driver.staging.stage(step)),
      layOutWith: (folder, copy) => this.#analyseCopy(hierarchy, folder, copy),
      folderFor: () => this.#libraries,
    });
  }
}
