// Plans a build and reports what stands in its way, the sources that gave no VHDL included.
import type { Plan } from '../backends/backend.js';
import type { Context } from '../context.js';
import { isError } from '../diagnostic.js';
import { ExitCode, HdlxError, UsageError } from '../errors.js';
import type { Top } from '../graph/plan.js';
import type { Snapshot } from '../project.js';
import type { FailedSource } from '../sources/sources.js';

export type TopChooser = (design: Snapshot['design']) => Top[];

function reportFailed(failed: FailedSource[], context: Context): void {
  for (const source of failed) context.report(source.diagnostics);
  const withoutTool = failed.find(({ exitCode }) => exitCode === ExitCode.tool)?.diagnostics.find(isError);
  if (withoutTool) throw new HdlxError(ExitCode.tool, withoutTool.message, withoutTool);
}

function chooseTops({ design, failed }: Snapshot, choose: TopChooser, context: Context): Top[] {
  try {
    return choose(design);
  } catch (error) {
    if (!(error instanceof UsageError) || failed.length === 0) throw error;
    // The top may well be in one of them.
    reportFailed(failed, context);
    throw new HdlxError(ExitCode.design, error.message, { hint: 'it may be in a file that could not be transpiled' });
  }
}

/** Without `choose`, the plan is for the whole project. */
export function planFor(snapshot: Snapshot, choose: TopChooser | undefined, context: Context): Plan {
  if (snapshot.files.length === 0 && snapshot.failed.length === 0) {
    throw new UsageError('there are no VHDL sources here', {
      hint: "run hdlx in the project's folder, or point to it with -C; files that git ignores are left out",
    });
  }
  const tops = choose && chooseTops(snapshot, choose, context);
  const plan = snapshot.design.plan(tops);
  const lacked = new Set(plan.diagnostics.flatMap(({ missingUnit }) => missingUnit ?? []));
  const needed = snapshot.failed.filter(
    ({ provides }) => !tops || (provides ? provides.some((name) => lacked.has(name)) : lacked.size > 0),
  );
  reportFailed(needed, context);
  // That a unit is missing is no news when its source has just been shown to be wrong.
  const explained = (name: string | undefined) =>
    name !== undefined && needed.some(({ provides }) => provides?.includes(name));
  context.report(plan.diagnostics.filter(({ missingUnit }) => !explained(missingUnit)));
  return plan;
}
