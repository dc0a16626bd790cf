import { existsSync, lstatSync, readdirSync, rmSync } from 'node:fs';
import path from 'node:path';
import { withLock } from '../base/lock.js';
import { Cache } from '../base/cache.js';
import { userCacheDir } from '../config/cache-dir.js';
import { simulators } from '../backends/registry.js';
import { loadOwnSettings } from '../config/load.js';
import type { ProjectOptions } from '../config/options.js';
import { type Context, perform, type Result, type RunOptions } from '../base/context.js';
import { cachedCheckouts } from '../build/packages/checkouts.js';
import { assertOwnFolder, isMarker, obstacleError, ownEntries } from '../base/build-dir.js';
import { projectPath, removeIfEmpty } from '../base/files.js';

export interface CleanOptions extends ProjectOptions, RunOptions {
  /** Empty the user's cache folder too. */
  userCache?: boolean;
}

/** Gives the names that stay, because hdlx did not make them or all that is in them. */
async function emptyBuildDir(buildDir: string, context: Context): Promise<string[]> {
  const isLock = (file: string) => /^lock\b/.test(path.relative(buildDir, file));
  const obstacle = [...ownEntries(buildDir)].find(({ file, kind }) => kind === 'obstacle' && isLock(file));
  if (obstacle) throw obstacleError(obstacle.file);
  const marker = path.join(buildDir, '.gitignore');
  return withLock(buildDir, context, () => {
    for (const { file, kind } of [...ownEntries(buildDir)]) {
      if (kind === 'folder') removeIfEmpty(file);
      else if (kind === 'made' && file !== marker && !isLock(file)) rmSync(file, { recursive: true, force: true });
    }
    // The marker goes last: what a killed clean leaves is still known to be hdlx's.
    const isOwnMarker = isMarker(marker) && lstatSync(marker).isFile();
    const left = readdirSync(buildDir).filter((name) => name !== 'lock' && !(isOwnMarker && name === '.gitignore'));
    if (isOwnMarker && left.length === 0) rmSync(marker);
    return left;
  });
}

async function removeBuildDir(root: string, buildDir: string, context: Context): Promise<void> {
  assertOwnFolder(buildDir);
  const shown = projectPath(root, buildDir);
  const left = context.dryRun ? [] : await emptyBuildDir(buildDir, context);
  // This fails for a link, and when a build that was waiting has moved in.
  if (!context.dryRun) removeIfEmpty(buildDir);
  context.emit({ type: 'removed', path: shown });
  if (left.length === 0) return;
  context.report([{ severity: 'note', message: `kept what hdlx did not make in ${shown}: ${left.join(', ')}` }]);
}

/** Removes what hdlx has made in the build folder, and then the folder. */
export function clean(options: CleanOptions = {}): Promise<Result> {
  return perform(options, async (context) => {
    const { root, buildDir } = await loadOwnSettings(options, simulators);
    context.emit({ type: 'project', root });
    if (existsSync(buildDir)) await removeBuildDir(root, buildDir, context);
    if (options.userCache) {
      if (!context.dryRun) new Cache(userCacheDir()).clear();
      if (!context.dryRun) rmSync(cachedCheckouts(userCacheDir()), { recursive: true, force: true });
      context.emit({ type: 'removed', path: userCacheDir() });
    }
    return {};
  });
}
