// What each file asks of which library, judged from names alone: the evidence that inference goes by.
import type { ScannedUnit } from '../vhdl/units.js';
import type { DesignFile } from './plan.js';

export interface Ask {
  /** `work` stands for the library of the file that asks. */
  library: string;
  name: string;
  /** For a component, which nothing else can stand behind. */
  entityOnly?: boolean;
  /** It must be a unit, so it is a fault if there is none. */
  certain?: boolean;
}

export function hides(primary: ScannedUnit | undefined, name: string): boolean {
  return primary?.declares?.includes(` ${name} `) ?? false;
}

/** `libraries` are all those that some clause in the design names, less the precompiled ones. */
export function asksOf(
  file: DesignFile,
  libraries: ReadonlySet<string>,
  primaryOf: (unit: ScannedUnit) => ScannedUnit | undefined,
): Ask[] {
  const asks: Ask[] = [];
  for (const unit of file.scan.units) {
    const primary = primaryOf(unit);
    const clauses = [...unit.references, ...(primary?.references ?? [])];
    // A context, or the architecture that is being configured, may bring any library into view.
    const seesAll = unit.kind === 'configuration' || clauses.some(({ kind }) => kind === 'context');
    const declared = new Set(clauses.filter(({ kind }) => kind === 'library').map(({ path }) => path[0]));
    const isLibrary = (name: string) => name === 'work' || (libraries.has(name) && (seesAll || declared.has(name)));
    const opened = clauses
      .filter(({ kind, path }) => kind === 'use' && path[1] === 'all' && isLibrary(path[0]))
      .map(({ path }) => path[0]);

    for (const { kind, path, doubtful } of unit.references) {
      const [head, name] = path;
      if (kind === 'library' || (kind === 'name' && hides(primary, head))) continue;
      if (!isLibrary(head)) for (const library of opened) asks.push({ library, name: head });
      else if (name && name !== 'all') asks.push({ library: head, name, certain: !doubtful });
    }
    if (unit.entity) {
      const [head, name] = unit.entity.path;
      asks.push(name && isLibrary(head) ? { library: head, name } : { library: 'work', name: name ?? head });
    }
    const used = (unit.instances ?? []).filter(({ kind, binding }) => kind === 'component' && !binding);
    for (const name of unit.components ?? []) {
      const isUsed = used.some(({ path }) => path.at(-1) === name);
      if (unit.kind !== 'architecture' || isUsed) asks.push({ library: 'work', name, entityOnly: true });
    }
    for (const library of opened) {
      for (const { path } of used) asks.push({ library, name: path.at(-1) ?? '', entityOnly: true });
    }
  }
  return asks;
}
