// Builds one top and runs it.
import { runBuild } from '../build/build.js';
import type { Context } from '../context.js';
import type { SimulationReport } from '../events.js';
import { topName } from '../graph/top.js';
import type { Project, ReadOptions } from '../project.js';
import { projectPath, stamp } from '../support/files.js';
import { chooseTop } from './choose-top.js';
import { dumpsFor, makeDumpFolders } from './dumps.js';
import { genericsFor } from './generics.js';
import { formatTime } from './time.js';

export interface SimulationRequest extends Pick<ReadOptions, 'changed'> {
  top?: string;
  /** The generics that the user gave for this run. */
  generics?: readonly string[];
  args?: readonly string[];
  stdin?: boolean;
}

/** Undefined when nothing ran, because the build failed or this is a dry run. */
export async function runSimulation(
  project: Project,
  request: SimulationRequest,
  context: Context,
): Promise<SimulationReport | undefined> {
  const { settings } = project;
  const wanted = request.top ?? settings.top;
  const { snapshot, programs } = await runBuild(
    project,
    { named: wanted ? [wanted] : [], changed: request.changed, tops: (design) => [chooseTop(design, wanted)] },
    context,
  );
  const [runnable] = programs;
  if (!runnable || !context.result.ok) return void context.fail();

  const [{ top }, program] = runnable;
  const dumps = dumpsFor(settings, top);
  if (!context.dryRun) makeDumpFolders(dumps);
  const started = performance.now();
  const outcome = await program.run({
    stopTime: settings.sim.stopTime,
    assertLevel: settings.sim.assertLevel,
    generics: genericsFor(snapshot.design, top, settings.sim.generics, request.generics),
    dumps,
    args: request.args,
    live: true,
    stdin: request.stdin,
    signal: context.signal,
    onLine: (text) => context.emit({ type: 'output', text }),
  });
  if (context.dryRun) return undefined;
  context.report(outcome.diagnostics);
  const report: SimulationReport = {
    top: topName(top),
    ok: outcome.end !== 'failure',
    end: outcome.end,
    time: outcome.time === undefined ? undefined : formatTime(outcome.time),
    seconds: Math.round(performance.now() - started) / 1000,
    dumps: Object.values(dumps)
      .filter(stamp)
      .map((file) => projectPath(settings.root, file)),
  };
  if (!report.ok) context.fail();
  context.emit({ type: 'simulated', ...report });
  return report;
}
