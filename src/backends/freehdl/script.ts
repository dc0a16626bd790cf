// The commands that make a FreeHDL simulator dump and run.
import { UsageError } from '../../errors.js';
import type { RunRequest } from '../backend.js';

const units: [string, bigint][] = [
  ['ms', 10n ** 12n],
  ['us', 10n ** 9n],
  ['ns', 10n ** 6n],
  ['ps', 10n ** 3n],
  ['fs', 1n],
];
const largestCount = 2n ** 31n - 1n;

/** `run` takes a 32-bit count, and goes on from where the last one ended. */
function runCommands(time: bigint): string[] {
  const exact = units.find(([, size]) => time % size === 0n && time / size <= largestCount);
  const [unit, size] = exact ?? units.findLast(([, one]) => time / one <= largestCount) ?? ['ms', 10n ** 12n];
  return [`run ${time / size} ${unit}`, ...(exact ? [] : runCommands(time % size))];
}

/** FreeHDL names a signal `:tb:dut:clk`. This may match more than the pattern does, never less. */
function signalRegex(pattern: string): string {
  const parts = pattern.toLowerCase().split(/[./:]/).filter(Boolean);
  return `.*${parts.map((part) => part.replace(/[^\w*]/g, '.').replace(/\*+/g, '.*')).join(':')}.*`;
}

/** `dump` is a short name with no blank. */
export function scriptFor(request: Omit<RunRequest, 'onLine'>, dump: string | undefined): string {
  if (request.script !== undefined) {
    // The user's own commands stand, but for where the dump goes.
    const commands = request.script.replace(/(?<=(^|;)\s*dc\b[^;]*)\s-f\s+[^\s;]+/g, '');
    return dump ? `dc -f ${dump};${commands.replace(/(^|;)\s*dc\s*(?=;|$)/g, '$1').replace(/^;/, '')}` : request.script;
  }
  if (request.stopTime === undefined) {
    throw new UsageError('FreeHDL has no command that runs a design to its end', {
      hint: 'give a stop time, such as --stop-time 1us',
    });
  }
  const selection = request.signals?.length ? request.signals.map((pattern) => `dv ${signalRegex(pattern)}`) : ['d'];
  const dumping = dump ? [`dc -f ${dump} -t 1 ps -q`, ...selection] : [];
  return [...dumping, ...runCommands(request.stopTime), 'q', ''].join(';');
}
