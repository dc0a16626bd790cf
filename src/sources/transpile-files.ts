// Transpiles the files that a user names, with no simulator and no look at the design.
import { existsSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import type { Settings } from '../config/settings.js';
import { ExitCode, UsageError } from '../base/errors.js';
import type { Emit } from '../base/events.js';
import { Contents } from './contents.js';
import { pluginMatcher } from './globs.js';
import { isVhdl } from '../base/paths.js';
import { Sources } from './sources.js';
import { projectPath, readIfPresent, writeIfChanged } from '../base/files.js';
import { hash } from '../base/hash.js';
import { targetOf } from '../base/outputs.js';
import { readState, writeState } from '../base/state-file.js';
import type { Candidate } from './plugin-candidates.js';
import type { PluginHost } from './plugin-host.js';
import { unneeded } from './transpiler.js';

export interface TranspileOptions {
  /** Where to copy the outputs. By default they stay in the build folder. */
  outDir?: string;
  emit: Emit;
  signal?: AbortSignal;
  dryRun?: boolean;
}

export interface Transpiled {
  /** The sources whose plugin ran. */
  transpiled: string[];
  /** Every output, new or not, relative to the root. */
  written: string[];
  ok: boolean;
  /** 0; 1; or 3 when a tool is missing. */
  exitCode: number;
}

/** The paths in `files` and `outDir` are absolute, or start at the root. */
export async function transpileFiles(
  settings: Settings,
  files: string[],
  options: TranspileOptions,
): Promise<Transpiled> {
  const { root } = settings;
  const sources = new Sources(settings);
  const { host } = sources;
  const candidates: Candidate[] = [];
  for (const file of new Set(files.map((name) => projectPath(root, name))))
    candidates.push(await claim(root, host, file));

  const result: Transpiled = { transpiled: [], written: [], ok: true, exitCode: ExitCode.ok };
  const copies: Copy[] = [];
  for (const [{ path: source }, { record, ran }] of await host.transpiler.transpileAll(
    candidates,
    sources.observer(options),
    options,
  )) {
    for (const diagnostic of record.diagnostics) options.emit({ type: 'diagnostic', ...unneeded(diagnostic) });
    result.exitCode = Math.max(result.exitCode, record.exitCode ?? ExitCode.ok);
    if (ran && record.exitCode === undefined) result.transpiled.push(source);
    for (const output of record.outputs) {
      const from = path.resolve(root, output.path);
      const name = path.relative(host.transpiler.folderOf(source), from);
      copies.push({
        source,
        from,
        to: options.outDir === undefined ? from : path.resolve(root, options.outDir, name),
        hash: output.hash,
      });
    }
  }
  if (!options.dryRun) sources.save();
  if (options.outDir !== undefined) copyOut(settings, copies, options.dryRun);
  return { ...result, written: copies.map(({ to }) => projectPath(root, to)), ok: result.exitCode === ExitCode.ok };
}

async function claim(root: string, host: PluginHost, file: string): Promise<Candidate> {
  const full = path.resolve(root, file);
  if (!existsSync(full)) throw new UsageError(`there is no file ${file}`);
  if (statSync(full).isDirectory())
    throw new UsageError(`${file || '.'} is a folder`, { hint: 'name the files to transpile' });
  const plugins = pluginMatcher(host.plugins)(file);
  const candidate = await host.candidates.claim({ path: file, plugins });
  if (candidate) return candidate;
  const asked = plugins.map((position) => host.plugins[position]?.name).join(' or ');
  const globs = host.plugins.flatMap((plugin) => plugin.files).join(', ');
  let hint = globs ? `the plugins take ${globs}` : 'add one to "plugins" in the config';
  if (asked) hint = `its name suits ${asked}, but its text does not`;
  else if (isVhdl(file)) hint = 'it is VHDL already';
  throw new UsageError(`no plugin transpiles ${file}`, { hint });
}

interface Copy {
  source: string;
  from: string;
  to: string;
  hash: string;
}

/** Never changes, so that a newer hdlx may still replace what an older one wrote. */
const writtenFormat = '0.1.0';

/** Replaces a file only when it is just as an earlier transpile wrote it: anything else may be somebody's work. */
function copyOut({ root, buildDir }: Settings, copies: Copy[], dryRun = false): void {
  const stateFile = path.join(buildDir, 'transpiled.state');
  const written = readState<Record<string, string>>(stateFile, writtenFormat) ?? {};
  const contents = new Contents(root);
  const planned = new Map<string, Copy>();
  for (const copy of copies) {
    const shown = projectPath(root, copy.to);
    const rival = planned.get(copy.to);
    if (rival && rival.hash !== copy.hash) {
      throw new UsageError(`${rival.source} and ${copy.source} both give ${shown}`, {
        hint: 'give each its own --out folder',
      });
    }
    const present = contents.hash(copy.to);
    const isEmpty = readIfPresent(copy.to)?.length === 0;
    if (existsSync(copy.to) && !isEmpty && present !== copy.hash && (!present || present !== written[shown])) {
      const hint = 'remove it, or name another --out folder';
      throw new UsageError(`will not overwrite ${shown}, which hdlx did not write or which was edited since`, { hint });
    }
    planned.set(copy.to, copy);
  }
  if (dryRun) return;
  try {
    for (const { from, to } of planned.values()) {
      const bytes = readFileSync(from);
      writeIfChanged(targetOf(to), bytes);
      written[projectPath(root, to)] = hash(bytes);
    }
  } catch (error) {
    throw new UsageError(`cannot write to the --out folder: ${(error as Error).message}`);
  } finally {
    writeState(stateFile, written, writtenFormat);
  }
}
