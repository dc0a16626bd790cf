// Runs tests on this machine's cores. Their output goes straight to disk, and never through hdlx.
import { closeSync, readdirSync } from 'node:fs';
import type { Program } from '../../backends/backend.js';
import type { Settings } from '../../config/settings.js';
import { runWithDumps } from '../../sim/run.js';
import { readIfPresent } from '../../support/files.js';
import { inParallel } from '../../support/pool.js';
import { type Command, runToFile } from '../../support/process.js';
import { clearFor, type Job } from '../job.js';
import { createLog } from '../log.js';
import { dumpLimit, dumpTooLarge, type Ending, type Executor, timedOut } from './executor.js';

/** On Linux. Ending a process group misses those that have left it. */
function descendants(pid: number): number[] {
  try {
    return readdirSync(`/proc/${pid}/task`)
      .flatMap((thread) => readIfPresent(`/proc/${pid}/task/${thread}/children`)?.toString().match(/\d+/g) ?? [])
      .flatMap((child) => [Number(child), ...descendants(Number(child))]);
  } catch {
    return [];
  }
}

function kill(pid: number): void {
  try {
    process.kill(pid, 'SIGKILL');
  } catch {
    // It has ended already.
  }
}

async function run(job: Job, command: Command, log: number, signal: AbortSignal): Promise<Ending> {
  signal.throwIfAborted();
  const controller = new AbortController();
  let pid: number | undefined;
  const end = () => {
    const tree = pid === undefined ? [] : descendants(pid);
    controller.abort();
    tree.forEach(kill);
  };
  const { timeout } = job.test;
  const timer = timeout === undefined ? undefined : setTimeout(end, timeout * 1000);
  signal.addEventListener('abort', end);
  const started = performance.now();
  const measured = () => ({ log, seconds: (performance.now() - started) / 1000 });
  try {
    const exit = await runToFile(command, log, { signal: controller.signal, onStart: (own) => (pid = own) });
    return { kind: 'exit', exit, ...measured() };
  } catch (error) {
    signal.throwIfAborted();
    if (!controller.signal.aborted) throw error;
    return { ...timedOut(job), ...measured() };
  } finally {
    clearTimeout(timer);
    signal.removeEventListener('abort', end);
  }
}

/** Under the guard that makes each dump appear whole, and keeps it from filling the disk. */
async function runDumping(job: Job, log: number, signal: AbortSignal, maxDumpSize: number): Promise<Ending> {
  const started = performance.now();
  let ending: Ending | undefined;
  const guarded: Pick<Program, 'run'> = {
    async run({ dumps, signal: guard = signal }) {
      const { command } = await job.program.savedRun({ ...job.request, dumps });
      ending = await run(job, command, log, guard);
      return { end: 'idle', time: undefined, diagnostics: [] };
    },
  };
  await runWithDumps(guarded, { ...job.request, signal, onLine: () => {} }, { maxDumpSize });
  return ending ?? { ...dumpTooLarge(maxDumpSize), log, seconds: (performance.now() - started) / 1000 };
}

export function localExecutor(settings: Settings): Executor {
  return ({ jobs, context, signal, onStart, onEnd }) =>
    inParallel(jobs, settings.jobs, async (job) => {
      signal.throwIfAborted();
      if (!context.announce(job.run.command)) return;
      clearFor(job);
      const log = createLog(job.log);
      try {
        onStart(job);
        const dumps = Object.keys(job.dumps).length > 0;
        const ending = dumps
          ? runDumping(job, log, signal, dumpLimit(settings))
          : run(job, job.run.command, log, signal);
        await onEnd(job, await ending);
      } finally {
        closeSync(log);
      }
    });
}
