// What a design asks for and does not hold, judged by names alone: the reason to look outside the project.
import type { DesignFile } from '../model/graph/plan.js';
import type { FileScan, Path, ScannedUnit } from '../model/vhdl/units.js';
import { isFramework, supplierOf } from './third-party/names.js';
import { declaredNames } from './unit-names.js';

export interface Wants {
  /** The third-party libraries, with the files that use each. `met` when the design has all that they ask. */
  libraries: { library: string; askers: string[]; met: boolean }[];
  /** The names of the other units. */
  units: string[];
}

interface Need {
  /** The first part of a name, which need not be a library. */
  library: string;
  name: string;
  /** It counts only if the design declares a component of that name. */
  isComponent?: true;
}

/** What a unit needs for certain. A component's entity counts as in `work`. */
function needsOf({ references, instances = [], items = [], entity, primary }: ScannedUnit): Need[] {
  const selected: Path[] = references.flatMap(({ kind, path: parts, doubtful }) =>
    kind === 'library' || doubtful ? [] : [parts],
  );
  for (const target of [...instances, ...[...instances, ...items].map(({ binding }) => binding)]) {
    if (target?.kind === 'entity' || target?.kind === 'configuration') selected.push(target.path);
  }
  const unbound = instances.filter(({ kind, binding }) => kind === 'component' && !binding);
  return [
    ...selected.flatMap(([library, name]) =>
      name && library !== 'std' && library !== 'ieee' ? { library, name } : [],
    ),
    ...unbound.map(({ path: parts }): Need => ({ library: 'work', name: parts.at(-1) ?? '', isComponent: true })),
    ...[primary, entity?.path.at(-1)].flatMap((name) => (name ? { library: 'work', name } : [])),
  ];
}

function summarise(scan: FileScan) {
  const references = scan.units.flatMap((unit) => unit.references);
  return {
    libraries: references.filter(({ kind }) => kind === 'library').map(({ path: [library] }) => library),
    components: scan.units.flatMap((unit) => unit.components ?? []),
    declared: declaredNames(scan),
    needs: scan.units.flatMap(needsOf),
  };
}

/** A watch asks again after every save. */
const summaries = new WeakMap<FileScan, ReturnType<typeof summarise>>();

function summaryOf({ scan }: DesignFile) {
  const summary = summaries.get(scan) ?? summarise(scan);
  summaries.set(scan, summary);
  return summary;
}

/** `settled` are the libraries that the simulator or the config gives. */
export function wantsOf(files: readonly DesignFile[], settled: readonly string[]): Wants {
  const all = (part: 'libraries' | 'components' | 'declared') =>
    new Set(files.flatMap((file) => summaryOf(file)[part]));
  const [libraries, components, declared] = [all('libraries'), all('components'), all('declared')];
  for (const name of settled) libraries.delete(name);
  libraries.add('work');
  const supplied = new Set([...libraries].filter(supplierOf));
  const units = new Set<string>();
  const thirdParty = new Map<string, { askers: Set<string>; met: boolean }>();
  for (const file of files) {
    for (const { library, name, isComponent } of summaryOf(file).needs) {
      if (!libraries.has(library) || (isComponent && !components.has(name))) continue;
      if (supplied.has(library)) {
        const { askers = new Set<string>(), met = true } = thirdParty.get(library) ?? {};
        thirdParty.set(library, { askers: askers.add(file.path), met: met && declared.has(name) });
      }
      // The repository may have its own models of a vendor's cells, but a framework is taken only as a whole.
      if (name !== 'all' && !declared.has(name) && !isFramework(library)) units.add(name);
    }
  }
  return {
    libraries: [...thirdParty].map(([library, { askers, met }]) => ({ library, askers: [...askers], met })),
    units: [...units],
  };
}
