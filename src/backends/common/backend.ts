// What the build and the simulation need from a simulator. Only the code behind this interface knows a flag.
import type { AssertLevel } from '../../config/settings.js';
import type { Context } from '../../base/context.js';
import type { Diagnostic } from '../../base/diagnostic.js';
import type { SimulationReport } from '../../base/events.js';
import type * as graph from '../../model/graph/plan.js';
import type { SourceFile } from '../../sources/sources.js';
import type { DumpFormat } from '../../base/dump-formats.js';
import type { Command, Exit } from '../../base/process.js';
import type { LineCount } from './coverage.js';

export type Step = graph.Step<SourceFile>;
export type Hierarchy = graph.Hierarchy<SourceFile>;
export type Plan = graph.Plan<SourceFile>;

export interface Backend {
  /** For people, such as `GHDL 2.0.0 llvm`. */
  readonly title: string;
  /** Changes whenever the tool, or a library that it brings, does. */
  readonly identity: string;
  /** Where this backend's state and products go, under the build folder. */
  readonly folder: string;
  /** For a backend that cannot link C code: whether it has this function built in. */
  readonly canCall?: (name: string) => boolean;
  open(plan: Plan, context: Context): Workspace;
  inspect(plan: Plan, context: Context): Promise<Inspector>;
}

/** One plan, being checked without making anything. */
export interface Inspector {
  passes(): Passes;
  /** After the passes have succeeded. */
  synthesise(hierarchy: Hierarchy, generics: Record<string, string>): Promise<Diagnostic[]>;
  /** What the passes cannot find, to tell the user. */
  readonly limits?: string;
}

/** A backend's record of each compiled step, such as its entry in GHDL's index. The build keeps them between runs. */
export type Records = ReadonlyMap<Step, string>;

/** One plan, being built. */
export interface Workspace {
  /** Everything besides the sources and the backend's identity that can change the step's result. */
  recipe(step: Step): string;
  /** Called once, before all else but `recipe`. */
  prepare?(): Promise<void>;
  /** From now on, the step's recipe and passes are those that compile it quickest. Its object must link with the rest. */
  draft?(step: Step): void;
  /** Undefined when compiling makes no file. */
  objectFile(step: Step): string | undefined;
  /** False when the simulator keeps results to itself, so that they cannot come from the cache. */
  readonly cacheable: boolean;
  /** Steps that must be compiled along with the stale ones, although hdlx holds them to be up to date. */
  alsoStale?(stale: readonly Step[]): Step[];
  /** The work that compiles `stale`. `upToDate` has the records of the other steps. */
  passes(stale: readonly Step[], upToDate: Records): Passes;
  /** Builds what programs need besides the steps, and gives the files that it was made from. */
  prepareToLink?(): Promise<string[]>;
  program(hierarchy: Hierarchy, records: Records): Program;
  /** The simulator's command line for the user's own `args`, with the libraries as built. */
  byHand?(args: readonly string[], work: string, records: Records): Command;
}

/** Each pass is run before the next is asked for. `yield` then gives the records of the steps that it got through. */
export type Passes = Iterable<Pass, void, Records>;

export interface Pass {
  /** False for a pass that only prepares. */
  compiles: boolean;
  /** Whether batches may run at the same time, in any order. */
  parallel: boolean;
  /** A step that fails here does not hold back those that come after it. */
  isolated?: boolean;
  /** A failure here is not reported: a later pass takes the steps that are left. */
  tentative?: boolean;
  batches: Step[][];
  /** Also given parts of a batch, to get past a bad file. `slot` is the worker's own number. */
  run(batch: Step[], slot: number): Promise<Outcome>;
}

export type Outcome = { diagnostics: Diagnostic[] } & (
  | { ok: true; records: Records }
  /** The whole batch is lost. `culprit` is undefined when the messages do not tell. */
  | { ok: false; culprit: Step | undefined }
);

export interface RunRequest {
  /** In femtoseconds. */
  stopTime?: bigint;
  generics: Record<string, string>;
  assertLevel: AssertLevel;
  /** Absolute paths. */
  dumps?: Partial<Record<DumpFormat, string>>;
  /** Dump only the signals that match these (see base/signals.ts). A backend that cannot be exact dumps more. */
  signals?: readonly string[];
  /** An empty folder in which a saved run leaves its line counts. The settings must have `countsLines`. */
  coverage?: string;
  /** The user's own FreeHDL commands, which `stopTime`, `dumps` and `signals` restate for other simulators. */
  script?: string;
  /** For the simulator, as they are. */
  args?: readonly string[];
  /** A person is looking: output comes unbuffered, and the time reached is followed at some cost in speed. */
  live?: boolean;
  stdin?: boolean;
  signal?: AbortSignal;
  /** Paths in the line are the user's own. It is `restated` when it fails the run, and so is in a diagnostic too. */
  onLine(line: string, restated?: boolean): void;
  /** Now and then, a time that the simulation has passed, in femtoseconds. */
  onTime?(time: bigint): void;
  /** A report or a failed assertion of the design, besides its line. `time` is in femtoseconds. */
  onReport?(report: { time: bigint; severity: string; message: string; file?: string; line?: number }): void;
}

export interface RunOutcome {
  end: SimulationReport['end'];
  /** In femtoseconds. Undefined when the right time is not known. */
  time: bigint | undefined;
  /**
   * For a failure that is no verdict of the design's own. `refused`: it never started, as with a generic that does not
   * fit, or any error in elaboration but a report or an assertion. `crash`: the simulator died.
   */
  fault?: 'refused' | 'crash';
  /** The file that the design could not open, if that is why it failed. */
  missingFile?: string;
  /** Why it failed, and what the simulator had to say about the design. */
  diagnostics: Diagnostic[];
}

/** A run for someone else to start, with both of its streams going to one log. */
export interface SavedRun {
  command: Command;
  /** For a simulator that goes on after a failure. Otherwise the end of the log is enough. */
  needsWholeLog?: true;
  /** Puts the dumps where the request wants them, ahead of `judge`, which also does. */
  collectDumps?(): void;
  /** `onLine` gets the lines with the user's own paths. */
  judge(lines: Iterable<string>, exit: Exit, onLine: RunRequest['onLine']): RunOutcome;
  /** After a run whose request had `coverage`. */
  lineCounts?(): Promise<LineCount[]>;
  /** After `judge`: the simulator crashed as it started, and a new `savedRun` will try another way. */
  isWorthRepeating?(): boolean;
  /** For a failure that came with no time: runs again, here and far slower, to learn it. */
  timeOfFailure?(signal: AbortSignal): Promise<bigint | undefined>;
}

export type SavedRunRequest = Pick<RunRequest, 'stopTime' | 'generics' | 'assertLevel' | 'dumps' | 'args' | 'coverage'>;

/** A top that can be linked and run. */
export interface Program {
  /** Everything besides its steps that can change the link. */
  readonly recipe: string;
  /** What `link` makes. */
  readonly products: readonly string[];
  /** False when `link` starts no tool, and takes no time worth reporting. */
  readonly links: boolean;
  link(): Promise<Diagnostic[]>;
  /** Elaborates in full without simulating, which finds what linking does not. */
  elaborate(generics: Record<string, string>): Promise<Diagnostic[]>;
  run(request: RunRequest): Promise<RunOutcome>;
  /** Throws a UsageError, as `run` does, for a generic that cannot have its value. */
  savedRun(request: SavedRunRequest): Promise<SavedRun>;
}

/** The build must start over, because a source was saved under it or the backend has changed its ways. */
export class StartOver extends Error {}
