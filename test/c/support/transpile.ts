// Runs the C plugin in this process, on files that are held in memory.
import picomatch from 'picomatch';
import { c } from '../../../plugins/c/index.js';
import { provides } from '../../../plugins/c/provides.js';

/** Transpiles the first of `files`. A lone text is `f.c`. */
export async function transpile(given) {
  const files = typeof given === 'string' ? { 'f.c': given } : given;
  const paths = Object.keys(files);
  const sources = paths.filter((path) => path.endsWith('.c'));
  const read = (path) => (Object.hasOwn(files, path) ? { path, text: files[path] } : undefined);
  const context = {
    read,
    sources: async () => sources,
    find: async (unit) => sources.filter((path) => provides(files[path]).includes(unit)).map(read),
    glob: async (patterns) => paths.filter((path) => picomatch.isMatch(path, patterns)),
  };
  const result = await c.transpile(read(paths[0]), context);
  return { ...result, errors: result.diagnostics.filter(({ severity }) => severity === 'error') };
}
