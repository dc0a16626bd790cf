// Loads tree-sitter's C grammar, once.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Language, Parser } from 'web-tree-sitter';

async function load(): Promise<Parser> {
  // The build puts both files in dist/grammar/, which is the same step away from a chunk as plugins/c/grammar/ is from here.
  const inFolder = (name: string) => new URL(`../grammar/${name}`, import.meta.url);
  const runtime = import.meta.url.endsWith('.ts')
    ? createRequire(import.meta.url).resolve('web-tree-sitter/web-tree-sitter.wasm')
    : inFolder('web-tree-sitter.wasm');
  await Parser.init({ wasmBinary: readFileSync(runtime) });
  return new Parser().setLanguage(await Language.load(readFileSync(inFolder('tree-sitter-c.wasm'))));
}

let loading: Promise<Parser> | undefined;

export const cParser = (): Promise<Parser> => (loading ??= load());
