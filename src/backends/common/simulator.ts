// What hdlx can ask of a simulator before it has looked for the program. Other layers ask this, never its name.
import type { Diagnostic } from '../../base/diagnostic.js';
import type { DumpFormat } from '../../base/dump-formats.js';
import type { Command } from '../../base/process.js';
import type { Tool } from '../../base/tools/catalog.js';
import type { Optimization, Settings, Standard } from '../../config/settings.js';
import type { Top } from '../../model/graph/plan.js';
import type { Backend, Plan, Step } from './backend.js';

/**
 * What an error from analysis says of the dialect: that `relaxed` rules would take the code, that it is `older` than
 * VHDL-2008, that it may be, or that it is `newer` than the standard in use.
 */
export type Cure = 'relaxed' | 'older' | 'maybe-older' | 'newer';
/** `isRelaxed` when relaxed rules have been tried already. */
export type CureFinder = (error: Diagnostic, isRelaxed?: boolean) => Cure | undefined;

/** One way of running a design, for `--backend auto`. Times are rough, in seconds of one core. */
export interface Candidate {
  backend: string;
  /** Only where it makes a difference. */
  optimize?: Optimization;
  build: { perFile: number; perMegabyte: number; perTop: number; inParallel?: boolean };
  start: { perRun: number; perMegabyte: number };
  /** How long it simulates, against GHDL's mcode. */
  slowness: number;
}

/** What the runs that follow a build will ask for. */
export interface RunNeeds {
  /** In femtoseconds. */
  stopTime: bigint | undefined;
  dumps: readonly DumpFormat[];
  /** For the simulator, as they are. */
  args: readonly string[];
}

/** Every command loads this, so it imports the rest of its folder only when that is needed. */
export interface Simulator<Name extends string = string> {
  readonly title: string;
  /** Its names for `--backend`. */
  readonly backends: readonly Name[];
  /** What `hdlx doctor` looks for, and `hdlx setup` installs. */
  readonly tools: readonly Tool[];
  /** For a simulator that has no VHDL-2008. */
  readonly defaultStandard?: Standard;
  /** The format in which it dumps most types, for `--ui` and `--open`. */
  readonly richestDump: DumpFormat;
  /** Finds the installed program. In a dry run, none need be installed. */
  find(settings: Settings, dryRun: boolean): Promise<Backend>;
  /** Those of its ways that can do what is needed. Without it, `--backend auto` never takes this simulator. */
  candidates?(settings: Settings, needs: RunNeeds | undefined, plan?: Plan): Candidate[];
  /** The libraries that it has without hdlx building them, besides std and ieee. By default, the precompiled ones. */
  externalLibraries?(settings: Settings): Promise<string[]>;
  /** Loads what tells an error of dialect from a mistake. Without it, hdlx never tries another dialect. */
  readonly cureFinder?: () => Promise<CureFinder>;
  /** `hdlx check` starts no tool, so none need be installed. */
  readonly checksWithoutTool?: true;
  /** It runs the commands of `--cmd` itself. */
  readonly runsScripts?: true;
  /** For `hdlx export makefile`. */
  makeCommands?(settings: Settings, plan: Plan): Promise<MakeCommands>;
  /** For `hdlx ghdl`: the command for `args`, or undefined when they need the project's libraries. */
  plainCommand?(settings: Settings, args: readonly string[]): Promise<Command | undefined>;
  /** For `hdlx doctor`: runs a tiny design, and describes the program. Throws a ToolError if it does not work. */
  tryOut?(backend: Settings['backend'], signal?: AbortSignal): Promise<string>;
}

/** Commands in make's own syntax. `$(OUT)` is the folder for all products, with a folder in it for each library. */
export interface MakeCommands {
  /** Those that a user may set. */
  variables(): string[];
  /** A shell command whose output changes whenever nothing that was built can be kept. */
  readonly identity: string;
  helpers(): string[];
  /** The recipe that builds the foreign code into `$(OUT)`; empty when there is none. */
  foreignCode(): string[];
  folderOf(library: string): string;
  create(library: string): string;
  analyse(step: Step, file: string): string;
  link(top: Top, program: string): string;
  run(top: Top, program: string, generics: Record<string, string>): string;
}
