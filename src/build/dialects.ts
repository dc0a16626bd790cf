// Takes a plan through the simulator. With no `std` given, what is refused as strict VHDL-2008 gets relaxed rules, or
// else is planned again as VHDL-93, and only for the tops that need it.
import type { Backend, Plan, Step } from '../backends/common/backend.js';
import type { CureFinder } from '../backends/common/simulator.js';
import { simulatorOf } from '../backends/registry.js';
import type { Context } from '../base/context.js';
import { type Diagnostic, isError } from '../base/diagnostic.js';
import type { Guess } from '../base/events.js';
import { leadingTo, reach } from '../base/graph-algorithms.js';
import { hash } from '../base/hash.js';
import type { Settings } from '../config/settings.js';
import { withParts } from '../model/graph/merge.js';
import { topName } from '../model/graph/top.js';
import { atOriginalPlaces } from '../model/plugin/origin.js';
import type { Snapshot } from './project.js';
import { type Refusal, Refusals, standardGuess } from './refusals.js';
import type { OnFailed } from './scheduler.js';

/** Analyses one part of a plan, and gives the work that is left once that analysis is final, which gives the part as built. */
export type Analyse = (part: Plan, settings: Settings, onFailed: OnFailed) => Promise<() => Promise<Plan>>;

export interface Job {
  settings: Settings;
  backend: Backend;
  snapshot: Snapshot;
  keepGoing: boolean;
  analyse: Analyse;
  /** Quicker than `analyse`, since it makes no code. */
  check?: Analyse;
}

type Failures = Map<Step, Diagnostic[]>;

const olderStandard = '93c';

const partsOf = (plan: Plan) => plan.parts ?? [plan];
const withUsers = (some: readonly Step[], { steps }: Plan) => leadingTo(some, steps, ({ after }) => after);

/** The step of `plan` that an error is in. The culprit may only use it, or be a copy that was made for a test. */
function stepOf(culprit: Step, diagnostics: Diagnostic[], { steps }: Plan): Step {
  const isLike = ({ library, file, units }: Step) =>
    library === culprit.library &&
    file.path === culprit.file.path &&
    units[0]?.from.line === culprit.units[0]?.from.line;
  const own = steps.find(({ id }) => id === culprit.id) ?? steps.find(isLike) ?? culprit;
  const file = diagnostics.find(isError)?.file;
  return [...reach([own], ({ after }) => after)].find((step) => step.file.path === file) ?? own;
}

function relaxing(plan: Plan, refused: readonly Step[]): Plan {
  if (refused.length === 0) return plan;
  const relaxed = withUsers(refused, plan);
  const copies = new Map<Step, Step>();
  const copied = (steps: Step[]) => steps.map((step) => copies.get(step) ?? step);
  for (const step of plan.steps) {
    if (relaxed.has(step)) copies.set(step, { ...step, after: copied(step.after), relaxed: true });
  }
  const hierarchies = plan.hierarchies.map((hierarchy) => ({ ...hierarchy, steps: copied(hierarchy.steps) }));
  return { ...plan, steps: copied(plan.steps), hierarchies };
}

/** Less the tops that hold one of `refused`, or with no tops, less those steps and their users. */
function without(plan: Plan, refused: readonly Step[]): Plan {
  if (refused.length === 0) return plan;
  const gone = withUsers(refused, plan);
  const hierarchies = plan.hierarchies.filter(({ steps }) => !steps.some((step) => gone.has(step)));
  const needed = new Set(plan.hierarchies.length > 0 ? hierarchies.flatMap(({ steps }) => steps) : plan.steps);
  return { ...plan, steps: plan.steps.filter((step) => needed.has(step) && !gone.has(step)), hierarchies };
}

/** A top, or with no tops a step, that is to be tried as VHDL-93, and the refused step that is the reason. */
interface Retry {
  cause: Step;
  older: NonNullable<Refusal['older']>;
  top?: Plan['hierarchies'][number]['top'];
  step?: Step;
}

interface Outcome extends Retry {
  /** What went wrong in the steps of a retry. */
  fault: Diagnostic[] | undefined;
  /** The step that was refused has not failed again. */
  isCured: boolean;
}

/** For a file that VHDL-93 would take, in a hierarchy that it does not. */
function withConflict(refusal: Diagnostic[], fault: Diagnostic[]): Diagnostic[] {
  const [first, ...rest] = refusal;
  const other = fault.find(isError);
  if (!first || !other) return refusal;
  const { file, line, column } = other;
  const note = { file, line, column, message: `VHDL-93 takes that file, but not this one: ${other.message}` };
  const hint = 'one hierarchy needs one standard: change one of the two files to suit the other';
  return [{ ...first, related: [...(first.related ?? []), note], hint }, ...rest];
}

class Dialects {
  readonly #done: Plan[] = [];
  readonly #retries: Retry[] = [];
  /** By their message. */
  readonly #guesses = new Map<string, Guess>();

  constructor(
    private readonly job: Job,
    private readonly refusals: Refusals,
    private readonly cureFinder: (() => Promise<CureFinder>) | undefined,
    private readonly context: Context,
  ) {}

  get #isOver(): boolean {
    return !this.context.result.ok && !this.job.keepGoing;
  }

  #report(diagnostics: Diagnostic[]): void {
    this.context.report(diagnostics);
    this.context.fail();
  }

  #tell(guess: Guess | undefined): void {
    if (!guess || this.#guesses.has(guess.message)) return;
    this.#guesses.set(guess.message, guess);
    this.context.emit({ type: 'guess', ...guess });
  }

  async #diagnose(step: Step, diagnostics: Diagnostic[]): Promise<boolean> {
    const { root, libraries } = this.job.settings;
    if (!this.cureFinder || libraries?.some(({ name, noFlags }) => noFlags && name === step.library)) return false;
    const [{ diagnose }, cureFor] = await Promise.all([import('./diagnosis.js'), this.cureFinder()]);
    const news = diagnose(root, step, diagnostics, cureFor);
    if (news) this.refusals.add(step, news);
    return news !== undefined;
  }

  async #runPart(whole: Plan): Promise<void> {
    const { job, refusals } = this;
    const refused = ({ steps }: Plan, kind: 'relaxed' | 'older') => steps.filter((step) => refusals.of(step)?.[kind]);
    for (let hasNews = true; hasNews;) {
      hasNews = false;
      const relaxed = relaxing(whole, refused(whole, 'relaxed'));
      const older = refused(relaxed, 'older');
      const part = without(relaxed, older);
      const failed: Failures = new Map();
      const onFailed: OnFailed = async (culprit, diagnostics) => {
        const step = stepOf(culprit, diagnostics, part);
        const isNews = part.steps.includes(step) && (await this.#diagnose(step, diagnostics));
        hasNews ||= isNews;
        failed.set(step, [...(failed.get(step) ?? []), ...diagnostics]);
        // Other errors wait for the round to end: if there is news, the next will meet those that still stand.
        if (!this.cureFinder || (!hasNews && !job.keepGoing)) this.#report(diagnostics);
        return isNews ? !refusals.of(step)?.older || part.hierarchies.length !== 1 : job.keepGoing;
      };
      const isEmpty = older.length > 0 && part.steps.length === 0;
      const finish = isEmpty ? undefined : await job.analyse(part, job.settings, onFailed);
      if (hasNews && !this.#isOver) continue;
      if (!hasNews) for (const diagnostics of failed.values()) this.#report(diagnostics);
      hasNews = false;
      for (const step of refused(part, 'relaxed'))
        if (!failed.has(step)) this.#tell(standardGuess(step, refusals.of(step) ?? {}));
      this.#done.push((await finish?.()) ?? part);
      this.#noteRetries(relaxed, older);
    }
  }

  #noteRetries(plan: Plan, refused: readonly Step[]): void {
    const causes = new Map<Step, Retry>();
    for (const step of refused.length > 0 ? plan.steps : []) {
      const older = this.refusals.of(step)?.older;
      const retry = older ? { cause: step, older } : step.after.map((earlier) => causes.get(earlier)).find(Boolean);
      if (retry) causes.set(step, retry);
    }
    for (const { top, steps } of plan.hierarchies) {
      const retry = steps.map((step) => causes.get(step)).find(Boolean);
      if (retry) this.#retries.push({ ...retry, top });
    }
    if (plan.hierarchies.length === 0) for (const [step, retry] of causes) this.#retries.push({ ...retry, step });
  }

  async #tryOlder(plan: Plan, analyse: Analyse): Promise<{ parts: Plan[]; outcomes: Outcome[] }> {
    const parts: Plan[] = [];
    const settings = { ...this.job.settings, std: olderStandard } as const;
    const failures = new Map<string, Diagnostic[]>();
    for (const part of partsOf(plan)) {
      const own: Failures = new Map();
      const finish = await analyse(part, settings, (culprit, diagnostics) => {
        own.set(stepOf(culprit, diagnostics, part), diagnostics);
        return true;
      });
      parts.push(await finish());
      const faults = atOriginalPlaces(part.diagnostics.filter(isError), this.job.snapshot.files);
      for (const step of part.steps) {
        const fault = own.get(step) ?? step.after.map(({ id }) => failures.get(id)).find(Boolean);
        if (fault || step.broken) failures.set(step.id, fault ?? faults);
      }
    }
    const stepsOf = new Map(plan.hierarchies.map(({ top, steps }) => [topName(top), steps]));
    const faultOf = ({ top, step }: Retry) => {
      const steps = top ? stepsOf.get(topName(top)) : plan.steps.filter(({ file }) => file === step?.file);
      return steps?.map(({ id }) => failures.get(id)).find(Boolean);
    };
    const passed = new Set(plan.steps.filter(({ id }) => !failures.has(id)).map(({ file }) => file));
    const outcomes = this.#retries.map((retry) => ({
      ...retry,
      fault: faultOf(retry),
      isCured: passed.has(retry.cause.file),
    }));
    return { parts, outcomes };
  }

  async #runOlder(cureFinder: () => Promise<CureFinder>): Promise<void> {
    const { job, refusals } = this;
    const retries = this.#retries;
    const tops = retries.flatMap(({ top }) => top ?? []);
    const files = new Set(retries.flatMap(({ step }) => step?.file ?? []));
    const plan = job.snapshot.design.planUnder(olderStandard, tops.length > 0 ? { tops } : { files });
    // An ordinary mistake must not have to wait for a second build.
    const check = retries.every(({ older }) => !older.isSure && !older.isProven) ? job.check : undefined;
    const checked = check && (await this.#tryOlder(plan, check));
    const isHopeless = checked?.outcomes.every(({ fault }) => fault);
    const { parts, outcomes } = checked && isHopeless ? checked : await this.#tryOlder(plan, job.analyse);
    for (const { cause, older, fault, isCured } of outcomes) {
      const isOlder = !fault || (await import('./diagnosis.js')).isOlderCode(older, fault, isCured, await cureFinder());
      if (!fault && !older.isProven) refusals.add(cause, { older: { ...older, isProven: true } });
      if (isOlder) this.#tell(standardGuess(cause, { older }));
      if (fault) this.#report(isOlder ? fault : isCured ? withConflict(older.diagnostics, fault) : older.diagnostics);
    }
    for (const guess of plan.guesses) this.#tell(guess);
    this.#done.push(...parts);
  }

  async run(plan: Plan): Promise<Plan> {
    for (const guess of plan.guesses) this.#guesses.set(guess.message, guess);
    for (const part of partsOf(plan)) {
      if (this.#isOver) this.#done.push(part);
      else await this.#runPart(part);
    }
    if (this.#retries.length > 0 && this.cureFinder && !this.#isOver) await this.#runOlder(this.cureFinder);
    const [only, other] = this.#done;
    const result = only && !other ? only : withParts(this.#done);
    const places = new Map(plan.hierarchies.map(({ top }, index) => [topName(top), index]));
    const placeOf = ({ top }: Plan['hierarchies'][number]) => places.get(topName(top)) ?? 0;
    return {
      ...result,
      guesses: [...this.#guesses.values()],
      hierarchies: result.hierarchies.toSorted((a, b) => placeOf(a) - placeOf(b)),
    };
  }
}

/** Gives the plan as it was built in the end. */
export async function runPlan(plan: Plan, job: Job, context: Context): Promise<Plan> {
  const { buildDir, stdIsGiven, ghdl, flags, libraries, backend } = job.settings;
  const cureFinder = stdIsGiven || ghdl.relaxed === false ? undefined : simulatorOf(backend).cureFinder;
  const libraryFlags = libraries?.map((library) => [library.flags, library.noFlags]);
  const conditions = hash(JSON.stringify([job.backend.identity, !cureFinder, ghdl, flags.analyze, libraryFlags]));
  const refusals = new Refusals(buildDir, conditions);
  try {
    return await new Dialects(job, refusals, cureFinder, context).run(plan);
  } finally {
    if (!context.dryRun) refusals.save();
  }
}
