// LLVM writes line tables unless it is told not to, which is a sixteenth of a build without optimisation. GHDL uses them
// only for backtraces, and only if it was built with libbacktrace, which Debian's is not.
import { realpathSync } from 'node:fs';
import path from 'node:path';
import { readIfPresent, stamp } from '../../base/files.js';
import type { Ghdl } from './probe.js';

/** Where GHDL's own layout and Debian's keep the list of what each simulation is linked with. */
const linkLists = ['lib/ghdl/llvm/vhdl/grt.lst', 'lib/ghdl/grt.lst'];

/** False when hdlx cannot tell. */
export function ignoresLineTables({ program, backend }: Ghdl): boolean {
  if (backend !== 'llvm' || !stamp(program)) return false;
  const prefix = path.resolve(realpathSync.native(program), '../..');
  const list = linkLists.map((name) => readIfPresent(path.join(prefix, name))).find(Boolean);
  return list !== undefined && !list.includes('libbacktrace');
}
