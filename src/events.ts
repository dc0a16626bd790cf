// Everything that a command reports while it works. With `--json`, each event is one line of stdout.
import type { Diagnostic } from './diagnostic.js';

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

export type HdlxEvent =
  | ({ type: 'diagnostic' } & Diagnostic)
  /** Work on a file, a batch of files or a top has started. */
  | { type: 'progress'; action: 'transpile' | 'compile' | 'elaborate'; subject: string; index: number; total: number }
  /** A tool is being started; under `--dry-run`, it would be. */
  | { type: 'command'; argv: string[]; cwd: string }
  /** A line from the simulation. */
  | { type: 'output'; text: string }
  | ({ type: 'done' } & Summary);

export type Emit = (event: HdlxEvent) => void;
