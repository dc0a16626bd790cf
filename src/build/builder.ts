// Brings one plan up to date: compiles the steps that are stale, then links the tops.
import path from 'node:path';
import {
  type Backend,
  type Hierarchy,
  type Plan,
  type Program,
  StartOver,
  type Step,
  type Workspace,
} from '../backends/common/backend.js';
import type { Settings } from '../config/settings.js';
import type { Context } from '../base/context.js';
import { type Diagnostic, isError } from '../base/diagnostic.js';
import { CrashError } from '../base/errors.js';
import type { Top } from '../model/graph/plan.js';
import { topName } from '../model/graph/top.js';
import type { Sources } from '../sources/sources.js';
import { hash } from '../base/hash.js';
import { inParallel } from '../base/pool.js';
import type { Built } from './build.js';
import { type Inputs, Ledger, usesChanged } from '../base/ledger.js';
import { withoutOthersWarnings } from './inspection.js';
import { ObjectCache } from './object-cache.js';
import { type OnFailed, type Schedule, Scheduler } from './scheduler.js';

export interface Job {
  settings: Settings;
  backend: Backend;
  plan: Plan;
  ledger: Ledger;
  keepGoing: boolean;
  sources: Sources;
}

function addOnce(list: string[], paths: Iterable<string>): void {
  const known = new Set(list);
  for (const file of new Set(paths)) if (!known.has(file)) list.push(file);
}

export class Builder {
  /** Files besides the sources that the programs were made from. */
  readonly inputs: string[] = [];
  readonly #workspace: Workspace;
  readonly #cache: ObjectCache | undefined;
  readonly #inputs = new Map<Step, Inputs>();
  /** Of every step that is up to date. */
  readonly #records = new Map<Step, string>();

  constructor(
    private readonly job: Job,
    private readonly context: Context,
  ) {
    this.#workspace = job.backend.open(job.plan, context);
    // What gcov needs besides an object is not in the cache.
    const cacheDir = job.settings.countsLines ? undefined : job.settings.cacheDir;
    if (cacheDir && this.#workspace.cacheable && !context.dryRun) this.#cache = new ObjectCache(cacheDir);
  }

  /** The simulator holds the results in libraries of its own, which another plan would overwrite. */
  get keepsOwnLibraries(): boolean {
    return !this.#workspace.cacheable;
  }

  /** What the ledger holds to be out of date. Nothing is compiled. */
  get staleSteps(): Step[] {
    const { plan, ledger } = this.job;
    return plan.steps.filter((step) => ledger.whyStale(step.id, this.#inputsOf(step), this.#productsOf(step)));
  }

  #inputsOf(step: Step): Inputs {
    let inputs = this.#inputs.get(step);
    if (!inputs) {
      const flags = this.#workspace.recipe(step);
      inputs = { tool: this.job.backend.identity, flags, text: step.file.hash, uses: step.fingerprint };
      this.#inputs.set(step, inputs);
    }
    return inputs;
  }

  #productsOf(step: Step): string[] {
    const object = this.#workspace.objectFile(step);
    return object ? [object] : [];
  }

  #finish(step: Step, record: string): void {
    this.#records.set(step, record);
    if (!this.context.dryRun) this.job.ledger.add(step.id, this.#inputsOf(step), this.#productsOf(step), record);
  }

  /** In analysis order. */
  #findStale(steps: Step[]): Step[] {
    const { ledger } = this.job;
    const stale = new Map<Step, string>();
    for (const step of steps) {
      const reason = ledger.whyStale(step.id, this.#inputsOf(step), this.#productsOf(step));
      if (reason) stale.set(step, reason);
    }
    for (const step of this.#workspace.alsoStale?.([...stale.keys()]) ?? []) {
      if (!stale.has(step)) stale.set(step, 'the simulator keeps its own libraries, and holds it obsolete');
    }
    if (this.context.options.explain) this.#explain(stale);
    for (const step of steps) if (!stale.has(step)) this.#records.set(step, ledger.recordOf(step.id));
    return steps.filter((step) => stale.has(step));
  }

  #explain(stale: Map<Step, string>): void {
    for (const [step, reason] of stale) {
      const causes = reason === usesChanged ? step.after.filter((earlier) => stale.has(earlier)) : [];
      const through = causes.length > 0 ? `, in ${causes.map(({ file }) => file.path).join(' or ')}` : '';
      this.context.emit({ type: 'stale', file: step.file.path, library: step.library, reason: reason + through });
    }
  }

  #restore(step: Step): boolean {
    const hit = this.#cache?.restore(this.#inputsOf(step), this.#workspace.objectFile(step));
    if (!hit) return false;
    this.context.report(hit.warnings);
    this.#finish(step, hit.record);
    return true;
  }

  /** Settles for a draft of each stale step that the cache does not have. Gives the files that it did have. */
  #useDrafts(steps: Step[]): string[] {
    const { job } = this;
    const restored: string[] = [];
    let drafts = false;
    for (const step of steps) {
      const wanted = this.#inputsOf(step);
      if (!job.ledger.whyStale(step.id, wanted, this.#productsOf(step))) continue;
      this.#workspace.draft?.(step);
      if (this.#workspace.recipe(step) === wanted.flags) continue;
      if (this.#restore(step)) restored.push(step.file.path);
      else drafts = this.#inputs.delete(step);
    }
    if (!drafts) return restored;
    this.context.options.onDrafts?.(async (context) => {
      const ledger = Ledger.open(path.dirname(job.ledger.file));
      const report: OnFailed = (_step, diagnostics) => {
        context.report(diagnostics);
        return job.keepGoing;
      };
      await new Builder({ ...job, ledger }, context).compile(report).finally(() => ledger.save());
    });
    return restored;
  }

  #startOverIfSaved(): void {
    if (this.job.plan.steps.some(({ file }) => this.job.sources.isStale(file))) throw new StartOver();
  }

  async compile(onFailed: OnFailed): Promise<void> {
    const { job, context } = this;
    const steps = job.plan.steps.filter((step) => !step.broken);
    const stale = new Set<Step>();
    await this.#workspace.prepare?.();
    const restored = context.options.onDrafts ? this.#useDrafts(steps) : [];
    for (const step of this.#findStale(steps)) {
      if (this.#restore(step)) restored.push(step.file.path);
      else stale.add(step);
    }
    addOnce(context.result.cached, restored);
    if (stale.size === 0) return;

    const worthTelling = withoutOthersWarnings(job.plan);
    const onPassed: Schedule['onPassed'] = (outcome, batch, { compiles }) => {
      if (!compiles) return;
      const diagnostics = worthTelling(outcome.diagnostics);
      context.report(diagnostics);
      for (const step of batch) {
        const record = outcome.records.get(step) ?? '';
        this.#finish(step, record);
        const warnings = diagnostics.filter(({ file }) => file === step.file.path);
        this.#cache?.store(this.#inputsOf(step), this.#workspace.objectFile(step), { record, warnings });
      }
    };
    const { jobs } = job.settings;
    const onFailure = () => this.#startOverIfSaved();
    const scheduler = new Scheduler(
      {
        steps,
        stale,
        jobs,
        keepGoing: job.keepGoing,
        onPassed,
        onFailure,
        onFailed: (step, diagnostics) => onFailed(step, worthTelling(diagnostics)),
      },
      context,
    );
    try {
      await scheduler.run(this.#workspace.passes([...stale], new Map(this.#records)));
    } finally {
      this.#cache?.finish();
      const compiled = context.dryRun ? [] : [...stale].filter((step) => this.#records.has(step));
      addOnce(
        context.result.compiled,
        compiled.map((step) => step.file.path),
      );
    }
  }

  /** Links each top whose steps are all built, and with `generics` elaborates it in full. Gives the tops that can be run. */
  async link(generics?: (top: Top) => Record<string, string> | undefined): Promise<Map<Hierarchy, Program>> {
    const { plan, settings, backend } = this.job;
    const programs = new Map<Hierarchy, Program>();
    const ready = plan.hierarchies.filter(
      ({ broken, steps }) => !broken && steps.every((step) => this.#records.has(step)),
    );
    const errors = () => this.context.result.diagnostics.filter(isError).length;
    const errorsBefore = errors();
    // With no tops, everything is wanted.
    if (ready.length > 0 || plan.hierarchies.length === 0)
      this.inputs.push(...((await this.#workspace.prepareToLink?.()) ?? []));
    if (errors() > errorsBefore) return programs;
    await inParallel(ready, settings.jobs, async (hierarchy) => {
      const program = this.#workspace.program(hierarchy, this.#records);
      const subject = topName(hierarchy.top);
      const uses = hash(hierarchy.steps.map((step) => step.fingerprint + this.#inputsOf(step).flags).join());
      const inputs = { tool: backend.identity, flags: program.recipe, text: '', uses };
      const announce = (action: 'link' | 'elaborate') =>
        this.context.emit({
          type: 'progress',
          action,
          subject,
          index: ready.indexOf(hierarchy) + 1,
          total: ready.length,
        });
      const linked = await this.#make(`link ${subject}${hierarchy.variant ?? ''}`, inputs, program, () => {
        if (program.links) announce('link');
        return program.link();
      });
      const values = generics?.(hierarchy.top);
      const elaborate = (given: Record<string, string>) =>
        this.#make(`elaborate ${subject}`, { ...inputs, text: JSON.stringify(given) }, program, () => {
          announce('elaborate');
          return program.elaborate(given);
        });
      if (linked && (!values || (await elaborate(values)))) programs.set(hierarchy, program);
    });
    return programs;
  }

  get byHand(): Built['byHand'] {
    const command = this.#workspace.byHand?.bind(this.#workspace);
    return command && ((args, work) => command(args, work, this.#records));
  }

  products(programs: Iterable<Program>): string[] | undefined {
    if (!this.#workspace.cacheable || this.inputs.length > 0) return undefined;
    const objects = this.job.plan.steps.flatMap((step) => this.#productsOf(step));
    return [this.job.ledger.file, ...objects, ...[...programs].flatMap((program) => program.products)];
  }

  /** Does `work` unless it has already succeeded with these inputs. */
  async #make(id: string, inputs: Inputs, program: Program, work: () => Promise<Diagnostic[]>): Promise<boolean> {
    if (!this.job.ledger.whyStale(id, inputs, program.products)) return true;
    const diagnostics = await work().catch((error: unknown) => {
      if (!(error instanceof CrashError && this.job.keepGoing)) throw error;
      return [error.diagnostic];
    });
    const ok = !diagnostics.some(isError);
    if (!ok) this.#startOverIfSaved();
    else if (!this.context.dryRun) this.job.ledger.add(id, inputs, program.products);
    this.context.report(diagnostics);
    return ok;
  }
}
