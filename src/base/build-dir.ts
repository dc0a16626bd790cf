// The build folder. It may have come with a clone, or be shared with the user's own files, so hdlx knows what it makes
// there by name, touches nothing else, and refuses to work where a link has taken the place of one of those names.
import { type Dirent, existsSync, lstatSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { dumpFormatNames } from './dump-formats.js';
import { UsageError } from './errors.js';
import { errorCode, readIfPresent } from './files.js';

const marker = '# Made by hdlx, which may remove all that is in this folder.\n*\n';

/** Some of the names here and below are only made by earlier releases, and are listed so that `clean` removes them. */
const ownFile =
  /^(\.gitignore|lock(\.takeover)?|ledger|config|ghdl-versions|unknown-index-[\w-]+|\w+\.state)(\.\d+\.tmp)?$/;

interface OwnFolder {
  name: RegExp;
  /** The paths in it that hdlx makes. */
  holds: RegExp;
  /** The folders in it that are only ever made and removed as a whole, so that what is inside does not matter. */
  whole?: RegExp;
}

/** The simulator chooses the names within a top's or a library's folder, so all that is in one counts. */
const inSimulatorFolder = new RegExp(
  [
    String.raw`^(ledger|contents|by-hand|(live-)?monitor\.vhd|[\da-f]{12,}\.gc\w+)(\.\d+\.tmp)?$`,
    String.raw`^(objects|receipts)/[\da-f]{12}`,
    String.raw`^(tops|generics)/[^/]+/`,
    String.raw`^(libraries(-[\da-f]{6})?|foreign|-[\da-f]{8})/`,
  ].join('|'),
);

const ownFolders: OwnFolder[] = [
  // One for each simulator and standard.
  {
    name: /^([a-z][\w-]*-(87|93c?|00|02|08|19)(-[\w-]+)?|freehdl)$/,
    holds: inSimulatorFolder,
    whole: /(^|\/)by-hand$/,
  },
  { name: /^coverage$/, holds: /./ },
  { name: /^staged$/, holds: /_[\da-f]{10}\.vhd(\.\d+\.tmp)?$/ },
  { name: /^converted$/, holds: /\.vh\w+(\.\d+\.tmp)?$/i },
  { name: /^probed$/, holds: /-[\da-f]{6}\/[\da-f]{8}\/\w*\.vhd(\.\d+\.tmp)?$/ },
  { name: /^generated$/, holds: /\.\w+\// },
  { name: /^other-configs$/, holds: /^[\da-f]{12}\// },
  { name: /^parts$/, holds: /_[\da-f]{8}\.vhd(\.\d+\.tmp)?$/, whole: /./ },
  { name: /^libraries$/, holds: /(-[\da-f]{12}(-alone)?|\.\d+\.tmp)$/, whole: /./ },
  { name: /^scratch$/, holds: /^hdlx-\d+-/, whole: /./ },
  { name: /^tests$/, holds: /^(\w+\.\w+|.*-[\da-f]{8})\.\w+$|^slurm-\w{6}$/, whole: /./ },
  {
    name: /^waves$/,
    holds: new RegExp(`\\.(${dumpFormatNames.join('|')}|html|waves\\.json|hdlx-part|\\d+\\.tmp)$|^\\.signals-`),
    whole: /./,
  },
];

export interface OwnEntry {
  file: string;
  /** An `obstacle` is a link, or something else that hdlx never makes, under a name that it uses. */
  kind: 'made' | 'folder' | 'obstacle';
}

const isPlain = (entry: Dirent) => entry.isFile() || entry.isDirectory();

function listFolder(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    // Another hdlx has just removed it.
    return [];
  }
}

function* entriesBelow(top: string, inner: string, own: OwnFolder): Generator<OwnEntry> {
  for (const entry of listFolder(path.join(top, inner))) {
    const name = inner + entry.name;
    const file = `${top}/${name}`;
    const isWhole = own.whole?.test(name);
    if (!isWhole && entry.isDirectory()) yield* entriesBelow(top, `${name}/`, own);
    else if (own.holds.test(name)) yield { file, kind: isPlain(entry) ? 'made' : 'obstacle' };
    else if (!isWhole && !isPlain(entry)) yield { file, kind: 'obstacle' };
  }
  yield { file: path.join(top, inner), kind: 'folder' };
}

/** What stands under hdlx's names in the build folder, each folder after its contents. Follows no link. */
export function* ownEntries(buildDir: string): Generator<OwnEntry> {
  for (const entry of listFolder(buildDir)) {
    const file = path.join(buildDir, entry.name);
    const folder = ownFolders.find(({ name }) => name.test(entry.name));
    if (folder && entry.isDirectory()) yield* entriesBelow(file, '', folder);
    else if (folder) yield { file, kind: 'obstacle' };
    else if (ownFile.test(entry.name)) yield { file, kind: entry.isFile() ? 'made' : 'obstacle' };
  }
}

/** Whether hdlx makes an entry of this name in `folder`, which is one of those directly in the build folder. */
export function isOwnName(folder: string, name: string): boolean {
  return ownFolders.some((own) => own.name.test(path.basename(folder)) && own.holds.test(name));
}

/** A path for this process's temporary files. A later build removes it once the process has ended. */
export function scratchPath(buildDir: string, name: string): string {
  return path.join(buildDir, 'scratch', `hdlx-${process.pid}-${name}`);
}

/** An empty folder that no other process uses: a tool may outlive the hdlx that was killed over it. */
export function emptyScratch(buildDir: string, name: string, dryRun: boolean): string {
  const folder = scratchPath(buildDir, name);
  if (dryRun) return folder;
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  return folder;
}

/** A marker that was cut short still counts. */
export function isMarker(file: string): boolean {
  return marker.startsWith(readIfPresent(file)?.toString() ?? 'absent');
}

function hasMarker(buildDir: string): boolean {
  return readIfPresent(path.join(buildDir, '.gitignore'))?.toString() === marker;
}

/** A folder named `.hdlx` is hdlx's by its name. Any other, or a link of that name, has to be empty or marked. */
function mayUseFolder(buildDir: string): boolean {
  if (hasMarker(buildDir) || !existsSync(buildDir)) return true;
  if (path.basename(buildDir) === '.hdlx' && lstatSync(buildDir).isDirectory()) return true;
  return readdirSync(buildDir).every((name) => name === '.gitignore' && isMarker(path.join(buildDir, name)));
}

export function assertOwnFolder(buildDir: string): void {
  if (mayUseFolder(buildDir)) return;
  throw new UsageError(`${buildDir} holds files that hdlx did not make, so it cannot be the build folder`, {
    hint: 'name a new or empty folder with --build-dir',
  });
}

export function obstacleError(file: string): UsageError {
  const what = lstatSync(file).isSymbolicLink() ? 'is a link, which hdlx does not follow' : 'was not made by hdlx';
  return new UsageError(`${file} ${what}, and is in the way of the build`, {
    hint: 'move it out of the build folder, or name another one with --build-dir',
  });
}

/** Whether state may be saved under this name, for a caller that can do without saving it. */
export function maySaveState(buildDir: string, name: string): boolean {
  return hasMarker(buildDir) && (lstatSync(path.join(buildDir, name), { throwIfNoEntry: false })?.isFile() ?? true);
}

/** Makes the build folder, which ignores itself in git, and checks that nothing in it leads elsewhere. */
export function ensureBuildDir(buildDir: string): void {
  const ignoreFile = path.join(buildDir, '.gitignore');
  try {
    assertOwnFolder(buildDir);
    for (const { file, kind } of ownEntries(buildDir)) if (kind === 'obstacle') throw obstacleError(file);
    if (hasMarker(buildDir)) return;
    mkdirSync(buildDir, { recursive: true });
    if (!existsSync(ignoreFile) || isMarker(ignoreFile)) writeFileSync(ignoreFile, marker);
  } catch (error) {
    if (!errorCode(error) || errorCode(error) === 'ENOSPC') throw error;
    throw new UsageError(`cannot make the build folder ${buildDir} (${errorCode(error)})`, {
      hint: 'name a writable folder with --build-dir, or with HDLX_BUILD_DIR',
    });
  }
}
