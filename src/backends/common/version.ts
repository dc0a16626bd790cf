// Asks a simulator for its version once for each installation. Asking would be a third of a build with nothing to do.
import { realpathSync, statSync } from 'node:fs';
import path from 'node:path';
import { maySaveState } from '../../base/build-dir.js';
import { stamp } from '../../base/files.js';
import { Ledger } from '../../base/ledger.js';

const largestScript = 1 << 16;

/** A script may start anything, and a version manager's shim is a link to the manager. */
function isRealProgram(file: string, name: string): boolean {
  return statSync(file).size >= largestScript && path.basename(realpathSync.native(file)).startsWith(name);
}

/** What `ask` says of the program, whose file is called `name` or the like. Without `buildDir`, it always asks. */
export async function versionOf(
  { program, name }: { program: string; name: string },
  buildDir: string | undefined,
  ask: () => Promise<string>,
): Promise<string> {
  if (!buildDir || !isRealProgram(program, name)) return ask();
  const id = `version ${program}`;
  const inputs = { tool: stamp(program) ?? '' };
  const known = Ledger.open(buildDir).recall(id, inputs);
  if (known !== undefined) return known;
  const answer = await ask();
  const ledger = Ledger.open(buildDir);
  ledger.add(id, inputs, [], answer);
  if (maySaveState(buildDir, path.basename(ledger.file))) ledger.save();
  return answer;
}
