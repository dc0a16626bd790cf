// Everything that a command reports while it works. With `--json`, each event is one line of stdout.
import type { Diagnostic, Place } from './diagnostic.js';
import type { TestEvent } from './test-events.js';
import type { Check } from './check.js';

/** What one command, or one round of watching, did. Paths are relative to the project root. */
export interface Summary {
  ok: boolean;
  /** Sources that a plugin turned into VHDL in this run. */
  transpiled: string[];
  /** Files that the simulator compiled in this run. */
  compiled: string[];
  /** Files whose object came from the cache. */
  cached: string[];
}

/** How a simulation ended. */
export interface SimulationReport {
  top: string;
  ok: boolean;
  /** `finish` is `std.env.finish` or `stop`; `idle` means that no events were left. */
  end: 'stop-time' | 'finish' | 'idle' | 'failure';
  /** The simulated time reached, such as `1.5 us`, when the simulator lets it be known. */
  time: string | undefined;
  seconds: number;
  dumps: string[];
}

/** A choice that hdlx made where it would otherwise have failed. The place is that of the file that it took. */
export interface Guess extends Place {
  /** What was chosen: a `definition`, a `standard`, a `library`, a `source`, `foreign` code or a `backend`. */
  kind: string;
  /** The unit, library or file that the choice is about, as `hdlx why` takes it. */
  subject: string;
  /** The choice and its reason, in one line. */
  message: string;
  /** The top that it holds for; absent when it holds for all. */
  top?: string;
}

/** How a dump differs from another: that of `--diff`, or of the round before. */
export interface WavesDiff {
  type: 'diff';
  /** The number of signals that both have, and of those that differ. */
  compared: number;
  differing: number;
  /** The first difference of each signal, by time. A round of watching gives only the first 100. */
  differences: { name: string; time: string; value: string; other: string }[];
  /** The signals that only the one has, and those that only the other has. */
  unmatched: [string[], string[]];
  /** The two last times, if one dump ends while signals still change in the other. */
  ends?: [string, string];
}

export type ListEntry =
  /** `of` is the entity of an architecture or a configuration. */
  | { type: 'unit'; library: string; kind: string; name: string; of?: string; file: string; line: number }
  | { type: 'library'; name: string; files: string[] }
  | { type: 'top'; name: string; testbench: boolean }
  /** In analysis order. A file that has to be split comes once for each part. */
  | { type: 'file'; library: string; file: string };

export type HdlxEvent =
  /** The project is found. Paths in later events are relative to `root`. */
  | { type: 'project'; root: string }
  | ({ type: 'diagnostic' } & Diagnostic)
  /** hdlx has chosen among several readings of the sources. */
  | ({ type: 'guess' } & Guess)
  /** `--backend auto` has taken this backend for these tops. `title` names it for people. */
  | { type: 'chosen'; backend: string; optimize?: string | undefined; title: string; tops: string[]; reason: string }
  /** Work on a file, a batch of files or a top has started. */
  | {
      type: 'progress';
      action: 'fetch' | 'transpile' | 'compile' | 'link' | 'elaborate' | 'synthesise';
      subject: string;
      index: number;
      total: number;
    }
  /** Under `--explain`: why a file has to be compiled, or fetched from the cache. */
  | { type: 'stale'; file: string; library: string; reason: string }
  /** A tool is being started; under `--dry-run`, it would be. */
  | { type: 'command'; argv: string[]; cwd: string }
  /** A line from the simulation. It is `restated` when it fails the run, and so comes in a diagnostic too. */
  | { type: 'output'; text: string; stream?: 'stderr'; restated?: true }
  /** Each second of a simulation, with the simulated time so far where it is known. */
  | { type: 'simulating'; top: string; time: string | undefined; seconds: number; hint?: string }
  | { type: 'checked'; files: number; errors: number; warnings: number }
  /** The build is over and has succeeded. `files` counts those that were up to date too. */
  | { type: 'built'; backend: string; files: number; compiled: number; cached: number; seconds: number }
  | ({ type: 'simulated' } & SimulationReport)
  | TestEvent
  | ListEntry
  /** A finding of `doctor` or `setup`. */
  | ({ type: 'check' } & Check)
  /** What `graph`, `why` or `export` prints. `data` is the same for a program to read. */
  | { type: 'document'; format: string; text: string; data?: object }
  /** A library from elsewhere is in place. `from` is its repository and revision, or its folder. */
  | { type: 'installed'; name: string; from: string; commit?: string }
  | { type: 'written'; file: string }
  | { type: 'removed'; path: string }
  /** A round of watching starts. `changed` names the first few of the `changes` paths that led to it. */
  | { type: 'round'; changed: string[]; changes: number }
  /** The live page is at this address. */
  | { type: 'serving'; url: string }
  /** From a dump. Each change is a time and a value. */
  | { type: 'signal'; name: string; kind: string; width: number; changes: [string, string][] }
  | WavesDiff
  /** `cancelled` marks a round of watching that gave way to a newer save. */
  | ({ type: 'done'; cancelled?: true } & Summary);

export type Emit = (event: HdlxEvent) => void;
