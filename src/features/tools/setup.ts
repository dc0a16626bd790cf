// Installs tools through the system's package manager. Nothing else in hdlx installs anything.
import { simulators } from '../../backends/registry.js';
import { loadOwnSettings } from '../../config/load.js';
import type { ProjectOptions } from '../../config/options.js';
import { didYouMean } from '../../config/suggest.js';
import { type Context, perform, type Result, type RunOptions } from '../../base/context.js';
import { ToolError, UsageError } from '../../base/errors.js';
import { findProgram } from '../../base/process.js';
import { shellText } from '../../base/words.js';
import type { Tool } from '../../base/tools/catalog.js';
import { findTool, simulatorFor, tools } from './catalog.js';
import { inspectTool } from './inspect.js';
import {
  findManager,
  installCommand,
  lacksPrivilege,
  managerList,
  needsUpdate,
  packagesOf,
  updateCommand,
  type Manager,
} from '../../base/tools/managers.js';
import { missingTool } from '../../base/tools/missing.js';

export interface SetupOptions extends ProjectOptions, RunOptions {
  /** Such as `ghdl-llvm` or `clash`. By default, the simulator that the project needs. */
  tools?: string[];
  /** Decides whether the commands may run. Without it, they may not. */
  confirm?: (commands: string[][]) => boolean | Promise<boolean>;
}

export function setup(options: SetupOptions = {}): Promise<Result> {
  return perform(options, async (context) => {
    const names = options.tools?.length
      ? options.tools
      : [simulatorFor((await loadOwnSettings(options, simulators)).backend)];
    const lacking: Tool[] = [];
    for (const tool of new Set(names.map(toolNamed))) {
      const check = await inspectTool(tool, context.signal);
      if (check.status !== 'missing') context.emit({ type: 'check', ...check });
      if (check.status !== 'ok') lacking.push(tool);
    }
    if (lacking.length === 0) return {};
    await install(lacking, options, context);
    for (const tool of context.dryRun ? [] : lacking) {
      const check = await inspectTool(tool, context.signal);
      const pathAdvice = check.status === 'missing' && findManager()?.pathAdvice;
      if (pathAdvice) {
        context.report([
          { severity: 'note', message: `${tool.title} is installed, but not yet on PATH`, hint: pathAdvice },
        ]);
        continue;
      }
      if (check.status !== 'ok') {
        const cause = check.status === 'missing' ? 'it is not on PATH' : check.detail;
        throw new ToolError(`the packages for ${tool.title} are installed, but ${cause}`, { hint: `see ${tool.home}` });
      }
      context.emit({ type: 'check', ...check });
    }
    return {};
  });
}

function toolNamed(name: string): Tool {
  const tool = findTool(name.toLowerCase());
  if (tool) return tool;
  const known = tools.map((tool) => tool.name);
  throw new UsageError(`unknown tool "${name}"`, {
    hint: didYouMean(name, known) ?? `choose from ${known.join(', ')}`,
  });
}

function packagesFor(lacking: Tool[], manager: Manager): string[] {
  const packages = lacking.flatMap((tool) => {
    const names = packagesOf(tool, manager);
    if (!names) throw missingTool(tool);
    return names;
  });
  return [...new Set(packages)];
}

async function install(lacking: Tool[], options: SetupOptions, context: Context): Promise<void> {
  const homes = [...new Set(lacking.map((tool) => tool.home))].join(' and ');
  const titles = lacking.map((tool) => tool.title).join(' and ');
  const manager = findManager();
  if (!manager) {
    throw new ToolError(`cannot install ${titles}: there is no ${managerList}`, {
      hint: `get it from ${homes}`,
    });
  }
  const packages = packagesFor(lacking, manager);
  const installing = installCommand(manager, packages);
  const updating = updateCommand(manager);
  const commands =
    updating && (await needsUpdate(manager, packages, context.signal)) ? [updating, installing] : [installing];

  if (!context.dryRun) {
    if (lacksPrivilege(manager) && !findProgram('sudo')) {
      const asRoot = commands.map((argv) => shellText(argv.slice(1))).join(' && ');
      throw new ToolError(`cannot install ${titles}: that needs root, and there is no sudo`, {
        hint: `as root, run \`${asRoot}\``,
      });
    }
    if (!(await options.confirm?.(commands))) {
      const byHand = commands.map(shellText).join(' && ');
      throw new ToolError(`${titles} was not installed`, { hint: `add --yes, or run \`${byHand}\` yourself` });
    }
  }
  if (await runAll(commands, context)) return;
  // Old package lists name files that the mirror no longer has.
  if (updating && commands.length === 1 && (await runAll([updating, installing], context))) return;
  const hint = [manager.advice, `get it from ${homes}`].filter(Boolean).join(', or ');
  throw new ToolError(`\`${shellText(installing)}\` failed`, { hint });
}

/** Whether the last one succeeded: an update fails over any one bad repository, which need not be ours. */
async function runAll(commands: string[][], context: Context): Promise<boolean> {
  let succeeded = true;
  for (const argv of commands) {
    if (!context.announce({ argv, cwd: process.cwd() })) continue;
    // Not through runTool, which takes a program off the terminal, where sudo asks for a password.
    const { execa } = await import('execa');
    const [program = '', ...args] = argv;
    const { failed } = await execa(program, args, {
      stdio: ['inherit', 2, 2],
      env: { DEBIAN_FRONTEND: 'noninteractive' },
      cancelSignal: context.signal,
      reject: false,
    });
    context.signal?.throwIfAborted();
    succeeded = !failed;
  }
  return succeeded;
}
