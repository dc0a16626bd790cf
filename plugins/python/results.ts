// The VHDL that the original converter left in `NAME__results/`, which defines the entities of the Python once more.
import path from 'node:path/posix';
import type { Source, TranspileContext, TranspileResult } from 'hdlx/plugin';
import { componentNames } from './design/modules.js';

/** Drops a file whose Python is still there. Any other is the only source of its entity, and is kept as it is. */
export async function withoutStaleCopy(source: Source, context: TranspileContext): Promise<TranspileResult> {
  const { dir, base, name } = path.parse(source.path);
  const scripts = new Set((await context.sources()).map((file) => path.basename(file)));
  const isComponent = componentNames.includes(name) && scripts.has(path.basename(dir).replace(/__results$/, '.py'));
  if (isComponent || scripts.has(`${name}.py`)) return {};
  return { files: [{ name: base, text: source.bytes, map: source.text.split('\n').map((_, index) => index + 1) }] };
}
