// The folder that hdlx writes to, and that `hdlx clean` removes.
import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { UsageError } from '../errors.js';
import { errorCode, readIfPresent } from './files.js';

const marker = '# Made by hdlx, which may remove all that is in this folder.\n*\n';

export function isOwnFolder(buildDir: string): boolean {
  return readIfPresent(path.join(buildDir, '.gitignore'))?.toString() === marker;
}

/** hdlx overwrites and removes what is in its build folder, so it never adopts one that holds other files. */
export function assertOwnFolder(buildDir: string): void {
  if (path.basename(buildDir) === '.hdlx' || isOwnFolder(buildDir) || !existsSync(buildDir)) return;
  const isLeftover = (name: string) => name === '.gitignore' && readIfPresent(path.join(buildDir, name))?.length === 0;
  if (readdirSync(buildDir).every(isLeftover)) return;
  throw new UsageError(`${buildDir} holds files that hdlx did not make, so it cannot be the build folder`, {
    hint: 'name a new or empty folder',
  });
}

/** Makes the build folder, which ignores itself in git. */
export function ensureBuildDir(buildDir: string): void {
  if (isOwnFolder(buildDir)) return;
  assertOwnFolder(buildDir);
  try {
    mkdirSync(buildDir, { recursive: true });
    writeFileSync(path.join(buildDir, '.gitignore'), marker);
  } catch (error) {
    if (errorCode(error) === 'ENOSPC') throw error;
    throw new UsageError(`cannot make the build folder ${buildDir} (${errorCode(error)})`, {
      hint: 'name a writable folder with --build-dir, or with HDLX_BUILD_DIR',
    });
  }
}
