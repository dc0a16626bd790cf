// Debian's `ghdl` is a shell script that starts `ghdl-mcode` or one of its kin. hdlx starts that program itself, which
// saves a shell for each file.
import { readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { findProgram } from '../../base/process.js';

const longestWrapper = 1024;
/** In the order in which the script tries them, after the one in GHDL_BACKEND. */
const fallbacks = ['mcode', 'gcc', 'llvm'];

/** The program that this one would start, or this one if it is not that script. */
export function behindWrapper(program: string, wanted: string | undefined): string {
  if (statSync(program).size > longestWrapper) return program;
  if (!readFileSync(program, 'latin1').endsWith('\nexec "${bindir}/ghdl-$backend" "$@"\n')) return program;
  const siblings = [wanted ?? [], fallbacks].flat().map((name) => path.join(path.dirname(program), `ghdl-${name}`));
  return siblings.find(findProgram) ?? program;
}
