// Compiles with gvhdl. An object depends on sources alone, so all files go at once, each in its library's folder.
import { readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import type { Diagnostic } from '../../diagnostic.js';
import { originalPlace } from '../../sources/origin.js';
import { readIfPresent } from '../../support/files.js';
import { hash } from '../../support/hash.js';
import {
  type Hierarchy,
  type Outcome,
  type Pass,
  type Program,
  StartOver,
  type Step,
  type Workspace,
} from '../backend.js';
import type { Gvhdl } from './gvhdl.js';
import { FreehdlProgram } from './program.js';
import { findLacks } from './unsupported.js';

function lacksOf(root: string, { file, units }: Step): Diagnostic[] {
  const text = readIfPresent(path.resolve(root, file.readPath))?.toString('latin1') ?? '';
  const isWhole = units.length === file.scan.units.length;
  return findLacks(text)
    .filter(({ offset }) => isWhole || units.some(({ start, end }) => offset >= start && offset < end))
    .map(({ line, column, construct }) => ({
      severity: 'error',
      ...originalPlace(file, line, column),
      message: `FreeHDL does not support ${construct}`,
      hint: 'do without, or simulate with GHDL',
    }));
}

/** Names all that FreeHDL lacks in `steps`, before anything is compiled. */
export function supportPass(root: string, steps: readonly Step[]): Pass {
  const lacks = new Map(steps.map((step) => [step, lacksOf(root, step)]));
  return {
    compiles: false,
    parallel: false,
    batches: [[...steps]],
    run: (batch) => {
      const culprit = batch.find((step) => lacks.get(step)?.length);
      const diagnostics = batch.flatMap((step) => lacks.get(step) ?? []);
      return Promise.resolve(
        culprit ? { ok: false, culprit, diagnostics } : { ok: true, notes: new Map(), diagnostics },
      );
    },
  };
}

export class FreehdlWorkspace implements Workspace {
  readonly cacheable = true;
  /** By entity name: the entities and architectures that an instance of that name could be bound to. */
  readonly #bindable = new Map<string, string>();

  constructor(private readonly gvhdl: Gvhdl) {
    for (const { library, units } of gvhdl.plan.steps) {
      for (const { kind, name, primary = name, hash: interfaceHash } of units) {
        if (kind !== 'entity' && kind !== 'architecture') continue;
        this.#bindable.set(
          primary,
          `${this.#bindable.get(primary) ?? ''} ${library}.${kind === 'entity' ? interfaceHash : name}`,
        );
      }
    }
  }

  /** Unlike GHDL, FreeHDL binds instances while it compiles the architecture that holds them. */
  recipe(step: Step): string {
    const targets = step.units.flatMap(({ instances = [] }) =>
      instances.map((instance) => (instance.binding ?? instance).path.at(-1) ?? ''),
    );
    const bindings = hash(targets.map((name) => this.#bindable.get(name)).join());
    return [this.gvhdl.staging.nameOf(step), bindings, ...this.gvhdl.flags(step.library)].join('\0');
  }

  objectFile(step: Step): string {
    return path.join(this.gvhdl.libraryFolder(step.library), `${path.parse(this.gvhdl.staging.nameOf(step)).name}.o`);
  }

  *passes(stale: readonly Step[]): Iterable<Pass> {
    yield supportPass(this.gvhdl.settings.root, stale);
    this.gvhdl.writeMaps();
    yield {
      compiles: true,
      parallel: true,
      batches: stale.map((step) => [step]),
      run: ([step]) => this.#compile(step as Step),
    };
  }

  async #compile(step: Step): Promise<Outcome> {
    const { gvhdl } = this;
    const cwd = gvhdl.libraryFolder(step.library);
    const source = gvhdl.from(cwd, gvhdl.staging.stage(step));
    const object = this.objectFile(step);
    if (!gvhdl.context.dryRun) rmSync(object, { force: true });
    const args = ['-c', ...gvhdl.searchFlags(cwd, step.library), ...gvhdl.flags(step.library), source];
    const { ok, diagnostics } = await gvhdl.call(args, cwd, object);
    if (!ok) return { ok, diagnostics, culprit: step };
    if (!gvhdl.context.dryRun) this.#checkUnchanged(step);
    return { ok, diagnostics, notes: new Map([[step, '']]) };
  }

  /** FreeHDL keeps no checksums, so a save during the compile has to be looked for. */
  #checkUnchanged(compiled: Step): void {
    const read = new Set([compiled]);
    for (const { file, after } of read) {
      if (hash(readFileSync(path.resolve(this.gvhdl.settings.root, file.readPath))) !== file.hash)
        throw new StartOver();
      for (const earlier of after) read.add(earlier);
    }
  }

  program(hierarchy: Hierarchy): Program {
    return new FreehdlProgram(this.gvhdl, hierarchy, (step) => this.objectFile(step));
  }
}
