// What a Clash module's text tells without the compiler: its tops, and the files that compiling it reads.
import path from 'node:path';
import type { Source, TranspileContext } from 'hdlx/plugin';
import { annotated, findModule, outline, sourceRoot } from '../haskell/outline.js';

export function isClash(text: string): boolean {
  return outline(text).imports.some((name) => /^Clash\.(Explicit\.)?Prelude(\.Safe)?$/.test(name));
}

/** May hold a name too many. Empty for a module that is only there to be imported. */
export function topNames(text: string): string[] {
  const { name, code } = outline(text);
  const given = /(?:\bt_name\s*=|\b(?:defSyn|Synthesize))\s*"([^"]+)"|\bmakeTopEntity\w*\s+'(\w+)(?:\s+"([^"]+)")?/g;
  const names = [...code.matchAll(given)].flatMap((found) => found[3] ?? found[2] ?? found[1] ?? []);
  const byDefault = [...code.matchAll(/^[ \t]*(topEntity|testBench)\b/gm)].flatMap((found) => found[1] ?? []);
  const marked = annotated(code, String.raw`Synthesize|TestBench|defSyn|[a-z]\w*`);
  const benches = [
    ...(byDefault.includes('testBench') ? [name.replace(/\W/g, '_')] : []),
    ...annotated(code, 'TestBench'),
  ];
  return [...new Set([...names, ...byDefault, ...marked, ...benches.map((bench) => `${bench}_tb`)])];
}

export interface Inputs {
  /** The folders that hold the local modules. */
  roots: string[];
  /** The files that the modules name in strings, such as the contents of a ROM. */
  dataFiles: string[];
}

/** Reads through `context` all that the module depends on, which makes each an input of the result. */
export async function readInputs(source: Source, context: TranspileContext): Promise<Inputs> {
  const root = sourceRoot(source.path, outline(source.text).name);
  const roots = new Set([root]);
  const dataFiles = new Set<string>();
  const seen = new Set<string>();
  const modules = [source];
  for (const module of modules) {
    const { imports, code } = outline(module.text);
    for (const name of imports) {
      if (seen.has(name)) continue;
      seen.add(name);
      const stem = path.posix.join(root, ...name.split('.'));
      const found = (await findModule(name, root, context)) ?? readLiterate(`${stem}.lhs`, context);
      if (!found) continue;
      roots.add(sourceRoot(found.path, name));
      modules.push(found);
    }
    for (const [, file = ''] of code.matchAll(/"([\w./ -]{1,200}\.\w{1,12})"/g)) {
      if (context.read(file)) dataFiles.add(file);
      // Where the C preprocessor looks.
      context.read(path.posix.join(path.posix.dirname(module.path), file));
    }
  }
  return { roots: [...roots], dataFiles: [...dataFiles] };
}

function readLiterate(file: string, context: TranspileContext): Source | undefined {
  const source = context.read(file);
  return source && { path: source.path, bytes: source.bytes, text: source.text.replace(/^>/gm, ' ') };
}
