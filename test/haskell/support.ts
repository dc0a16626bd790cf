// Compiles in this process, which is much quicker than the CLI.
import { compile } from '../../plugins/haskell/compile.js';
import { readPrelude } from '../../plugins/haskell/transpile.js';

const prelude = readPrelude();

export function compileText(text: string, modules: Record<string, string> = {}) {
  const find = async (name: string) => (modules[name] ? { path: `${name}.hs`, text: modules[name] } : undefined);
  return compile({ path: 'Top.hs', text }, prelude, find);
}

/** `body` defines `top`, and keeps its line numbers. */
export const compileTop = (body: string, modules?: Record<string, string>) =>
  compileText(`${body}\n{-# ANN top TopEntity #-}\n`, modules);

export async function vhdlOf(body: string) {
  const { files, diagnostics } = await compileTop(body);
  if (!files) throw new Error(diagnostics[0].message);
  return files.map(({ text }) => text).join('');
}
