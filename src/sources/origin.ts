// Leads from a line of generated VHDL back to what the user wrote.
import type { Place } from '../diagnostic.js';
import type { LineMap } from '../plugin/interface.js';
import type { SourceFile } from './sources.js';

export interface Origin {
  /** The file that was transpiled, relative to the root. */
  source: string;
  plugin: string;
  map: LineMap;
}

/** The place to name in a message. For a generated line that the map leaves out, that is the line itself. */
export function originalPlace(file: SourceFile, line: number, column?: number): Place {
  const entry = file.origin?.map[line - 1];
  if (!file.origin || !entry) return { file: file.path, line, ...(column === undefined ? {} : { column }) };
  return typeof entry === 'number' ? { file: file.origin.source, line: entry } : { file: file.origin.source, ...entry };
}
