import type { Inspector, Plan, Step } from '../backends/common/backend.js';
import { StartOver } from '../backends/common/backend.js';
import { simulatorOf } from '../backends/registry.js';
import { exclusively } from '../build/exclusive.js';
import { planFor } from '../build/planning.js';
import { type Analyse, runPlan } from '../build/dialects.js';
import { inspect } from '../build/inspection.js';
import type { ProjectOptions } from '../config/options.js';
import { type Context, perform, type Result, type RunOptions } from '../base/context.js';
import { isError } from '../base/diagnostic.js';
import { DesignError } from '../base/errors.js';
import { topName } from '../model/graph/top.js';
import { leadingTo } from '../base/graph-algorithms.js';
import { Project } from '../build/project.js';
import { genericsFor } from '../sim/generics.js';
import { count } from '../base/words.js';

export interface CheckOptions extends ProjectOptions, RunOptions {
  /** Check only these hierarchies. */
  tops?: string[];
  /** Also check that this top can be synthesised. */
  synth?: string;
}

/** The simulator gives up on a file when it meets an error in a unit that the file uses. */
function noteUnfinished({ steps }: Plan, context: Context): void {
  const bad = new Set(context.result.diagnostics.filter(isError).map(({ file }) => file));
  const nameOf = ({ file }: Step) => file.origin?.source ?? file.path;
  const faulty = steps.filter((step) => bad.has(nameOf(step)));
  const users = [...new Set([...leadingTo(faulty, steps, ({ after }) => after)].map(nameOf))];
  const unfinished = users.filter((name) => !bad.has(name)).sort();
  if (unfinished.length === 0) return;
  const some = [...unfinished.slice(0, 3), ...(unfinished.length > 3 ? ['...'] : [])].join(', ');
  const message = `these errors may hide others in ${count(unfinished.length, 'dependent file')}: ${some}`;
  context.report([{ severity: 'note', message }]);
}

async function checkProject(project: Project, { tops = [], synth }: CheckOptions, context: Context): Promise<void> {
  const { settings } = project;
  const snapshot = await project.read(context, { named: synth ? [...tops, synth] : tops });
  const planOf = (names: string[]) =>
    planFor(snapshot, names.length > 0 ? (design) => names.map((name) => design.findTop(name)) : undefined, context);
  const synthPlan = synth === undefined ? undefined : planOf([synth]);
  const plan = planOf(tops);
  const simulator = simulatorOf(settings.backend);
  const isWithoutTool = simulator.checksWithoutTool ?? context.dryRun;
  const backend = await simulator.find(settings, isWithoutTool);
  let limits: string | undefined;
  const checkAnd = (then?: (inspector: Inspector, part: Plan) => Promise<void>) => {
    const analyse: Analyse = async (part, own, onFailed) => {
      const inspector = await (own === settings ? backend : await simulator.find(own, isWithoutTool)).inspect(
        part,
        context,
      );
      const isSound = await inspect(inspector, { plan: part, jobs: settings.jobs, onFailed }, context);
      limits = inspector.limits;
      return async () => {
        if (isSound) await then?.(inspector, part);
        return part;
      };
    };
    return { settings, backend, snapshot, keepGoing: true, analyse };
  };
  await runPlan(plan, checkAnd(), context);
  if (limits) context.report([{ severity: 'note', message: limits }]);
  else noteUnfinished(plan, context);

  const synthesise = async (inspector: Inspector, { hierarchies: [hierarchy] }: Plan) => {
    if (!hierarchy) return;
    context.emit({ type: 'progress', action: 'synthesise', subject: topName(hierarchy.top), index: 1, total: 1 });
    const generics = genericsFor(snapshot.design, hierarchy.top, settings.sim.generics);
    context.report(await inspector.synthesise(hierarchy, generics));
  };
  if (synthPlan?.hierarchies[0]?.broken === false) await runPlan(synthPlan, checkAnd(synthesise), context);
  const { diagnostics } = context.result;
  const files = new Set(plan.steps.map((step) => step.file)).size;
  const warnings = diagnostics.filter(({ severity }) => severity === 'warning').length;
  if (!context.dryRun) context.emit({ type: 'checked', files, errors: diagnostics.filter(isError).length, warnings });
}

/** Finds all errors, going on past each bad file. Makes no code, and leaves the build as it is. */
export function check(options: CheckOptions = {}): Promise<Result> {
  return perform(options, async (context) => {
    const project = await Project.open(options, context);
    await exclusively(project, context, () => checkProject(project, options, context)).catch((error: unknown) => {
      throw error instanceof StartOver
        ? new DesignError('a source was saved during the check', { hint: 'check again' })
        : error;
    });
    return {};
  });
}
