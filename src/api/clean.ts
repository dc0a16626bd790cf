import { existsSync, lstatSync, readdirSync, rmdirSync, rmSync } from 'node:fs';
import path from 'node:path';
import { withLock } from '../build/lock.js';
import { Cache } from '../cache/cache.js';
import { userCacheDir } from '../config/cache-dir.js';
import { loadOwnSettings } from '../config/load.js';
import type { ProjectOptions } from '../config/options.js';
import { type Context, perform, type Result, type RunOptions } from '../context.js';
import { cachedCheckouts } from '../packages/checkouts.js';
import { assertOwnFolder } from '../support/build-dir.js';
import { projectPath } from '../support/files.js';

export interface CleanOptions extends ProjectOptions, RunOptions {
  /** Empty the user's cache folder too. */
  userCache?: boolean;
}

async function removeBuildDir(buildDir: string, context: Context): Promise<void> {
  // A link may lead anywhere, so only the link goes.
  if (lstatSync(buildDir).isSymbolicLink()) return rmSync(buildDir);
  assertOwnFolder(buildDir);
  await withLock(buildDir, context, () => {
    // The marker goes last: what a killed clean leaves is still known to be hdlx's.
    const names = readdirSync(buildDir).filter((name) => name !== 'lock' && name !== '.gitignore');
    for (const name of [...names, '.gitignore']) rmSync(path.join(buildDir, name), { recursive: true, force: true });
  });
  try {
    rmdirSync(buildDir);
  } catch {
    // A build that was waiting has moved in.
  }
}

/** Removes the build folder. */
export function clean(options: CleanOptions = {}): Promise<Result> {
  return perform(options, async (context) => {
    const { root, buildDir } = await loadOwnSettings(options);
    context.emit({ type: 'project', root });
    if (existsSync(buildDir)) {
      if (!context.dryRun) await removeBuildDir(buildDir, context);
      context.emit({ type: 'removed', path: projectPath(root, buildDir) });
    }
    if (options.userCache) {
      if (!context.dryRun) new Cache(userCacheDir()).clear();
      if (!context.dryRun) rmSync(cachedCheckouts(userCacheDir()), { recursive: true, force: true });
      context.emit({ type: 'removed', path: userCacheDir() });
    }
    return {};
  });
}
