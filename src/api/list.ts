import { exclusively } from '../build/build.js';
import { planFor } from '../build/planning.js';
import type { ProjectOptions } from '../config/options.js';
import { perform, type Result, type RunOptions } from '../context.js';
import type { ListEntry } from '../events.js';
import { topName } from '../graph/top.js';
import { Project, type Snapshot } from '../project.js';
import { originalPlace } from '../sources/origin.js';

export const listings = ['units', 'libraries', 'tops', 'order'] as const;
export type Listing = (typeof listings)[number];

export interface ListOptions extends ProjectOptions, RunOptions {
  /** By default, `units`. */
  what?: Listing;
  /** Only what these tops need. */
  tops?: string[];
}

export interface ListResult extends Result {
  entries?: ListEntry[];
}

type Design = Snapshot['design'];

function unitEntries(units: Design['units']): ListEntry[] {
  return units.map(({ library, file, unit }) => {
    const { file: source = file.path, line = unit.line } = originalPlace(file, unit.line);
    const of = unit.kind === 'architecture' || unit.kind === 'configuration' ? unit.primary : undefined;
    return { type: 'unit', library, kind: unit.kind, name: unit.name, of, file: source, line };
  });
}

function libraryEntries(units: Design['units']): ListEntry[] {
  const files = new Map<string, Set<string>>();
  for (const { library, file } of units) files.set(library, (files.get(library) ?? new Set<string>()).add(file.path));
  return [...files.keys()].sort().map((name) => ({ type: 'library', name, files: [...(files.get(name) ?? [])] }));
}

function topEntries(design: Design): ListEntry[] {
  const testbenches = new Set(design.testbenches().map(topName));
  const names = new Set([...testbenches, ...design.tops().map(topName)]);
  return [...names].map((name) => ({ type: 'top', name, testbench: testbenches.has(name) }));
}

/** Tells what the project holds. Each entry is also an event. Needs no simulator. */
export function list(options: ListOptions = {}): Promise<ListResult> {
  return perform(options, async (context) => {
    const { what = 'units', tops = [] } = options;
    const project = await Project.open(options, context);
    const snapshot = await exclusively(project, context, () => project.read(context, { named: tops }));
    const { design } = snapshot;
    const steps = () =>
      planFor(snapshot, tops.length > 0 ? () => tops.map((top) => design.findTop(top)) : undefined, context).steps;
    const units = () =>
      tops.length > 0
        ? steps().flatMap(({ library, file, units }) => units.map((unit) => ({ library, file, unit })))
        : design.units;
    const entries = {
      units: () => unitEntries(units()),
      libraries: () => libraryEntries(units()),
      tops: () => topEntries(design),
      order: (): ListEntry[] => steps().map(({ library, file }) => ({ type: 'file', library, file: file.path })),
    }[what]();
    for (const entry of entries) context.emit(entry);
    return { entries };
  });
}
