// Points at an entry of the config's `tests`, for mistakes that show only against the design.
import { locateKey } from '../config/locate.js';
import type { Settings } from '../config/settings.js';
import type { Place } from '../diagnostic.js';
import { UsageError } from '../errors.js';
import { decodeText } from '../sources/decode.js';
import { projectPath, readIfPresent } from '../support/files.js';

export function configPlace({ root, configFiles }: Settings, keys: string[], value?: string): Place {
  const textOf = (file: string) => decodeText(readIfPresent(file) ?? Buffer.alloc(0));
  const texts = new Map(configFiles.map((file) => [projectPath(root, file), textOf(file)]));
  return locateKey(texts, ['tests', ...keys], value);
}

/** Gives a UsageError of `work` that place. */
export function blamingConfig<Value>(place: () => Place, work: () => Value): Value {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    throw new UsageError(`tests: ${error.message}`, { hint: error.diagnostic.hint, ...place() });
  }
}
