// Gives GHDL more than the usual 8 MB of stack. It loads what a unit uses by recursion, so a chain some thousands deep
// overflows that, and it keeps a function's variables there, so a memory that a function fills does too.
import { readIfPresent } from '../../base/files.js';
import { depthsOf } from '../../base/graph-algorithms.js';
import { findProgram } from '../../base/process.js';
import type { Step } from '../common/backend.js';

const safeDepth = 500;
const wantedBytes = 2 ** 30;

interface Stack {
  /** To put before a command line. */
  prefix: string[];
  bytes: number;
}

/** Only Linux has a program for this. */
function largeStack(): Stack | undefined {
  const prlimit = findProgram('prlimit');
  if (!prlimit) return undefined;
  const limits = /^Max stack size\s+(\S+)\s+(\S+)/m.exec(readIfPresent('/proc/self/limits')?.toString() ?? '');
  const [soft = 0, hard = Infinity] = limits?.slice(1).map((limit) => Number(limit) || Infinity) ?? [];
  const bytes = Math.min(wantedBytes, hard);
  return { bytes, prefix: soft >= bytes ? [] : [prlimit, `--stack=${bytes}:`, '--'] };
}

/** What to put before GHDL's command line so that it has stack enough to load `steps`. */
export function analysisPrefix(steps: readonly Step[]): string[] {
  const depths = steps.length > safeDepth ? [...depthsOf(steps, ({ after }) => after).values()] : [];
  return (depths.some((depth) => depth > safeDepth) && largeStack()?.prefix) || [];
}

/** The most that macOS allows on every processor. */
const linkedBytes = 2 ** 29;
const linkerFlags: Partial<Record<NodeJS.Platform, string[]>> = {
  win32: [`--stack=${linkedBytes}`],
  darwin: ['-stack_size', linkedBytes.toString(16)],
};

/** Windows and macOS take the size of the stack from the executable. */
export function stackLinkFlags(): string[] {
  return (linkerFlags[process.platform] ?? []).flatMap((flag) => ['-Wl,-Xlinker', `-Wl,${flag}`]);
}

/** For a simulation. GHDL refuses a variable over 128 KB unless told, and this keeps its message for one that cannot fit. */
export function simulationStack(isLinked: boolean): { prefix: string[]; runFlags: string[] } {
  const stack = isLinked && linkerFlags[process.platform] ? { prefix: [], bytes: linkedBytes } : largeStack();
  return {
    prefix: stack?.prefix ?? [],
    runFlags: stack ? [`--max-stack-alloc=${Math.floor(stack.bytes / 2048)}`] : [],
  };
}
