// Upkeep of the folders under .hdlx/ that mirror the sources. Nothing here follows a link out of them.
import { lstatSync, readdirSync, rmdirSync, rmSync } from 'node:fs';
import path from 'node:path';
import { writeWhole } from '../support/files.js';

/** Writes a file below `folder`, first removing whatever is in its way, such as an older output of another kind. */
export function place(folder: string, file: string, content: Uint8Array): void {
  let step = path.dirname(folder);
  for (const name of path.relative(step, file).split(path.sep)) {
    step = path.join(step, name);
    const stats = lstatSync(step, { throwIfNoEntry: false });
    if (stats && stats.isDirectory() === (step === file)) rmSync(step, { recursive: true });
  }
  writeWhole(file, content);
}

/** Removes all below `folder` but the absolute paths in `keep`. */
export function sweep(folder: string, keep: Set<string>): void {
  try {
    if (!lstatSync(folder).isDirectory()) return;
    for (const entry of readdirSync(folder, { withFileTypes: true })) {
      const file = path.join(folder, entry.name);
      if (entry.isDirectory()) sweep(file, keep);
      else if (!keep.has(file)) rmSync(file);
    }
    rmdirSync(folder);
  } catch {
    // The folder is absent, or still in use.
  }
}
