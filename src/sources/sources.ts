// Gives the build every VHDL file of a project, written or generated, looking again only at what changed.
import path from 'node:path';
import type { Settings } from '../config/settings.js';
import type { Diagnostic } from '../base/diagnostic.js';
import type { Emit } from '../base/events.js';
import type { ExplainMissing } from '../model/graph/plan.js';
import { allPlugins, PluginHost, type SavedHost } from './plugin-host.js';
import { Observer, type ProjectView } from './plugin-observations.js';
import { projectPath } from '../base/files.js';
import { readState, writeState } from '../base/state-file.js';
import { Contents, type SavedContents } from './contents.js';
import {
  FolderReader,
  isProjectFile,
  listingKey,
  nameFilter,
  stillHolds,
  type ListedFile,
  type Listing,
} from './listing.js';
import { Outside, type SavedOutside } from './outside.js';
import { removeMade } from './own-folder.js';
import { absolute, isWithin } from '../base/paths.js';
import { unitOf } from './unit-names.js';
import { type FailedSource, type SavedScans, type SourceFile, VhdlFiles } from './vhdl-files.js';

export type { FailedSource, SourceFile };

export interface Loaded {
  files: SourceFile[];
  transpiled: string[];
  /** Not emitted yet, and without those in `failed`. */
  diagnostics: Diagnostic[];
  failed: FailedSource[];
  /** Other files that plugins read, or looked for. */
  inputs: string[];
  explainMissing?: ExplainMissing;
}

export interface LoadOptions {
  emit: Emit;
  signal?: AbortSignal;
  /** Runs no tool and writes nothing, so a `readPath` may not exist. */
  dryRun?: boolean;
  /** Unit names of the tops asked for, and source files named on the command line (absolute, or from the root). */
  named?: string[];
  /** From a watcher: only these files and folders may have changed, appeared or gone. */
  changed?: string[];
}

interface State {
  listing: Listing | undefined;
  contents: SavedContents;
  scans: SavedScans;
  host: SavedHost;
  outside: SavedOutside;
  /** The converted and generated files, which are the only ones that hdlx may remove from their folders. */
  made: string[];
}

export class Sources {
  private readonly stateFile: string;
  private readonly contents: Contents;
  private readonly vhdl: VhdlFiles;
  readonly host: PluginHost;
  readonly outside: Outside;
  private listing: Listing | undefined;
  private made: string[];
  private changed = false;
  private dryRun = false;
  private isWatched = false;
  /** A watcher's word holds only on top of a load that ran to its end. */
  private complete = false;
  private previous = new Map<string, SourceFile>();

  constructor(private readonly settings: Settings) {
    this.stateFile = path.join(settings.buildDir, 'sources.state');
    const state = readState<State>(this.stateFile);
    this.contents = new Contents(settings.root, state?.contents);
    this.vhdl = new VhdlFiles(settings, this.contents, state?.scans);
    this.host = new PluginHost(settings, this.contents, state?.host);
    this.outside = new Outside(settings, this.contents, this.vhdl, state?.outside);
    this.listing = state?.listing;
    this.made = state?.made ?? [];
  }

  async load(options: LoadOptions): Promise<Loaded> {
    const vouchedFor =
      this.complete && options.changed ? untouchedBy(this.settings.root, options.changed) : () => false;
    this.complete = false;
    this.dryRun = options.dryRun ?? false;
    this.isWatched = options.changed !== undefined;

    const listing = await this.list();
    const { listed, named } = await this.withNamed(listing.files, options.named ?? []);
    const { vhdl, candidates, leftOut } = await this.host.classify(listed);
    const written = await this.vhdl.readAll(vhdl, options, vouchedFor);
    const { misfits, ...generated } = await this.host.generate(
      { listed, candidates, vhdl: written.files },
      named,
      options,
    );

    const failed = [...written.failed, ...generated.failed];
    const maybeSource = nameFilter(this.host.plugins);
    const tops = [...named, this.settings.top ?? []]
      .flat()
      .filter((name) => !maybeSource(name))
      .map(unitOf);
    const own = { files: [...written.files, ...generated.files], failed, listing, tops, misfits };
    const extended = await this.outside.extend(own, this.dryRun);

    const files = extended.files.map((file) => this.sameAsBefore(file));
    this.previous = new Map(files.map((file) => [file.path, file]));
    if (!this.dryRun) this.sweep(files);
    this.contents.forgetUnused();
    this.vhdl.forgetUnused();
    this.complete = true;
    const loaded = {
      ...generated,
      files,
      diagnostics: [...listing.diagnostics, ...leftOut, ...generated.diagnostics, ...extended.diagnostics],
      failed,
      inputs: [...generated.inputs, ...extended.inputs],
    };
    // Not enumerable, so that two loads of the same sources compare equal.
    return Object.defineProperty(loaded, 'explainMissing', { value: extended.explainMissing });
  }

  /** Persists what `load` learnt, if there is news. */
  save(): void {
    const parts = [this.contents, this.vhdl, this.host, this.outside];
    // After a save in a watch, writing all scans takes far longer than the next command needs to scan that file again.
    const news = this.isWatched ? [this.host] : parts;
    if (this.dryRun || !(this.changed || news.some((part) => part.changed))) return;
    const state: State = {
      listing: this.listing,
      contents: this.contents.toJSON(),
      scans: this.vhdl.toJSON(),
      host: this.host.toJSON(),
      outside: this.outside.toJSON(),
      made: this.made,
    };
    writeState(this.stateFile, state);
    this.changed = false;
    for (const part of parts) part.changed = false;
  }

  /** Whether the file was written since `load` saw it. */
  isStale(file: SourceFile): boolean {
    if (file.copyOf) return this.isStale(file.copyOf);
    if (this.previous.get(file.path) !== file) return true;
    return (
      this.contents.wasWritten(file.path) || (file.readPath !== file.path && this.contents.wasWritten(file.readPath))
    );
  }

  /** For a watcher: the folders that the last listing read, the targets of its links, and git's files of rules. */
  get looked(): { folders: string[]; links: string[]; rules: string[] } {
    const { folders = [], links = [], rules = [] } = this.listing ?? {};
    return {
      folders: [...folders.map(([folder]) => folder), ...this.outside.folders],
      links: links.map(([, target]) => target).filter(Boolean),
      rules: rules.map(([file]) => file),
    };
  }

  /** For transpiling without a load: the project is read only if a plugin asks about it. */
  observer(options: LoadOptions): Observer {
    let view: Promise<ProjectView> | undefined;
    const look = async () => {
      const { files: listed } = await this.list();
      const { vhdl, candidates } = await this.host.classify(listed);
      const { files } = await this.vhdl.readAll(vhdl, { dryRun: true });
      return this.host.view({ listed, candidates, vhdl: files }, options);
    };
    return new Observer(this.settings.root, this.contents, () => (view ??= look()));
  }

  private async list(): Promise<Listing> {
    const { settings, contents, listing } = this;
    const { plugins } = this.host;
    const current = listing?.key === listingKey(settings, plugins);
    if (current && stillHolds(listing, new FolderReader(settings, plugins), contents, settings.root)) return listing;
    const { walk } = await import('./walk.js');
    this.changed = true;
    return (this.listing = walk(settings, plugins, contents));
  }

  /** A file on the command line counts even when no library lists it, or git ignores it. */
  private async withNamed(files: ListedFile[], names: string[]): Promise<{ listed: ListedFile[]; named: string[] }> {
    const maybeSource = nameFilter(this.host.plugins);
    const listed = [...files];
    const named: string[] = [];
    for (const name of names) {
      const file = projectPath(this.settings.root, name);
      const isFile = maybeSource(name) && this.contents.hash(file) !== undefined;
      named.push(isFile ? file : name);
      if (!isFile || listed.some((other) => other.path === file)) continue;
      const { pluginMatcher } = await import('./globs.js');
      listed.push({ path: file, plugins: pluginMatcher(this.host.plugins)(file), linked: true });
    }
    return { listed, named };
  }

  /** Later stages remember their work by the identity of a file. */
  private sameAsBefore(file: SourceFile): SourceFile {
    const before = this.previous.get(file.path);
    const same =
      before?.hash === file.hash &&
      before.readPath === file.readPath &&
      before.origin?.map === file.origin?.map &&
      findingsOf(before) === findingsOf(file);
    return same ? before : file;
  }

  private sweep(files: SourceFile[]): void {
    const { root, buildDir } = this.settings;
    const copies = files.filter((file) => file.readPath !== file.path).map((file) => file.readPath);
    const keep = [...copies, ...this.host.outputs()];
    if (keep.join('\0') === this.made.join('\0')) return;
    const kept = new Set(keep);
    const outdated = this.made.filter((file) => !kept.has(file));
    removeMade(
      buildDir,
      outdated.map((file) => path.resolve(root, file)),
    );
    this.made = keep;
    this.changed = true;
  }
}

const findingsOf = ({ libraries, mentions, borrowed, guess }: SourceFile) =>
  JSON.stringify([libraries, mentions, borrowed, guess]);

function untouchedBy(root: string, changed: string[]): (file: string) => boolean {
  const touched = new Set(changed.map((file) => projectPath(root, file)));
  if (touched.has('')) return () => false;
  return (file) => {
    for (let end = file.length; end > 0; end = file.lastIndexOf('/', end - 1)) {
      if (touched.has(file.slice(0, end))) return false;
    }
    return true;
  };
}

/** For a watcher: whether a change to this path can change the sources. What plugins read is in `Loaded.inputs`. */
export function couldBeSource(settings: Settings): (file: string) => boolean {
  const maybeSource = nameFilter(allPlugins(settings));
  const { root, buildDir, cacheDir } = settings;
  return (file) => {
    const full = absolute(root, file);
    if (isWithin(buildDir, full) || (cacheDir && !isWithin(cacheDir, root) && isWithin(cacheDir, full))) return false;
    const skipped = settings.libraries ? /(^|\/)\.git\// : /(^|\/)(\.git|\.hdlx|node_modules)\//;
    const name = path.basename(full);
    return (
      !skipped.test(projectPath(root, full)) && (name === '.gitignore' || maybeSource(name) || isProjectFile(name))
    );
  };
}
