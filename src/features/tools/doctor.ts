// Looks over everything that hdlx relies on, and changes none of it.
import { accessSync, constants, existsSync, statSync } from 'node:fs';
import path from 'node:path';
import { backendNames } from '../../backends/registry.js';
import { loadSettings } from '../../build/settings.js';
import type { ProjectOptions } from '../../config/options.js';
import type { Settings } from '../../config/settings.js';
import { toBackend } from '../../config/values.js';
import { perform, type Result, type RunOptions } from '../../base/context.js';
import { HdlxError, ToolError } from '../../base/errors.js';
import { version } from '../../base/version.js';
import { simulatorFor, tools } from './catalog.js';
import type { Check } from '../../base/check.js';
import { inspectTool } from './inspect.js';
import { howToInstall, missingTool } from '../../base/tools/missing.js';

export interface DoctorOptions extends ProjectOptions, RunOptions {}

export interface DoctorResult extends Result {
  checks?: Check[];
}

/** After reporting all that it finds, throws if the config is wrong, or the simulator that it asks for does not work. */
export function doctor(options: DoctorOptions = {}): Promise<DoctorResult> {
  return perform(options, async (context) => {
    const checks: Check[] = [];
    const report = (check: Check) => {
      checks.push(check);
      context.emit({ type: 'check', ...check });
    };
    let failure: HdlxError | undefined;
    const settings = await loadSettings(options).catch((error: unknown) => {
      if (!(error instanceof HdlxError) || !error.diagnostic.file) throw error;
      failure = error;
      return undefined;
    });
    if (settings) context.emit({ type: 'project', root: settings.root });
    const needed = simulatorFor(
      settings?.backend ?? (options.backend ? toBackend(backendNames)(options.backend) : undefined),
    );

    report({ name: 'hdlx', status: 'ok', detail: version });
    report(checkNode());
    for (const tool of tools) {
      const check = await inspectTool(tool, context.signal);
      const hint = check.status === 'ok' ? undefined : howToInstall(tool);
      const optional = check.status === 'missing' && tool.name !== needed;
      const detail = [optional ? `optional, ${tool.purpose}` : check.detail, tool.caveat].filter(Boolean).join('; ');
      report({ ...check, detail, hint });
      if (tool.name !== needed || check.status === 'ok') continue;
      failure ??= check.status === 'missing' ? missingTool(tool) : new ToolError(check.detail, { hint });
    }
    if (settings) checkProject(settings).forEach(report);
    else report({ name: 'config', status: 'broken', detail: failure?.diagnostic.file ?? '' });
    if (failure) throw failure;
    return { checks };
  });
}

function checkNode(): Check {
  const [major = 0, minor = 0] = process.versions.node.split('.').map(Number);
  const check = { name: 'node', detail: `${process.versions.node}, ${process.execPath}` };
  if (major > 20 || (major === 20 && minor >= 19)) return { ...check, status: 'ok' };
  return { ...check, status: 'broken', hint: 'install Node 20.19 or later' };
}

function checkProject({ root, configFiles, buildDir, cacheDir }: Settings): Check[] {
  return [
    { name: 'config', status: 'ok', detail: configFiles[0] ?? `none; libraries are inferred under ${root}` },
    checkFolder('build', buildDir, 'HDLX_BUILD_DIR'),
    cacheDir ? checkFolder('cache', cacheDir, 'HDLX_CACHE_DIR') : { name: 'cache', status: 'ok', detail: 'not used' },
  ];
}

function checkFolder(name: string, folder: string, variable: string): Check {
  if (isWritable(folder)) return { name, status: 'ok', detail: folder };
  return { name, status: 'broken', detail: `cannot write to ${folder}`, hint: `name another folder with ${variable}` };
}

/** A folder that is not there yet is judged by the nearest one that is. */
function isWritable(folder: string): boolean {
  if (!existsSync(folder) && path.dirname(folder) !== folder) return isWritable(path.dirname(folder));
  try {
    accessSync(folder, constants.W_OK);
    return statSync(folder).isDirectory();
  } catch {
    return false;
  }
}
