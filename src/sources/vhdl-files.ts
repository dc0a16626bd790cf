// Makes each VHDL file ready for the graph and for GHDL: hashed, scanned and, where need be, converted.
import path from 'node:path';
import type { Settings } from '../config/settings.js';
import type { Diagnostic } from '../base/diagnostic.js';
import { ExitCode } from '../base/errors.js';
import type { DesignFile } from '../model/graph/plan.js';
import { projectPath, writeWhole } from '../base/files.js';
import { hash } from '../base/hash.js';
import type { FileScan } from '../model/vhdl/units.js';
import type { Contents } from './contents.js';
import type { ListedFile } from './listing.js';
import { absolute, mirrored } from '../base/paths.js';
import { Refused, refuseZeros, whyUnreadable } from './refusals.js';
import { declaredNames } from './unit-names.js';

export interface SourceFile extends DesignFile {
  /** Relative to the root: the file holding the bytes that GHDL reads, which is `path` or a converted copy. */
  readPath: string;
  /** Set on a changed copy that stands in for a source in one plan. */
  copyOf?: SourceFile;
}

/** A source that gave no VHDL. It matters only to a build that needs it. */
export interface FailedSource {
  path: string;
  libraries: readonly string[] | undefined;
  /** The units that it would provide, in lower case; undefined when nobody knows. */
  provides: string[] | undefined;
  diagnostics: Diagnostic[];
  /** 1; 3 for a missing tool; 0 when a dry run kept its tool from running. */
  exitCode: number;
  /** For an encrypted file, the names of the units in its readable parts. */
  readable?: string[];
}

/** By the hash of a file as saved: its scan as JSON, the hash of its copy if it needs converting, and whether it is encrypted. */
export type SavedScans = [hash: string, scan: string, converted?: string, encrypted?: true][];

/** IEEE 1735's envelope in either spelling, or Xilinx's older format. */
const isEncrypted = (text: string) =>
  text.startsWith('XlxV') ||
  (/begin_protected/i.test(text) && /^[ \t]*(`|--[ \t]*pragma[ \t]+)protect[ \t]+begin_protected/im.test(text));

/** An error only where the config lists it: a repository may hold vendors' cores that nothing needs. */
function encryption({ path: file, libraries }: SourceFile): Diagnostic {
  return {
    severity: libraries ? 'error' : 'warning',
    file,
    message: "this file is encrypted, and only its vendor's simulators can read it",
    hint: '`exclude` it, and use a model in plain VHDL',
    cause: 'encrypted files',
  };
}

/** Tools write snippets to paste, which are no design units, as `NAME_inst.vhd` and, beside testbenches, as `.vht`. */
function isTemplate(file: SourceFile): boolean {
  if (file.libraries) return false;
  if (/_inst\.vhdl?$/i.test(file.path)) return file.scan.stray !== undefined && file.scan.units.length === 0;
  return /\.vht$/i.test(file.path) && (file.scan.stray !== undefined || file.scan.units.length === 0);
}

function templateWarning({ path: file, scan }: SourceFile): Diagnostic {
  const message = 'this is not a whole design unit, so the file is left out';
  return {
    severity: 'warning',
    file,
    line: scan.stray?.[0]?.line,
    message,
    cause: 'files that are only templates',
  };
}

export class VhdlFiles {
  changed = false;
  private readonly scans = new Map<string, SavedScans[number]>();
  /** By the record and then the path, since two files with one text must not share their units. For a watch. */
  private readonly parsed = new WeakMap<SavedScans[number], Map<string, FileScan>>();
  private readonly encrypted = new WeakSet<SourceFile>();
  private used = new Set<string>();

  constructor(
    private readonly settings: Settings,
    private readonly contents: Contents,
    saved: SavedScans = [],
  ) {
    for (const record of saved) this.scans.set(record[0], record);
  }

  /** `vouchedFor` tells the files that a watcher knows to be unchanged. */
  async readAll(
    listed: readonly ListedFile[],
    { signal, dryRun = false }: { signal?: AbortSignal; dryRun?: boolean },
    vouchedFor: (file: string) => boolean = () => false,
  ): Promise<{ files: SourceFile[]; failed: FailedSource[] }> {
    const files: SourceFile[] = [];
    const failed: FailedSource[] = [];
    for (const entry of listed) {
      signal?.throwIfAborted();
      const failure = { path: entry.path, libraries: entry.libraries, provides: undefined, exitCode: ExitCode.design };
      try {
        const file = this.known(entry, !entry.linked && vouchedFor(entry.path)) ?? (await this.read(entry, dryRun));
        if (this.encrypted.has(file)) {
          failed.push({ ...failure, diagnostics: [encryption(file)], readable: declaredNames(file.scan) });
        } else if (isTemplate(file)) failed.push({ ...failure, diagnostics: [templateWarning(file)] });
        else files.push(file);
      } catch (error) {
        if (!(error instanceof Refused) && this.contents.hash(entry.path)) throw error;
        const diagnostic = whyUnreadable(entry.path, error);
        if (diagnostic) failed.push({ ...failure, diagnostics: [diagnostic] });
      }
    }
    return { files, failed };
  }

  /** Keeps the scan for this content, if there is one, although no source has it now. */
  keepScan(digest = ''): string {
    this.used.add(digest);
    return digest;
  }

  /** The quick way, for a file that is as it was. With `unchanged`, the caller vouches for that. */
  private known(listed: ListedFile, unchanged: boolean): SourceFile | undefined {
    const record = this.scans.get(this.contents.knownHash(listed.path, unchanged) ?? '');
    if (!record) return undefined;
    const file = this.describe(listed, record);
    return file.readPath === file.path || this.contents.hash(file.readPath) === file.hash ? file : undefined;
  }

  /** Throws when the file cannot be read. */
  private async read(listed: ListedFile, dryRun: boolean): Promise<SourceFile> {
    const { bytes, hash: digest } = this.contents.read(listed.path);
    let record = this.scans.get(digest);
    if (record && !record[2]) return this.describe(listed, record);
    refuseZeros(bytes);
    const { convertVhdl, scan } = await import('./read-vhdl.js');
    const converted = convertVhdl(bytes);
    if (!record) {
      const text = converted.toString('latin1');
      const found = JSON.stringify(scan(text));
      if (isEncrypted(text)) record = [digest, found, '', true];
      else record = converted === bytes ? [digest, found] : [digest, found, hash(converted)];
      this.scans.set(digest, record);
      this.changed = true;
    }
    const file = this.describe(listed, record);
    if (record[2] && !dryRun && this.contents.hash(file.readPath) !== file.hash) {
      writeWhole(absolute(this.settings.root, file.readPath), converted);
      this.contents.hash(file.readPath);
    }
    return file;
  }

  /** Forgets the scans that no file had since the last call. */
  forgetUnused(): void {
    for (const digest of this.scans.keys()) if (!this.used.has(digest)) this.scans.delete(digest);
    this.used = new Set();
  }

  toJSON(): SavedScans {
    return [...this.scans.values()];
  }

  private scanOf(record: SavedScans[number], file: string): FileScan {
    const byPath = this.parsed.get(record) ?? new Map<string, FileScan>();
    const scan = byPath.get(file) ?? (JSON.parse(record[1]) as FileScan);
    this.parsed.set(record, byPath.set(file, scan));
    return scan;
  }

  private describe(listed: ListedFile, record: SavedScans[number]): SourceFile {
    const [digest, , converted, isLocked] = record;
    const parse = () => this.scanOf(record, listed.path);
    this.used.add(digest);
    const { root, buildDir } = this.settings;
    const readPath = converted
      ? projectPath(root, path.join(buildDir, 'converted', mirrored(listed.path)))
      : listed.path;
    let scan: FileScan | undefined;
    const file = {
      path: listed.path,
      libraries: listed.libraries,
      hash: converted || digest,
      readPath,
      // Parsing every scan would be most of a build that finds, from the hashes alone, that it has nothing to do.
      get scan() {
        return (scan ??= parse());
      },
    };
    if (isLocked) this.encrypted.add(file);
    return file;
  }
}
