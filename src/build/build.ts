// One build from start to end: read the sources, plan, compile, link.
import { type Backend, type Hierarchy, type Plan, type Program, StartOver } from '../backends/common/backend.js';
import type { RunNeeds } from '../backends/common/simulator.js';
import { selectBackend } from '../backends/registry.js';
import type { Context } from '../base/context.js';
import { DesignError } from '../base/errors.js';
import { hash } from '../base/hash.js';
import { Ledger } from '../base/ledger.js';
import type { Settings } from '../config/settings.js';
import { withParts } from '../model/graph/merge.js';
import type { Top } from '../model/graph/plan.js';
import type { Project, ReadOptions, Snapshot } from './project.js';
import { atOriginalPlaces } from '../model/plugin/origin.js';
import type { Command } from '../base/process.js';
import type { Choice, Chooser, FindBackend } from './auto/choose.js';
import { Builder } from './builder.js';
import { type Analyse, runPlan } from './dialects.js';
import { inspect } from './inspection.js';
import { exclusively } from './exclusive.js';
import { planFor, type TopChooser } from './planning.js';
import { Receipt } from './receipt.js';

export interface BuildRequest extends ReadOptions {
  /** Without it, every file is analysed and nothing is linked. */
  tops?: TopChooser;
  /** Elaborates in full each top for which this gives the generics. */
  generics?: (top: Top, snapshot: Snapshot) => Record<string, string> | undefined;
  /** After an error, go on with whatever does not depend on it. */
  keepGoing?: boolean;
  /** For `--backend auto`. Without it, nothing will be run. */
  needs?: RunNeeds;
  /** Called before the simulator is given each part of the plan. */
  onAnalysis?: () => void;
  /** Gives the plan that is built instead, such as one with changed copies of some files. */
  adapt?: (plan: Plan, snapshot: Snapshot, backend: Backend) => Plan;
}

export interface Built {
  snapshot: Snapshot;
  plan: Plan;
  /** Under `--backend auto`, all those that were taken. */
  backend: Pick<Backend, 'title' | 'identity'>;
  /** Under `--backend auto`: the backend of the first top, and where to tell how long the runs took. */
  auto?: { backend: Settings['backend']; chooser: Chooser };
  /** The tops that can be run. */
  programs: Map<Hierarchy, Program>;
  /** The files that make up the result; undefined when only the simulator knows them. */
  products?: string[];
  /** The simulator's command line for the user's own `args`, with the libraries as built. */
  byHand?: (args: readonly string[], work: string) => Command;
}

const mostAttempts = 6;

class Build {
  readonly #started = performance.now();
  /** There are several for another standard, for one part of the plan, and under `--backend auto`. */
  readonly #backends = new Map<string, Promise<Backend>>();
  readonly #chooser: Promise<Chooser> | undefined;

  constructor(
    private readonly project: Project,
    private readonly request: BuildRequest,
    private readonly context: Context,
  ) {
    // The simulator answers while the sources are read.
    if (project.settings.choosesBackend) this.#chooser = this.#startChooser();
    else void this.backend;
  }

  async #startChooser(): Promise<Chooser> {
    const { Chooser } = await import('./auto/choose.js');
    const chooser = new Chooser(this.project.settings, this.request.needs, this.#findInstalled, this.context);
    chooser.prepare();
    return chooser;
  }

  get backend(): Promise<Backend> {
    return this.#backendFor(this.project.settings);
  }

  readonly #findInstalled: FindBackend = (settings) => this.#backendFor(settings, false);

  #backendFor(settings: Settings, mayBeAbsent = this.context.dryRun): Promise<Backend> {
    const { backend: name, optimize, std, variant, foreign } = settings;
    const key = [name, optimize, std, variant, foreign?.library].join();
    let backend = this.#backends.get(key);
    if (!backend) {
      this.#backends.set(key, (backend = selectBackend(settings, mayBeAbsent)));
      // A failure waits until it is needed.
      backend.catch(() => {});
    }
    return backend;
  }

  async #builderFor(plan: Plan, settings: Settings, isAlone: boolean, ledgers: Map<string, Ledger>): Promise<Builder> {
    const backend = await this.#backendFor(settings);
    const ledger = ledgers.get(backend.folder) ?? Ledger.open(backend.folder);
    ledgers.set(backend.folder, ledger);
    const job = { settings, backend, plan, ledger, keepGoing: this.request.keepGoing ?? false };
    const builder = new Builder({ ...job, sources: this.project.sources }, this.context);
    if (isAlone || !builder.keepsOwnLibraries) return builder;
    const variant = `-${hash(plan.steps.at(-1)?.id ?? '').slice(0, 8)}`;
    return this.#builderFor(plan, { ...settings, variant }, true, ledgers);
  }

  readonly #check: Analyse = async (plan, settings, onFailed) => {
    const inspector = await (await this.#backendFor(settings)).inspect(plan, this.context);
    await inspect(inspector, { plan, jobs: settings.jobs, onFailed, isSilent: true }, this.context);
    return () => Promise.resolve(plan);
  };

  async #choose(plan: Plan, willBuild: boolean): Promise<Pick<Built, 'auto'> & { choices: Choice[] }> {
    const { project, context } = this;
    const { settings, sources } = project;
    const chooser = willBuild ? await this.#chooser : undefined;
    const chosen = await chooser?.choose(plan, (own, backend) => {
      const job = { settings: own, backend, plan, ledger: Ledger.open(backend.folder), keepGoing: false, sources };
      return new Builder(job, context).staleSteps;
    });
    let choices = chosen?.[0] ? chosen : [{ settings, backend: await this.backend, tops: [], onBuilt: () => {} }];
    if (willBuild && plan.hierarchies.length > 0 && plan.steps.some(({ file }) => file.scan.foreignCalls)) {
      const { ForeignTops } = await import('./foreign-tops.js');
      choices = await new ForeignTops(project, this.request.needs?.args ?? [], this.#findInstalled, context).split(
        choices,
        plan,
      );
    }
    return { choices, auto: chooser && chosen?.[0] && { backend: chosen[0].settings.backend, chooser } };
  }

  async #attempt(snapshot: Snapshot): Promise<Built> {
    const { context } = this;
    const { tops, generics, keepGoing = false } = this.request;
    const plan = planFor(snapshot, tops, context);
    const canGoOn = () => context.result.ok || keepGoing;
    const { auto, choices } = await this.#choose(plan, canGoOn());
    const all = (name: 'title' | 'identity') => [...new Set(choices.map(({ backend }) => backend[name]))].join(' and ');
    const built: Built = {
      snapshot,
      plan,
      backend: { title: all('title'), identity: all('identity') },
      auto,
      programs: new Map(),
    };
    if (!canGoOn()) return built;

    const ledgers = new Map<string, Ledger>();
    const sharesFolder = new Set(choices.map(({ backend }) => backend.folder)).size < choices.length;
    const isAlone = (plan.parts?.length ?? 1) === 1 && !sharesFolder;
    const products: (string[] | undefined)[] = [];
    const analyse: Analyse = async (planned, settings, onFailed) => {
      const part = this.request.adapt?.(planned, snapshot, await this.#backendFor(settings)) ?? planned;
      const builder = await this.#builderFor(part, settings, isAlone, ledgers);
      this.request.onAnalysis?.();
      await builder.compile(onFailed);
      return async () => {
        const programs = await builder.link(generics && ((top) => generics(top, snapshot)));
        for (const [hierarchy, program] of programs) built.programs.set(hierarchy, program);
        snapshot.inputs.push(...builder.inputs);
        products.push(builder.products(programs.values()));
        built.byHand ??= builder.byHand;
        return part;
      };
    };
    try {
      const parts: Plan[] = [];
      for (const { settings, backend, tops: own, onBuilt } of choices) {
        const started = performance.now();
        const job = { settings, backend, snapshot, keepGoing, analyse, check: this.#check };
        parts.push(await runPlan(choices.length > 1 ? snapshot.design.plan(own) : plan, job, context));
        onBuilt((performance.now() - started) / 1000);
      }
      built.plan = (parts.length === 1 && parts[0]) || withParts(parts);
    } finally {
      for (const ledger of ledgers.values()) ledger.save();
    }
    // A receipt is for the default backend alone.
    const isPlain = choices.every(({ settings }) => settings === this.project.settings);
    if (isPlain && products.every((some) => some !== undefined)) built.products = [...new Set(products.flat())];
    return built;
  }

  async run(first: Snapshot): Promise<Built> {
    for (let tries = 0; tries < mostAttempts; tries++) {
      try {
        return await this.#attempt(
          tries === 0 ? first : await this.project.read(this.context, { named: this.request.named }),
        );
      } catch (error) {
        if (!(error instanceof StartOver)) throw error;
      }
    }
    throw new DesignError('sources keep changing while they are compiled', { hint: 'build again once they are saved' });
  }

  reportSuccess(files: number, title: string): void {
    const { ok, compiled, cached } = this.context.result;
    if (!ok || this.context.dryRun) return;
    const seconds = Math.round(performance.now() - this.#started) / 1000;
    this.context.emit({
      type: 'built',
      backend: title,
      files,
      compiled: compiled.length,
      cached: cached.length,
      seconds,
    });
  }
}

function fileCount({ steps }: Plan): number {
  return new Set(steps.map((step) => step.file)).size;
}

/** Errors in the design are reported through `context`, and leave the tops that they touch out of `programs`. */
export async function runBuild(project: Project, request: BuildRequest, context: Context): Promise<Built> {
  const build = new Build(project, request, context);
  const built = await exclusively(project, context, async () => build.run(await project.read(context, request)));
  build.reportSuccess(fileCount(built.plan), built.backend.title);
  return built;
}

/** For a caller that needs no plan, and whose `named` are its tops: quicker when there is nothing to do. */
export async function bringUpToDate(project: Project, request: BuildRequest, context: Context): Promise<void> {
  const build = new Build(project, request, context);
  const { files, title } = await exclusively(project, context, async () => {
    const first = await project.read(context, request);
    // A missing simulator is reported by the build, after what is wrong with the request.
    const backend = project.settings.choosesBackend ? undefined : await build.backend.catch(() => undefined);
    const receiptFor = (snapshot: Snapshot) =>
      backend && new Receipt(project.settings, backend, snapshot, request.named ?? []);
    const receipt = receiptFor(first);
    const last = receipt?.check();
    if (backend && last) {
      for (const guess of last.guesses) context.emit({ type: 'guess', ...guess });
      context.report(atOriginalPlaces(last.warnings, first.files));
      return { files: last.files, title: backend.title };
    }
    const { snapshot, plan, products, backend: used } = await build.run(first);
    if (products && context.result.ok && !context.dryRun) {
      (snapshot === first ? receipt : receiptFor(snapshot))?.save({
        files: fileCount(plan),
        warnings: plan.diagnostics,
        guesses: plan.guesses,
        products,
      });
    }
    return { files: fileCount(plan), title: used.title };
  });
  build.reportSuccess(files, title);
}
