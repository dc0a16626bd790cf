import { realpathSync } from 'node:fs';
import path from 'node:path';
import type { Plan } from '../backends/common/backend.js';
import { simulatorOf } from '../backends/registry.js';
import { exclusively } from '../build/exclusive.js';
import { planFor } from '../build/planning.js';
import { loadSettings } from '../build/settings.js';
import type { ProjectOptions } from '../config/options.js';
import type { Settings } from '../config/settings.js';
import { oneOf } from '../config/values.js';
import { type Context, perform, type Result, type RunOptions } from '../base/context.js';
import { UsageError } from '../base/errors.js';
import { hdlPrj, vhdlLs } from '../features/export/editors.js';
import { exportedFiles, madeFolders } from '../features/export/files.js';
import { dependencyList, fileList } from '../features/export/lists.js';
import { makefile } from '../features/export/makefile.js';
import { quartus, vivado } from '../features/export/tcl.js';
import type { Top } from '../model/graph/plan.js';
import { append } from '../base/graph-algorithms.js';
import { withGuessedRules } from '../features/inspect/guesses.js';
import { readToInspect } from '../features/inspect/read.js';
import { usualTops } from '../features/inspect/roots.js';
import { Project, type Snapshot } from '../build/project.js';
import { onlyTestbench } from '../sim/choose-top.js';
import { genericsFor } from '../sim/generics.js';
import { isWithin } from '../base/paths.js';
import { projectPath } from '../base/files.js';
import { count } from '../base/words.js';

export const exportFormats = ['vhdl-ls', 'hdl-prj', 'files', 'depends', 'makefile', 'vivado', 'quartus'] as const;
export type ExportFormat = (typeof exportFormats)[number];

export interface ExportOptions extends ProjectOptions, RunOptions {
  format: ExportFormat | (string & {});
  /** By default, the whole project. */
  top?: string;
  /** A folder to copy generated, converted, split and fetched files to, so that the export outlives the build folder. */
  copies?: string;
}

export interface ExportResult extends Result {
  /** Absent when the design is wrong. */
  text?: string;
}

/** An editor is most needed when the design is broken, so nothing is checked. */
async function forEditor(format: ExportFormat, project: Project, named: string[], context: Context): Promise<string> {
  const { design } = await readToInspect(project, named, context);
  const plan = design.plan(named.length > 0 ? named.map((top) => design.findTop(top)) : undefined);
  const libraries = new Map<string, string[]>();
  for (const [library, files] of design.libraries()) {
    const planned = new Set(plan.steps.filter((step) => step.library === library).map(({ file }) => file));
    for (const file of files) if (named.length === 0 || planned.has(file)) append(libraries, library, file.path);
  }
  return format === 'vhdl-ls'
    ? vhdlLs(libraries, project.settings)
    : hdlPrj(libraries, project.settings, plan.usesSynopsys);
}

/** Synthesis starts at an entity. */
function entityOf({ design }: Snapshot, top: Top | undefined): string | undefined {
  return top && (design.entityOf(top)?.unit.name ?? top.unit);
}

function runnable({ design }: Snapshot, plan: Plan, settings: Settings) {
  const named = plan.hierarchies.map(({ top }) => top);
  const tops = named.length > 0 ? named : usualTops(design, settings.top);
  return {
    tops: tops.map((top) => ({ top, generics: genericsFor(design, top, settings.sim.generics) })),
    hasDefault: tops.length === 1 || settings.top !== undefined || onlyTestbench(design) !== undefined,
  };
}

async function forTool(
  format: ExportFormat,
  project: Project,
  named: string[],
  copies: string | undefined,
  context: Context,
) {
  const { dryRun } = context;
  const snapshot = await project.read(context, { named });
  const plan = planFor(
    snapshot,
    named.length > 0 ? (design) => named.map((top) => design.findTop(top)) : undefined,
    context,
  );
  if (!context.result.ok) return undefined;
  if ((plan.parts?.length ?? 1) > 1) {
    throw new UsageError('several files here define units of one name, so no single list can hold them all', {
      hint: 'name a top to export; `hdlx list tops` shows them',
    });
  }
  const settings = withGuessedRules(project, plan);
  const files = exportedFiles(settings, plan.steps, copies, dryRun);
  const isDisposable = (file: string) => isWithin(settings.buildDir, path.resolve(settings.root, file));
  const disposable = files.filter((file) =>
    isDisposable(format === 'makefile' ? (file.madeFrom ?? file.path) : file.path),
  );
  if (disposable.length > 0) {
    const message = `this export names ${count(disposable.length, 'file')} in the build folder, which \`hdlx clean\` removes`;
    context.report([
      { severity: 'note', message, hint: 'export again after an edit; `--copies DIR` keeps them elsewhere' },
    ]);
  }
  if (format === 'files') return fileList(files);
  if (format === 'depends') return dependencyList(files);
  if (format === 'makefile') {
    const commands = await simulatorOf(settings.backend).makeCommands?.(settings, plan);
    return commands && makefile({ settings, plan, files, dryRun, ...runnable(snapshot, plan, settings) }, commands);
  }
  return (format === 'vivado' ? vivado : quartus)(files, settings, entityOf(snapshot, plan.hierarchies[0]?.top));
}

/** Describes the project for another tool. Needs no simulator. */
export function exportProject(options: ExportOptions): Promise<ExportResult> {
  return perform(options, async (context) => {
    const format = oneOf('format', exportFormats)(options.format);
    const isForEditor = format === 'vhdl-ls' || format === 'hdl-prj';
    if (isForEditor && options.copies !== undefined)
      throw new UsageError(`${format} names the sources themselves, and takes no --copies`);
    const settings = await loadSettings(options);
    context.emit({ type: 'project', root: settings.root });
    const simulator = simulatorOf(settings.backend);
    if (format === 'makefile' && !simulator.makeCommands) {
      throw new UsageError(`the Makefile is for GHDL, not ${simulator.title}`, {
        hint: 'pass --backend mcode, llvm or gcc',
      });
    }
    const copies =
      options.copies === undefined ? undefined : path.resolve(realpathSync.native(options.cwd ?? '.'), options.copies);
    if (copies && isWithin(copies, settings.root))
      throw new UsageError('--copies needs a folder of its own, not one that holds the project');
    // The copies of an earlier export would be duplicates.
    const earlier = copies ? madeFolders.map((name) => projectPath(settings.root, path.join(copies, name))) : [];
    const project = new Project({ ...settings, exclude: [...settings.exclude, ...earlier] });
    const named = options.top === undefined ? [] : [options.top];
    const text = isForEditor
      ? await forEditor(format, project, named, context)
      : await exclusively(project, context, () => forTool(format, project, named, copies, context));
    if (text !== undefined) context.emit({ type: 'document', format, text });
    return { text };
  });
}
