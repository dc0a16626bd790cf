// One build from start to end: read the sources, plan, compile, link.
import { readdirSync, rmSync } from 'node:fs';
import path from 'node:path';
import { type Backend, type Hierarchy, type Plan, type Program, StartOver } from '../backends/backend.js';
import { selectBackend } from '../backends/select.js';
import type { Context } from '../context.js';
import { DesignError } from '../errors.js';
import type { Top } from '../graph/plan.js';
import type { Project, ReadOptions, Snapshot } from '../project.js';
import { ensureBuildDir } from '../support/build-dir.js';
import { stamp } from '../support/files.js';
import { Builder } from './builder.js';
import { Ledger } from './ledger.js';
import { processMark, withLock } from './lock.js';
import { planFor, type TopChooser } from './planning.js';

export interface BuildRequest extends ReadOptions {
  /** Without it, every file is analysed and nothing is linked. */
  tops?: TopChooser;
  /** Elaborates each top in full, with these generics. */
  generics?: (top: Top, snapshot: Snapshot) => Record<string, string>;
  /** After an error, go on with whatever does not depend on it. */
  keepGoing?: boolean;
}

export interface Built {
  snapshot: Snapshot;
  plan: Plan;
  backend: Backend;
  /** The tops that can be run. */
  programs: Map<Hierarchy, Program>;
}

const mostAttempts = 6;

/** Removes the scratch folders of processes that have ended, and this one's. */
function sweepScratch(buildDir: string): void {
  const folder = path.join(buildDir, 'scratch');
  for (const name of stamp(folder) ? readdirSync(folder) : []) {
    const pid = parseInt(name) || process.pid;
    const inUse = pid === process.pid ? name.includes('-clock') : processMark(pid) !== undefined;
    try {
      if (!inUse) rmSync(path.join(folder, name), { recursive: true, force: true });
    } catch {
      // A compiler that outlived its hdlx is still writing there; a later build removes it.
    }
  }
}

async function attempt(
  project: Project,
  pending: Promise<Backend>,
  request: BuildRequest,
  context: Context,
): Promise<Built> {
  const { settings, sources } = project;
  const snapshot = await project.read(context, request);
  const plan = planFor(snapshot, request.tops, context);
  const backend = await pending;
  if (!context.result.ok && !request.keepGoing) return { snapshot, plan, backend, programs: new Map() };

  const ledger = new Ledger(backend.folder);
  const keepGoing = request.keepGoing ?? false;
  const builder = new Builder(
    { settings, backend, plan, ledger, keepGoing, isStale: (file) => sources.isStale(file) },
    context,
  );
  try {
    await builder.compile();
    const { generics } = request;
    const programs = await builder.link(generics && ((top) => generics(top, snapshot)));
    return { snapshot, plan, backend, programs };
  } finally {
    ledger.save();
  }
}

async function attemptUntilSettled(
  project: Project,
  backend: Promise<Backend>,
  request: BuildRequest,
  context: Context,
): Promise<Built> {
  for (let tries = 0; tries < mostAttempts; tries++) {
    try {
      return await attempt(project, backend, tries === 0 ? request : { ...request, changed: undefined }, context);
    } catch (error) {
      if (!(error instanceof StartOver)) throw error;
    }
  }
  throw new DesignError('sources keep changing while they are compiled', { hint: 'build again once they are saved' });
}

/** Runs `work` as the only hdlx that writes to the project's build folder. */
export async function exclusively<Value>(
  project: Project,
  context: Context,
  work: () => Promise<Value>,
): Promise<Value> {
  if (context.dryRun) return work();
  const { buildDir } = project.settings;
  ensureBuildDir(buildDir);
  return withLock(buildDir, context, async () => {
    try {
      return await work();
    } finally {
      project.sources.save();
      sweepScratch(buildDir);
    }
  });
}

/** Errors in the design are reported through `context`, and leave the tops that they touch out of `programs`. */
export async function runBuild(project: Project, request: BuildRequest, context: Context): Promise<Built> {
  const started = performance.now();
  // The simulator answers while the sources are read. A failure waits until it is needed.
  const backend = selectBackend(project.settings, context.dryRun);
  backend.catch(() => {});
  const built = await exclusively(project, context, () => attemptUntilSettled(project, backend, request, context));
  const { ok, compiled, cached } = context.result;
  if (ok && !context.dryRun) {
    context.emit({
      type: 'built',
      backend: built.backend.title,
      files: new Set(built.plan.steps.map((step) => step.file)).size,
      compiled: compiled.length,
      cached: cached.length,
      seconds: Math.round(performance.now() - started) / 1000,
    });
  }
  return built;
}
