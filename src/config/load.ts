// Merges the options over the config, and fills in the defaults. Each call reads the config anew.
import { realpathSync, statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import path from 'node:path';
import { dumpFormatNames } from '../base/dump-formats.js';
import { UsageError } from '../base/errors.js';
import { userCacheDir } from './cache-dir.js';
import { coverageKeys } from './coverage-keys.js';
import { findConfigFolder } from './find.js';
import { check, type Key, type ReadAs } from './key.js';
import type { ProjectOptions } from './options.js';
import { checkConfig, keysFor } from './schema.js';
import type { GhdlSettings, Settings, SimSettings, Standard } from './settings.js';
import { simKeys } from './sim-keys.js';
import { ghdlKeys } from './simulator-keys.js';

/** What the config needs to know of a simulator. */
interface KnownSimulator {
  backends: readonly string[];
  defaultStandard?: Standard;
}

/** With `imported` left empty, for the commands that must work before an install. */
export async function loadOwnSettings(
  options: ProjectOptions = {},
  simulators: readonly KnownSimulator[] = [],
  searches = true,
): Promise<Settings> {
  const backends = simulators.flatMap((simulator) => simulator.backends);
  const cwd = workingFolder(options.cwd ?? '.');
  const named = options.config === undefined ? undefined : namedConfig(cwd, options.config);
  const configFolder = named ? path.dirname(named) : searches ? findConfigFolder(cwd) : undefined;
  const root = configFolder ?? cwd;
  const movedBuildDir = options.buildDir || process.env.HDLX_BUILD_DIR;
  const buildDirFor = (configured = '.hdlx') =>
    checkBuildDir(movedBuildDir ? path.resolve(cwd, movedBuildDir) : path.resolve(root, configured), root);

  const { config, files } = configFolder
    ? await (await import('./read.js')).readConfig({ root, named, backends, buildDirFor })
    : { config: checkConfig({}), files: [] };

  const { std, backend, optimize, jobs, coverageThreshold: threshold } = options;
  const chosen = { ...config, ...readOptions(keysFor(backends), { std, backend, optimize, jobs }) };
  const simulator = simulators.find((each) => each.backends.some((name) => name === chosen.backend));
  const sourceLibraries = config.libraries?.filter((library) => 'sources' in library);
  const native = config.foreign && (await import('./foreign.js')).expandForeign(config.foreign, root);
  return {
    ...chosen,
    root,
    top: config.top,
    configFiles: files,
    buildDir: buildDirFor(config.buildDir),
    cacheDir: options.cache === false ? undefined : userCacheDir(),
    backend: chosen.backend === 'auto' ? undefined : chosen.backend,
    choosesBackend: chosen.backend === 'auto' || undefined,
    std: chosen.std ?? simulator?.defaultStandard ?? '08',
    stdIsGiven: chosen.std === undefined ? undefined : true,
    countsLines: options.coverage || threshold !== undefined || undefined,
    coverage:
      threshold === undefined
        ? config.coverage
        : { exclude: [], ...config.coverage, ...readOptions(coverageKeys, { threshold }) },
    jobs: chosen.jobs ?? availableParallelism(),
    // Naming only a vendor's precompiled library leaves the project's own to inference.
    libraries: sourceLibraries?.length ? sourceLibraries : undefined,
    precompiled: (config.libraries ?? [])
      .filter((library) => 'precompiled' in library)
      .map(({ name, precompiled }) => ({ name, folder: path.resolve(root, precompiled) })),
    elsewhere: (config.libraries ?? [])
      .filter((library) => 'origin' in library)
      .map(({ name, origin }) => ({ name, ...origin })),
    imported: [],
    exclude: [...config.exclude, ...(native?.exclude ?? [])],
    ghdl: mergeGhdl(config.ghdl, options.ghdl ?? {}),
    foreign: native?.foreign,
    sim: mergeSim(config.sim, root, options.sim ?? {}, cwd),
  };
}

/** Checks the options that are set, each as the config key of its name. */
function readOptions<Keys extends Record<string, Key<unknown, unknown>>>(
  keys: Keys,
  options: { [Name in keyof Keys]?: unknown },
): { [Name in keyof Keys]?: ReadAs<Keys[Name]> } {
  const entries = Object.entries(options).flatMap(([name, value]) => {
    const key = keys[name];
    if (value === undefined) return [];
    if (!key) throw new UsageError(`unknown option "${name}"`);
    return [[name, check(key, value, ({ cause, hint }) => new UsageError(cause, { hint }))]];
  });
  return Object.fromEntries(entries) as { [Name in keyof Keys]?: ReadAs<Keys[Name]> };
}

function kindOf(file: string): 'folder' | 'file' | undefined {
  try {
    return statSync(file).isDirectory() ? 'folder' : 'file';
  } catch {
    return undefined;
  }
}

function workingFolder(folder: string): string {
  if (kindOf(folder) !== 'folder') throw new UsageError(`there is no folder "${folder}"`);
  return realpathSync.native(folder);
}

function namedConfig(cwd: string, name: string): string {
  const file = path.resolve(cwd, name);
  if (kindOf(file) !== 'file') throw new UsageError(`there is no config file "${name}"`);
  return path.join(realpathSync.native(path.dirname(file)), path.basename(file));
}

/** `hdlx clean` empties the build folder, so the project must not be in it. */
function checkBuildDir(buildDir: string, root: string): string {
  const real = kindOf(buildDir) ? realpathSync.native(buildDir) : buildDir;
  if (!path.join(root, path.sep).startsWith(path.join(real, path.sep))) return buildDir;
  throw new UsageError(`the build folder "${buildDir}" holds the project itself`, {
    hint: 'choose a folder for hdlx alone, such as "build"',
  });
}

function mergeGhdl(configured: GhdlSettings, options: GhdlSettings): GhdlSettings {
  const given = readOptions(ghdlKeys, options);
  const merged = { ...configured, ...given };
  return given.warnings ? { ...merged, warnings: { ...configured.warnings, ...given.warnings } } : merged;
}

function mergeSim(
  configured: SimSettings,
  root: string,
  options: NonNullable<ProjectOptions['sim']>,
  cwd: string,
): SimSettings {
  const unnamed = dumpFormatNames.find((format) => options[format] === '');
  if (unnamed) throw new UsageError(`the name of the ${unnamed.toUpperCase()} file is empty`);
  // Of two options for one generic, the last counts.
  const generics = Object.entries(options.generics ?? {}).map(([name, value]) => [name.toLowerCase(), value] as const);
  // A caller of the API may pass an object that holds more than these keys.
  const known = Object.fromEntries(Object.entries(options).filter(([name]) => Object.hasOwn(simKeys, name)));
  const given = readOptions(simKeys, { ...known, generics: Object.fromEntries(generics) });
  const sim = { ...configured, ...given, generics: { ...configured.generics, ...given.generics } };
  for (const format of dumpFormatNames) {
    const file = sim[format];
    if (typeof file === 'string') sim[format] = path.resolve(format in given ? cwd : root, file);
  }
  return sim;
}
