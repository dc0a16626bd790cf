// What all commands share: the global options, and how a result becomes an exit code.
import { type BaseContext, Command, Option } from 'clipanion';
import type { ProjectOptions } from '../../config/options.js';
import { backendNames } from '../../backends/registry.js';
import type { RunOptions } from '../../base/context.js';
import { ExitCode, UsageError } from '../../base/errors.js';
import type { Reporter } from '../report/reporter.js';

export interface CliContext extends BaseContext {
  reporter: Reporter;
  /** Aborted by Ctrl-C. */
  signal: AbortSignal;
  /** What follows `--`. */
  passed: string[];
}

export abstract class HdlxCommand extends Command<CliContext> {
  cwd = Option.String('-C', { description: 'DIR: Run as if started in this folder' });
  config = Option.String('--config', { description: 'FILE: Use this config file' });
  backend = Option.String('--backend', {
    description: `NAME: ${backendNames.join(', ')}, auto (default: what ghdl on PATH is)`,
  });
  std = Option.String('--std', { description: 'YEAR: 87, 93, 93c, 00, 02, 08 (default) or 19' });
  optimize = Option.String('--optimize', {
    description: 'LEVEL: none for a quicker build, or full for a quicker simulation',
  });
  relaxed = Option.Boolean('--relaxed', {
    description: 'Accept what other simulators do, such as plain shared variables',
  });
  serial = Option.Boolean('--serial', { description: 'Analyse in order, and leave the libraries to GHDL' });
  jobs = Option.String('-j,--jobs', { description: 'N: How many tools run at once (default: all cores)' });
  buildDir = Option.String('--build-dir', { description: 'DIR: Build in this folder instead of .hdlx' });
  noCache = Option.Boolean('--no-cache', false, {
    description: "Skip the user's cache; the build is still incremental",
  });
  dryRun = Option.Boolean('--dry-run', false, { description: 'Print the commands and run none' });
  json = Option.Boolean('--json', false, { description: 'Print one JSON event a line' });
  verbose = Option.Boolean('--verbose', false, { description: 'Show each command that is run' });

  /** Whether the command takes arguments after `--`. */
  protected readonly passesArguments: boolean = false;

  /** The global options, as the API takes them. */
  protected get options(): ProjectOptions & RunOptions {
    const { reporter, signal } = this.context;
    const { cwd, config, backend, std, optimize, jobs, buildDir, dryRun, relaxed, serial } = this;
    return {
      ...{ cwd, config, backend, std, optimize, jobs, buildDir, dryRun, signal },
      cache: !this.noCache,
      ghdl: { ...(relaxed !== undefined && { relaxed }), ...(serial !== undefined && { serial }) },
      onEvent: (event) => reporter.event(event),
      whenDrained: () => reporter.whenDrained(),
    };
  }

  /** Errors are thrown to the caller, which reports them; `ok: false` is exit code 1. */
  protected abstract run(): Promise<{ ok: boolean }>;

  async execute(): Promise<number> {
    if (this.context.passed.length > 0 && !this.passesArguments) {
      throw new UsageError(`\`hdlx ${this.path.join(' ')}\` takes nothing after --`);
    }
    return (await this.run()).ok ? ExitCode.ok : ExitCode.design;
  }
}
