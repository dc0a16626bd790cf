// The config of another project. Unless the project is trusted, nothing in it is run.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { configNames, findConfigFolder } from '../../config/find.js';
import { locateKey } from '../../config/locate.js';
import { readConfig } from '../../config/read.js';
import { checkConfig, type CheckedConfig } from '../../config/schema.js';
import type { Settings } from '../../config/settings.js';
import { UsageError } from '../../base/errors.js';
import { ensureBuildDir } from '../../base/build-dir.js';
import { projectPath } from '../../base/files.js';
import { hash } from '../../base/hash.js';
import { fields, parseData, readText } from '../../sources/project-files/data-file.js';

export interface OtherConfig {
  config: CheckedConfig;
  /** Absolute: the config, then what it imports. */
  files: string[];
  /** The name of a config that is a program, and was not run. */
  skipped?: string;
  /** The keys that it has and that hold only in its own project, although its sources may need them. */
  leftOut: string[];
}

function leftOutOf(plugins: unknown, foreign: unknown): string[] {
  return [...(Array.isArray(plugins) && plugins.length > 0 ? ['plugins'] : []), ...(foreign ? ['foreign'] : [])];
}

const isData = (file: string): boolean => /\.(json|ya?ml)$/.test(file);

// Not through cosmiconfig, whose `$import` key would let data load a program.
async function readAsData(file: string, root: string): Promise<OtherConfig> {
  const name = projectPath(root, file);
  const text = readText(file, name);
  const data = fields(await parseData(text, name));
  const within = path.basename(file) === 'package.json' ? ['hdl'] : [];
  // The rest says how that project runs its own simulations.
  const { libraries, exclude, ghdl, flags, plugins, foreign } = within[0] ? fields(data[within[0]]) : data;
  const locate = (keys: readonly (string | number)[]) => locateKey(new Map([[name, text]]), [...within, ...keys]);
  const config = checkConfig({ libraries: libraries ?? null, exclude, ghdl, flags }, locate);
  return { config, files: [file], leftOut: leftOutOf(plugins, foreign) };
}

async function readAsUsersOwn(folder: string, { root, buildDir }: Settings): Promise<OtherConfig> {
  ensureBuildDir(buildDir);
  const buildDirFor = () => path.join(buildDir, 'other-configs', hash(folder).slice(0, 12));
  try {
    const { config, files } = await readConfig({ root: folder, named: undefined, buildDirFor });
    return { config, files, leftOut: leftOutOf(config.plugins, config.foreign) };
  } catch (error) {
    if (!(error instanceof UsageError) || !error.diagnostic.file) throw error;
    const file = projectPath(root, path.resolve(folder, error.diagnostic.file));
    throw new UsageError(error.message, { ...error.diagnostic, file });
  }
}

export async function readOtherConfig(folder: string, trusted: boolean, settings: Settings): Promise<OtherConfig> {
  const none = { config: checkConfig({}), files: [], leftOut: [] };
  if (findConfigFolder(folder) !== folder) return none;
  if (trusted) return readAsUsersOwn(folder, settings);
  const present = configNames.filter((name) => existsSync(path.join(folder, name)));
  const name = present.length === 0 ? 'package.json' : present.find(isData);
  return name ? readAsData(path.join(folder, name), settings.root) : { ...none, skipped: present[0] };
}
