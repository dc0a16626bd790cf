// `--backend auto`: for each top, the installed simulator and optimisation that should finish first.
import { readdirSync } from 'node:fs';
import type { Backend, Hierarchy, Plan, Step } from '../../backends/common/backend.js';
import type { Candidate, RunNeeds } from '../../backends/common/simulator.js';
import { isInstalled, simulators } from '../../backends/registry.js';
import type { Context } from '../../base/context.js';
import { HdlxError } from '../../base/errors.js';
import { stamp } from '../../base/files.js';
import { append } from '../../base/graph-algorithms.js';
import { hash } from '../../base/hash.js';
import type { Settings } from '../../config/settings.js';
import type { Top } from '../../model/graph/plan.js';
import { topName } from '../../model/graph/top.js';
import { assign, type Costs } from './assign.js';
import { type Run, Timings } from './timings.js';

/** With no tops, the whole plan is one job that nothing runs. */
type Job = Pick<Hierarchy, 'steps'> & { top?: Top };

/** Gives the same backend for the same settings. Even in a dry run, it has to be installed. */
export type FindBackend = (settings: Settings) => Promise<Backend>;

/** The steps of a plan that a backend would have to compile. */
export type FindStale = (settings: Settings, backend: Backend) => Step[];

export interface Choice {
  settings: Settings;
  backend: Backend;
  tops: Top[];
  /** Call it when the tops are built. */
  onBuilt: (seconds: number) => void;
}

/** Of a top that has not run yet: enough to prefer the quicker of two simulators that build alike. */
const guessedWork = 0.5;

const megabytes = (steps: readonly Step[]) =>
  steps.flatMap(({ units }) => units).reduce((sum, { start, end }) => sum + end - start, 0) / 1e6;

class Option implements Costs<Job, string> {
  /** Once it has been found. */
  backend: Backend | undefined;
  #stale: Set<string>;

  /** Until `find`, `stale` is a hope: nothing, if the simulator has built here before. */
  constructor(
    readonly candidate: Candidate,
    readonly settings: Settings,
    private readonly timings: Timings,
    private readonly needs: RunNeeds | undefined,
    stale: readonly Step[],
  ) {
    this.#stale = new Set(stale.map(({ id }) => id));
  }

  /** False when it is not installed, or lacks something that the project needs. */
  async find(findBackend: FindBackend, findStale: FindStale): Promise<boolean> {
    try {
      this.backend = await findBackend(this.settings);
      this.#stale = new Set(findStale(this.settings, this.backend).map(({ id }) => id));
      return true;
    } catch (error) {
      if (error instanceof HdlxError) return false;
      throw error;
    }
  }

  toBuild({ steps }: Job, factor = this.timings.buildFactor(this.candidate)): Map<string, number> {
    const { perFile, perMegabyte, inParallel } = this.candidate.build;
    const stale = steps.filter(({ id }) => this.#stale.has(id));
    const share = factor / (inParallel ? Math.min(this.settings.jobs, stale.length) : 1);
    return new Map(stale.map((step) => [step.id, share * (perFile + perMegabyte * megabytes([step]))]));
  }

  isBuilt({ steps }: Job): boolean {
    return !steps.some(({ id }) => this.#stale.has(id));
  }

  secondsToStart({ steps }: Job): number {
    return this.candidate.start.perRun + this.candidate.start.perMegabyte * megabytes(steps);
  }

  /** A top that is run again and again unchanged will likely be so as often again, and is then worth a longer build. */
  toRun(job: Job): number {
    const { candidate, needs } = this;
    const link = job.top && !this.isBuilt(job) ? candidate.build.perTop : 0;
    if (!job.top || !needs) return link;
    const known = this.timings.expected(topName(job.top), candidate, needs.stopTime);
    const { seconds = guessedWork * candidate.slowness, runs = 1, repeats = 0 } = known ?? {};
    return link + (1 + repeats) * (seconds + runs * this.secondsToStart(job));
  }
}

export class Chooser {
  readonly #timings: Timings;
  #assigned = new Map<Job, Option>();

  /** Without `needs`, nothing will be run. */
  constructor(
    private readonly settings: Settings,
    private readonly needs: RunNeeds | undefined,
    private readonly findBackend: FindBackend,
    private readonly context: Context,
  ) {
    this.#timings = new Timings(settings.buildDir);
  }

  #settingsFor({ backend, optimize }: Candidate): Settings {
    return { ...this.settings, backend, optimize: this.settings.optimize ?? optimize };
  }

  /** Has the likeliest simulator tell its version while the sources are read. */
  prepare(): void {
    const firsts = simulators
      .filter(isInstalled)
      .flatMap((each) => each.candidates?.(this.settings, this.needs)[0] ?? []);
    const [likeliest] = firsts.sort((a, b) => a.slowness - b.slowness);
    if (likeliest) void this.findBackend(this.#settingsFor(likeliest));
  }

  #options(plan: Plan): Option[] {
    const { settings, needs } = this;
    const folders = stamp(settings.buildDir) ? readdirSync(settings.buildDir) : [];
    return simulators
      .flatMap((simulator) => simulator.candidates?.(settings, needs, plan) ?? [])
      .filter(({ optimize }) => !optimize || optimize === (settings.optimize ?? optimize))
      .map((candidate) => {
        const hasBuilt = folders.some((name) => name.startsWith(`${candidate.backend}-`));
        return new Option(candidate, this.#settingsFor(candidate), this.#timings, needs, hasBuilt ? [] : plan.steps);
      });
  }

  /** Looks only for the simulators that would win, since asking each costs a process. Gives how many may still do. */
  async #assign(plan: Plan, findStale: FindStale): Promise<number> {
    const options = new Set(this.#options(plan));
    while (options.size > 0) {
      this.#assigned = assign<Job, string, Option>(plan.hierarchies.length > 0 ? plan.hierarchies : [plan], [
        ...options,
      ]);
      const unknown = [...this.#assigned.values()].find(({ backend }) => !backend);
      if (!unknown) return options.size;
      if (!(await unknown.find(this.findBackend, findStale))) options.delete(unknown);
    }
    this.#assigned.clear();
    return 0;
  }

  #reason(option: Option, jobs: readonly Job[], others: number): string {
    if (others === 0) return 'nothing else that is installed will do';
    if (!this.needs) return 'it should build soonest';
    const known = jobs.map(
      ({ top }) => top && this.#timings.expected(topName(top), option.candidate, this.needs?.stopTime),
    );
    const built = jobs.every((job) => option.isBuilt(job)) ? ', and it is built' : '';
    if (known.every((each) => !each)) return `it should be quickest for a first run of this size${built}`;
    const seconds = known.reduce((sum, each) => sum + (each?.seconds ?? 0), 0);
    return `by earlier runs, it should simulate for about ${Number(Math.max(seconds, 0.1).toPrecision(2))} s${built}`;
  }

  /** Tells each choice as an event. Empty when none will do, which leaves it to the default simulator to say why. */
  async choose(plan: Plan, findStale: FindStale): Promise<Choice[]> {
    const left = await this.#assign(plan, findStale);
    const groups = new Map<Option, Job[]>();
    for (const [job, option] of this.#assigned) append(groups, option, job);
    return [...groups].flatMap(([option, jobs]) => {
      const { candidate, settings, backend } = option;
      if (!backend) return [];
      const tops = jobs.flatMap(({ top }) => top ?? []);
      const { optimize } = candidate;
      const title = optimize ? `${backend.title} with --optimize ${optimize}` : backend.title;
      const reason = this.#reason(option, jobs, left - 1);
      this.context.emit({
        type: 'chosen',
        backend: candidate.backend,
        optimize,
        title,
        tops: tops.map(topName),
        reason,
      });
      const pieces = new Map(jobs.flatMap((job) => [...option.toBuild(job, 1)]));
      const estimate = [...pieces.values()].reduce((sum, seconds) => sum + seconds, 0);
      const onBuilt = (seconds: number) => {
        const { ok, cached } = this.context.result;
        const compiling = Math.max(seconds - tops.length * candidate.build.perTop, seconds / 4);
        // A watch's drafts, and objects from the cache, say nothing of a real build.
        if (ok && cached.length === 0 && !this.context.options.onDrafts)
          this.#timings.noteBuild(candidate, compiling, estimate);
      };
      return { settings, backend, tops, onBuilt };
    });
  }

  /** `runs` are by the name of the top. */
  noteRuns(runs: ReadonlyMap<string, Run[]>): void {
    // Counting lines slows a run.
    for (const [job, option] of this.settings.countsLines ? [] : this.#assigned) {
      const name = job.top ? topName(job.top) : '';
      const start = option.secondsToStart(job);
      const own = runs.get(name)?.map((run) => ({ ...run, seconds: Math.max(run.seconds - start, run.seconds / 4) }));
      const sources = hash(job.steps.map(({ fingerprint }) => fingerprint).join());
      if (own) this.#timings.noteRuns(name, option.candidate, own, { sources, wasBuilt: option.isBuilt(job) });
    }
    this.#timings.save();
  }
}
