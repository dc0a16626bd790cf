// Builds one top and runs it.
import { mkdirSync } from 'node:fs';
import path from 'node:path';
import { hash } from '../base/hash.js';
import type { Top } from '../model/graph/plan.js';
import type { RunRequest } from '../backends/common/backend.js';
import { simulatorOf } from '../backends/registry.js';
import { type Built, runBuild } from '../build/build.js';
import type { TopChooser } from '../build/planning.js';
import type { Settings, SimSettings } from '../config/settings.js';
import type { Context } from '../base/context.js';
import { dumpFormatNames } from '../base/dump-formats.js';
import type { SimulationReport } from '../base/events.js';
import { topName } from '../model/graph/top.js';
import type { Project, ReadOptions, Snapshot } from '../build/project.js';
import { projectPath } from '../base/files.js';
import { chooseTop, fromRoot } from './choose-top.js';
import { withDataFileHint } from './data-files.js';
import { dumpsFor } from './dumps.js';
import { genericsFor, requireValues, unusedGenerics } from './generics.js';
import { showProgress } from './progress.js';
import { runWithDumps } from './run.js';
import { sharedRunNote, vunitGenerics } from './vunit-generics.js';
import { prepareToStream } from '../base/process.js';
import { formatTime } from '../base/time.js';

export interface SimulationRequest extends Pick<ReadOptions, 'changed'>, Pick<RunRequest, 'onReport'> {
  top?: string;
  /** Where a `top` that is a file is named from. */
  cwd?: string;
  /** The generics that the user gave for this run. */
  generics?: readonly string[];
  args?: readonly string[];
  stdin?: boolean;
  /** FreeHDL's commands, whose dump is named from `cwd`. */
  script?: { text: string; cwd: string };
  /** For when the settings ask for no dump: `any` makes a VCD, and `richest` the format that holds every type. */
  needsDump?: 'any' | 'richest';
  /** A run that is aborted for this reason still leaves its dumps. */
  keepsDumps?: (reason: unknown) => boolean;
  /** Ends the run early, as a stop time would. */
  stop?: AbortSignal;
  /** Called before the top is chosen. */
  onDesign?: (design: Snapshot['design']) => void;
  /** The run has left dumps, of the signals that match `signals`. `file` is the one that holds most. */
  onDump?: (file: string, signals: readonly string[] | undefined) => void;
  /** Called between the build, good or bad, and the run. */
  onBuilt?: (built: Built, tops: TopChooser) => void;
}

async function simSettings(settings: Settings, request: SimulationRequest, context: Context): Promise<SimSettings> {
  const sim = { ...settings.sim };
  if (request.script) {
    const { parseScript } = await import('../backends/common/script.js');
    const { runsScripts = false } = simulatorOf(settings.backend);
    const { stopTime, dump, signals, notes } = parseScript(request.script.text, runsScripts);
    context.report(notes);
    Object.assign(sim, { stopTime }, dump && { vcd: path.resolve(request.script.cwd, dump), signals });
  }
  return sim;
}

/** A VUnit testbench runs all of its cases in one simulation. */
function forVunit(design: Snapshot['design'], top: Top, settings: Settings, dryRun: boolean): Record<string, string> {
  const entity = design.entityOf(top);
  const generics = entity?.unit.openGenerics ?? [];
  if (!entity || !generics.includes('runner_cfg')) return {};
  const output = path.join(settings.buildDir, 'tests', `sim-${hash(topName(top)).slice(0, 8)}.out`);
  if (!dryRun) mkdirSync(output, { recursive: true });
  const file = path.resolve(settings.root, entity.file.path);
  return vunitGenerics({ generics, file, output, seed: topName(top), isJudged: false });
}

async function noteOmissions(file: string, context: Context): Promise<void> {
  const [{ withDump }, { omissionNote }] = await Promise.all([
    import('../model/dump/open.js'),
    import('../model/dump/omissions.js'),
  ]);
  try {
    const note = withDump(file, file, (dump) => omissionNote(dump, dump.omitted));
    if (note) context.report([note]);
  } catch {
    // The simulator ended before it had declared the signals, and has said why.
  }
}

/** Undefined when nothing ran, because the build failed or this is a dry run. */
export async function runSimulation(
  project: Project,
  request: SimulationRequest,
  context: Context,
): Promise<SimulationReport | undefined> {
  const { settings } = project;
  const sim = await simSettings(settings, request, context);
  const wanted = request.top === undefined ? settings.top : fromRoot(request.top, settings.root, request.cwd);
  const tops: TopChooser = (design) => {
    request.onDesign?.(design);
    return [chooseTop(design, wanted)];
  };
  const needs = {
    stopTime: sim.stopTime,
    dumps: dumpFormatNames.filter((format) => sim[format]),
    args: request.args ?? [],
  };
  const built = await runBuild(
    project,
    { named: wanted ? [wanted] : [], changed: request.changed, tops, needs, onAnalysis: prepareToStream },
    context,
  );
  request.onBuilt?.(built, tops);
  const [runnable] = built.programs;
  if (!runnable || !context.result.ok) return void context.fail();

  const [hierarchy, program] = runnable;
  const { top } = hierarchy;
  if (request.needsDump && needs.dumps.length === 0) {
    const { richestDump } = simulatorOf(built.auto?.backend ?? settings.backend);
    sim[request.needsDump === 'any' ? 'vcd' : richestDump] = true;
  }
  const dumps = dumpsFor({ ...settings, sim }, top);
  const { design } = built.snapshot;
  const given = genericsFor(design, top, sim.generics, request.generics);
  const generics = { ...forVunit(design, top, settings, context.dryRun), ...given };
  context.report(unusedGenerics(design, [top], sim.generics));
  const ownFlags = [...settings.flags.run, ...(request.args ?? [])];
  requireValues(hierarchy, generics, ownFlags);
  const started = performance.now();
  const hasStopTime = sim.stopTime !== undefined || ownFlags.some((flag) => flag.startsWith('--stop-time='));
  const progress = showProgress(topName(top), hasStopTime, context);
  const { written, ...outcome } = await runWithDumps(
    program,
    {
      stopTime: sim.stopTime,
      assertLevel: sim.assertLevel,
      generics,
      dumps,
      signals: sim.signals,
      script: request.script?.text,
      args: request.args,
      live: true,
      stdin: request.stdin,
      signal: context.signal,
      onLine: (text, restated) => context.emit({ type: 'output', text, ...(restated && { restated }) }),
      onTime: progress.reach,
      onReport(report) {
        progress.reach(report.time);
        request.onReport?.(report);
      },
    },
    {
      maxDumpSize: sim.maxDumpSize,
      dryRun: context.dryRun,
      onWarning: (warning) => context.report([warning]),
      keepsOnAbort: request.keepsDumps,
      stop: request.stop,
    },
  ).finally(progress.stop);
  if (context.dryRun) return undefined;
  context.report((await withDataFileHint(settings.root, outcome)).diagnostics);
  if (outcome.end === 'failure' && !outcome.fault && !given['runner_cfg'] && generics['runner_cfg'])
    context.report(sharedRunNote(hierarchy, settings.root));
  if (outcome.end === 'idle' && !outcome.time && design.entityOf(top)?.unit.hasPorts) {
    const message = `${topName(top)} has ports, and nothing drives them: simulate a testbench instead`;
    context.report([{ severity: 'note', message, hint: `\`hdlx init --testbench ${top.unit}\` writes one` }]);
  }
  const richest = written.at(-1);
  if (richest && richest === dumps.vcd) await noteOmissions(richest, context);
  if (richest) request.onDump?.(richest, sim.signals);
  const report: SimulationReport = {
    top: topName(top),
    ok: outcome.end !== 'failure',
    end: outcome.end,
    time: outcome.time === undefined ? undefined : formatTime(outcome.time),
    seconds: Math.round(performance.now() - started) / 1000,
    dumps: written.map((file) => projectPath(settings.root, file)),
  };
  const run = { seconds: report.seconds, stopTime: outcome.end === 'stop-time' ? outcome.time : undefined };
  if (report.ok) built.auto?.chooser.noteRuns(new Map([[report.top, [run]]]));
  else context.fail();
  context.emit({ type: 'simulated', ...report });
  return report;
}
