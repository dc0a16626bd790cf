// Has cosmiconfig read the config, with loaders that know our encodings and note each file, then checks it.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { cosmiconfig, type Loader } from 'cosmiconfig';
import { HdlxError, UsageError } from '../base/errors.js';
import { decodeText } from '../base/decode.js';
import { projectPath } from '../base/files.js';
import { CompileCache } from './compile-cache.js';
import { parseJson, parseYaml } from './data.js';
import { configExtensions, configNames } from './find.js';
import { type KeyPath, locateKey } from './locate.js';
import { ModuleLoader } from './modules.js';
import { checkConfig, type CheckedConfig } from './schema.js';

interface Request {
  /** The folder that holds the config. */
  root: string;
  /** The config, when the user named it. */
  named: string | undefined;
  /** The names that `backend` may have. By default, any. */
  backends?: readonly string[];
  /** The build folder, given what the config says about it. */
  buildDirFor: (configured?: string) => string;
}

export async function readConfig(request: Request): Promise<{ config: CheckedConfig; files: string[] }> {
  const { root, named, backends, buildDirFor } = request;
  const texts = new Map<string, string>();
  const read = (file: string) => {
    const text = decodeText(readFileSync(file));
    texts.set(projectPath(root, file), text);
    return text;
  };
  const cache = new CompileCache(buildDirFor());
  const modules = new ModuleLoader(root, read, cache);

  const load: Loader = async (file) => {
    const name = projectPath(root, file);
    if (file.endsWith('.json')) return (await parseJson(read(file), name)) ?? {};
    if (/\.ya?ml$/.test(file)) return (await parseYaml(read(file), name)) ?? {};
    const exported = await modules.loadConfig(file);
    if (exported) return exported;
    throw new UsageError('the config has no default export', {
      file: name,
      hint: 'write `export default defineConfig({ ... })`',
    });
  };

  if (named && !configExtensions.includes(path.extname(named))) {
    throw new UsageError(`the name of a config must end in one of ${configExtensions.join(', ')}`, {
      file: path.basename(named),
    });
  }
  const explorer = cosmiconfig('hdl', {
    searchPlaces: [...configNames, 'package.json'],
    loaders: Object.fromEntries(configExtensions.map((extension) => [extension, load])),
    ignoreEmptySearchPlaces: false,
    cache: false,
  });
  const found = await (named ? explorer.load(named) : explorer.search(root)).catch((error: unknown) => {
    if (error instanceof HdlxError) throw error;
    throw new UsageError(`cannot read the config: ${(error as Error).message}`, { file: [...texts.keys()][0] });
  });
  if (!found) {
    throw new UsageError(named ? `there is no "hdl" key in ${named}` : `cannot read the config in ${root}`);
  }

  const within = path.basename(found.filepath) === 'package.json' ? ['hdl'] : [];
  const locate = (keys: KeyPath, value: unknown) => locateKey(texts, [...within, ...keys], value);
  const config = checkConfig(found.config ?? {}, locate, backends);
  cache.save(buildDirFor(config.buildDir));
  return {
    config,
    files: [...new Set([found.filepath, ...[...texts.keys()].map((file) => path.resolve(root, file))])],
  };
}
