import path from 'node:path';
import type { Plan } from '../backends/common/backend.js';
import { simulatorOf } from '../backends/registry.js';
import { runBuild } from '../build/build.js';
import type { ProjectOptions } from '../config/options.js';
import { Context, perform, type Result, type RunOptions } from '../base/context.js';
import { UsageError } from '../base/errors.js';
import { Project } from '../build/project.js';
import { LineSplitter } from '../base/lines.js';
import { type Command, streamTool } from '../base/process.js';

export interface GhdlOptions extends ProjectOptions, RunOptions {
  /** GHDL's command, such as `--dir`, then its arguments. */
  args: string[];
  /** The work library. By default that of a file or unit in `args`, else of the config's `top`, else `work`. */
  library?: string;
}

/** The library of the first file or unit that `args` name, when only one has it. */
function libraryNamedIn(args: string[], { steps }: Plan): string | undefined {
  for (const word of args.slice(1)) {
    const holders = steps.filter(
      ({ file, units }) =>
        file.path === path.posix.normalize(word) ||
        units.some(({ name, primary }) => !primary && name === word.toLowerCase()),
    );
    const libraries = new Set(holders.map(({ library }) => library));
    if (libraries.size > 0) return libraries.size === 1 ? holders[0]?.library : undefined;
  }
  return undefined;
}

async function commandFor(project: Project, { args, library }: GhdlOptions, context: Context): Promise<Command> {
  const { backend, top } = project.settings;
  const simulator = simulatorOf(backend);
  if (!simulator.plainCommand)
    throw new UsageError('`hdlx ghdl` needs a GHDL backend', { hint: 'pass --backend mcode' });
  const plain = await simulator.plainCommand(project.settings, args);
  if (plain) return plain;
  // A file that does not build is left out of the libraries, and is no reason to fail this command.
  const onEvent = context.options.onEvent;
  const building = new Context({
    ...context.options,
    onEvent: (event) => (event.type === 'diagnostic' || event.type === 'built' ? undefined : onEvent?.(event)),
  });
  const { plan, snapshot, byHand } = await runBuild(project, { keepGoing: true }, building);
  const { transpiled, compiled, cached, ok } = building.result;
  Object.assign(context.result, { transpiled, compiled, cached });
  if (!ok)
    context.report([
      {
        severity: 'warning',
        message: 'some files do not build, and are not in the libraries',
        hint: '`hdlx check` shows why',
      },
    ]);
  const libraries = plan.steps.map((step) => step.library);
  const work =
    library ??
    libraryNamedIn(args, plan) ??
    (top ? snapshot.design.findTop(top).library : libraries.includes('work') ? 'work' : libraries.at(-1));
  if (!byHand || !work || !libraries.includes(work.toLowerCase())) {
    throw new UsageError(`there is no library "${work}"`, { hint: '`hdlx list libraries` shows them' });
  }
  return byHand(args, work.toLowerCase());
}

/** Builds the project, then runs GHDL in its root with its library flags. GHDL's output comes as `output` events. */
export function ghdl(options: GhdlOptions): Promise<Result> {
  return perform(options, async (context) => {
    if (options.args.length === 0)
      throw new UsageError('name a GHDL command after --', { hint: 'for example, `hdlx ghdl -- --dir`' });
    const command = await commandFor(await Project.open(options, context), options, context);
    if (!context.announce(command)) return {};
    const lines = {
      stdout: new LineSplitter((text) => context.emit({ type: 'output', text })),
      stderr: new LineSplitter((text) => context.emit({ type: 'output', text, stream: 'stderr' })),
    };
    const onOutput = (chunk: Buffer, stream: keyof typeof lines) => {
      lines[stream].push(chunk);
      return options.whenDrained?.();
    };
    const { exitCode } = await streamTool(command, { signal: context.signal, onOutput });
    lines.stdout.flush();
    lines.stderr.flush();
    if (exitCode !== 0) context.fail();
    return {};
  });
}
