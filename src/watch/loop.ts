// The watch loop: gathers changes, decides whether they matter, and runs one round at a time.
import { readdirSync } from 'node:fs';
import path from 'node:path';
import { configExtensions, configNames, findConfigFolder } from '../config/find.js';
import { loadSettings } from '../config/load.js';
import type { ProjectOptions } from '../config/options.js';
import type { RunOptions } from '../context.js';
import { asHdlxError, UsageError } from '../errors.js';
import { isWithin, realPath } from '../sources/paths.js';
import { projectPath } from '../support/files.js';
import { FolderWatch, isFolder } from './folders.js';
import { type Round, RunningRound, type Work } from './round.js';
import { writtenSince } from './stamps.js';
import { WatchedProject } from './watched-project.js';

export type { Round } from './round.js';

export type WatchStatus =
  | { state: 'running' }
  /** `unaffected` are sources that were saved since the last round, and have no bearing on it. */
  | { state: 'waiting'; ok: boolean; unaffected: string[] };

export interface LoopOptions extends ProjectOptions, RunOptions {
  onStatus?: (status: WatchStatus) => void;
}

export interface Watcher {
  /** Starts a round although nothing has changed. */
  rerun(): void;
  /** Cancels the round, if one is running, and stops watching. */
  close(): Promise<void>;
  /** Fulfilled after `close`. Rejected with the reason of `signal` when that is aborted. */
  readonly closed: Promise<void>;
}

/** How long the files must be left alone: after a lone save, and once a burst is under way. */
const pauseMs = { save: 6, burst: 100 };
/** One save is a few events. */
const eventsOfOneSave = 8;
const mostNamed = 20;

const noWork = (): Work => ({ transpiled: [], compiled: [], cached: [] });

class Loop implements Watcher {
  readonly closed: Promise<void>;
  readonly #cwd: string;
  readonly #folders: FolderWatch;
  #project: WatchedProject | undefined;
  /** Outlasts a broken config, to know what to watch. */
  #lastProject: WatchedProject | undefined;
  #round: RunningRound | undefined;
  #roundOver: Promise<unknown> = Promise.resolve();
  #pending = new Set<string>();
  #events = 0;
  #inBurst = false;
  #timer: NodeJS.Timeout | undefined;
  #checking: AbortController | undefined;
  /** A round must run, whatever the files say. */
  #due: 'fresh' | 'changed' | undefined = 'fresh';
  /** What the next round reports as its cause, and as work of its own. */
  #causes = new Set<string>();
  #carried = noWork();
  #stopped = false;
  #wake = () => {};

  constructor(
    private readonly options: LoopOptions,
    private readonly work: (round: Round) => Promise<void>,
  ) {
    const cwd = realPath(options.cwd ?? '.');
    if (!cwd || !isFolder(cwd)) throw new UsageError(`there is no folder "${options.cwd}"`);
    this.#cwd = cwd;
    this.#folders = new FolderWatch({
      onChange: (file, renamed) => this.#heard(file, renamed),
      onWatched: (folder) => this.#catchUp(folder),
      onPolling: (cause) =>
        options.onEvent?.({
          type: 'diagnostic',
          severity: 'warning',
          message: `the system cannot watch more folders (${cause}), so hdlx polls them, which is slower`,
          hint: 'on Linux, raise fs.inotify.max_user_watches and max_user_instances',
        }),
    });
    this.closed = this.#run();
  }

  rerun(): void {
    this.#due = 'fresh';
    this.#round?.cancel();
    this.#checking?.abort();
    this.#wake();
  }

  close(): Promise<void> {
    this.#stop();
    return this.closed.catch(() => {});
  }

  readonly #stop = () => {
    this.#stopped = true;
    this.rerun();
  };

  async #run(): Promise<void> {
    const { signal } = this.options;
    signal?.addEventListener('abort', this.#stop);
    try {
      while (!this.#stopped && !signal?.aborted) {
        const round = this.#round;
        if (round?.cancelled && !round.over) await this.#roundOver;
        else if (this.#timer) await this.#sleep();
        else if (this.#due) this.#start();
        else if (round?.settled && this.#pending.size > 0) await this.#judge(round);
        else await this.#sleep();
      }
    } finally {
      signal?.removeEventListener('abort', this.#stop);
      clearTimeout(this.#timer);
      this.#folders.close();
      this.#round?.cancel();
      await this.#roundOver;
    }
    signal?.throwIfAborted();
  }

  #sleep(): Promise<void> {
    return new Promise((resolve) => (this.#wake = resolve));
  }

  #isConfig(file: string): boolean {
    const { config } = this.options;
    if (this.#lastProject?.settings.configFiles.includes(file)) return true;
    // What a broken config imports is not known.
    if (!this.#project && configExtensions.includes(path.extname(file))) return true;
    if (config !== undefined) return file === path.resolve(this.#cwd, config);
    const name = path.basename(file);
    if (!isWithin(path.dirname(file), this.#cwd)) return false;
    return (
      configNames.includes(name) || (name === 'package.json' && findConfigFolder(this.#cwd) === path.dirname(file))
    );
  }

  /** `sure` changes cancel a build at once. The others are looked into when it is over. */
  #weigh(file: string, renamed: boolean): 'sure' | 'maybe' | undefined {
    const project = this.#project;
    if (this.#isConfig(file) || this.#round?.stamps.has(file) || project?.inputs.has(file)) return 'sure';
    if (!project || isWithin(project.settings.buildDir, file)) return undefined;
    const { vcd, fst, ghw } = project.settings.sim;
    if ([vcd, fst, ghw].includes(file) || file.endsWith('.hdlx-part')) return undefined;
    if (project.couldBeSource(file)) return 'sure';
    if (!renamed || ['.git', '.hdlx', 'node_modules'].includes(path.basename(file))) return undefined;
    // A plugin may have asked which files there are.
    const pluginsMayCare =
      project.last?.snapshot.files.some(({ origin }) => origin) || project.last?.snapshot.failed[0];
    return this.#folders.has(file) || isFolder(file) || pluginsMayCare ? 'maybe' : undefined;
  }

  #heard(file: string, renamed: boolean): void {
    const weight = this.#weigh(file, renamed);
    if (!weight) return;
    this.#note(file);
    if (weight === 'maybe') return;
    this.#checking?.abort();
    const round = this.#round;
    if (round && !round.settled) {
      this.#due ??= 'changed';
      this.#inBurst = true;
      round.cancel();
    }
    this.#pause();
  }

  #note(file: string): void {
    this.#pending.add(file);
    if (!this.#timer) this.#pause();
  }

  #pause(): void {
    const inBurst = ++this.#events > eventsOfOneSave || this.#inBurst;
    clearTimeout(this.#timer);
    const timer = setTimeout(
      // Events that came while this process was busy are heard first.
      () =>
        setImmediate(() => {
          if (this.#timer !== timer) return;
          this.#timer = undefined;
          this.#wake();
        }),
      inBurst ? pauseMs.burst : pauseMs.save,
    );
    this.#timer = timer;
  }

  /** Finds what was saved between the start of the round and the start of the folder's watch. */
  #catchUp(folder: string): void {
    const since = this.#round?.started ?? 0;
    const missed = (file: string) => writtenSince(file, since) && this.#weigh(file, true);
    try {
      const files = readdirSync(folder).map((name) => path.join(folder, name));
      for (const file of files.filter(missed)) this.#note(file);
    } catch {
      this.#note(folder);
    }
    // Only the folder itself shows that a file has gone.
    if (writtenSince(folder, since) || this.#round?.stamps.changed().length) this.#note(folder);
  }

  #takePending(): string[] {
    const files = [...this.#pending];
    this.#pending.clear();
    this.#events = 0;
    this.#inBurst = false;
    this.#project?.noteChanges(files);
    return files;
  }

  #configChanged(files: string[]): boolean {
    const known = this.#project?.settings.configFiles ?? [];
    const stamped = this.#round?.stamps.changed() ?? [];
    return files.some((file) => this.#isConfig(file)) || known.some((file) => stamped.includes(file));
  }

  /** Decides whether the pending changes bear on the round, which may still be simulating. */
  async #judge(round: RunningRound): Promise<void> {
    const { basis, stamps } = round;
    const files = this.#takePending();
    const sure = files.filter((file) => this.#weigh(file, false));
    let holds = stamps.changed().length === 0 && !files.some((file) => stamps.has(file) || this.#isConfig(file));
    holds &&= basis ? !basis.isEdited(files) : sure.length === 0;
    if (holds && basis) {
      const checking = (this.#checking = new AbortController());
      const checked = await basis.check(checking.signal, this.options.dryRun).catch(() => undefined);
      this.#checking = undefined;
      if (!checked) return files.forEach((file) => this.#pending.add(file));
      holds = checked.holds;
      if (!holds) this.#carried.transpiled.push(...checked.transpiled);
    }
    if (holds) {
      this.#follow();
      if (round.over && sure.length > 0) this.#waiting(round, sure);
      return;
    }
    for (const file of files) this.#pending.add(file);
    this.#due ??= 'changed';
    round.cancel();
  }

  #named(files: Iterable<string>): string[] {
    const root = this.#lastProject?.settings.root ?? this.#cwd;
    return [...files].map((file) => projectPath(root, file) || '.').sort();
  }

  #waiting(round: RunningRound, unaffected: string[] = []): void {
    this.options.onStatus?.({ state: 'waiting', ok: round.context.result.ok, unaffected: this.#named(unaffected) });
  }

  #follow(): void {
    const { config } = this.options;
    const named = config === undefined ? undefined : path.dirname(path.resolve(this.#cwd, config));
    const files = [...(this.#round?.stamps.paths ?? []), ...(this.#lastProject?.settings.configFiles ?? [])];
    const above = files.flatMap((file) => [file, realPath(file) ?? file]).map((file) => path.dirname(file));
    const configFolder = named ?? findConfigFolder(this.#cwd) ?? this.#cwd;
    void this.#folders.follow([this.#cwd, configFolder, ...above, ...(this.#lastProject?.folders ?? [])]);
  }

  async #open(round: RunningRound): Promise<WatchedProject> {
    try {
      const project = new WatchedProject(await loadSettings(this.options));
      project.onRead = () => setImmediate(() => this.#follow());
      return (this.#project = this.#lastProject = project);
    } catch (error) {
      const root = findConfigFolder(this.#cwd) ?? this.#cwd;
      const { file } = asHdlxError(error)?.diagnostic ?? {};
      round.context.emit({ type: 'project', root });
      if (file) round.stamps.add(path.resolve(root, file));
      throw error;
    }
  }

  #start(): void {
    const files = this.#takePending();
    if (this.#configChanged(files)) this.#project = undefined;
    const fresh = this.#due === 'fresh' || !this.#project;
    if (fresh) this.#project?.noteChanges(undefined);
    this.#due = undefined;
    const sure = files.filter((file) => this.#weigh(file, false));
    for (const file of sure.length > 0 ? sure : files) this.#causes.add(file);

    const first = !this.#round;
    const onSettled = () => setImmediate(() => (this.#follow(), this.#wake()));
    const round = new RunningRound(this.options, this.#round, onSettled, () => {
      const changed = this.#named(this.#causes);
      this.#causes.clear();
      this.options.onStatus?.({ state: 'running' });
      this.options.onEvent?.({ type: 'round', changed: changed.slice(0, mostNamed), changes: changed.length });
    });
    this.#round = round;
    if (first) round.show();

    const { context } = round;
    const work = async () => {
      const project = this.#project ?? (await this.#open(round));
      for (const file of project.settings.configFiles) round.stamps.add(file);
      context.emit({ type: 'project', root: project.settings.root });
      const dependsOn: Round['dependsOn'] = (dependencies) => round.dependsOn(project, dependencies);
      await this.work({ project, context, changed: project.unread, fresh, dependsOn });
    };
    const carried = this.#carried;
    this.#carried = noWork();
    this.#roundOver = round
      .run(carried, work, () => this.#project)
      .then(({ transpiled, compiled, cached }) => {
        if (!round.shown) this.#carried = { transpiled, compiled, cached };
        if (!round.cancelled) this.#waiting(round);
        else if (fresh) this.#due = 'fresh';
        this.#wake();
      });
  }
}

/** Runs `work` now, and again after each change that bears on it. Errors are reported, and watching goes on. */
export function watchProject(options: LoopOptions, work: (round: Round) => Promise<void>): Watcher {
  return new Loop(options, work);
}
