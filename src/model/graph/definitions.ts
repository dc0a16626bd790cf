// Every definition in the project by its name alone, before any is given a library or chosen over a namesake.
import { append } from '../../base/graph-algorithms.js';
import type { Instances, ScannedUnit } from '../vhdl/units.js';
import { type LibraryUse, libraryUsesOf, namedLibraries } from './library-uses.js';
import { best, closeness, isBelow } from './nearness.js';
import type { DesignFile } from './plan.js';

export interface Definition {
  file: DesignFile;
  unit: ScannedUnit;
}

/** How far down `missingLibraryOf` looks. A vendor's library is rarely behind more wrappers than this. */
const deepestSearch = 4;

const primaryKind = ({ kind }: ScannedUnit) => (kind === 'architecture' ? 'entity' : 'package');

export class Definitions {
  readonly #primaries = new Map<string, Definition[]>();
  /** By the name of their primary. */
  readonly #secondaries = new Map<string, Definition[]>();
  readonly #libraries: ReadonlySet<string>;
  readonly #owners = new Map<ScannedUnit, readonly Definition[]>();
  readonly #uses = new Map<ScannedUnit, LibraryUse[]>();
  readonly #missingLibraries = Array.from(
    { length: deepestSearch + 1 },
    () => new Map<ScannedUnit, string | undefined>(),
  );
  #components: Set<string> | undefined;
  /** The units that have a namesake, and whose library is left to hdlx. */
  readonly contested = new Set<ScannedUnit>();

  constructor(files: readonly DesignFile[], external: ReadonlySet<string>) {
    this.#libraries = namedLibraries(files, external);
    const first = new Map<string, ScannedUnit>();
    for (const file of files) {
      for (const unit of file.scan.units) {
        append(unit.primary ? this.#secondaries : this.#primaries, unit.primary ?? unit.name, { file, unit });
        if (file.libraries) continue;
        const namesake = first.get(keyOf(unit));
        if (namesake) this.contested.add(namesake).add(unit);
        else first.set(keyOf(unit), unit);
      }
    }
  }

  primaries(name: string): readonly Definition[] {
    return this.#primaries.get(name) ?? [];
  }

  namesakes({ unit }: Definition): readonly Definition[] {
    if (!unit.primary) return this.primaries(unit.name);
    return (this.#secondaries.get(unit.primary) ?? []).filter((other) => keyOf(other.unit) === keyOf(unit));
  }

  /** The primaries that a secondary unit may belong to: the one in its file, or else the nearest, above before beside. */
  ownersOf({ file, unit }: Definition): readonly Definition[] {
    let owners = this.#owners.get(unit);
    if (!owners) {
      const all = this.primaries(unit.primary ?? '').filter((other) => other.unit.kind === primaryKind(unit));
      const own = all.filter((other) => other.file === file);
      const nearest = own.length > 0 ? own : best(all, (other) => closeness(file, other.file));
      this.#owners.set(unit, (owners = best(nearest, (other) => Number(isBelow(file, other.file)))));
    }
    return owners;
  }

  /** The architectures or bodies that belong to a primary. With none, those that lie in files of their own. */
  secondariesOf(primary: Definition): Definition[] {
    const all = (this.#secondaries.get(primary.unit.name) ?? []).filter(
      ({ unit }) => primaryKind(unit) === primary.unit.kind,
    );
    if (!this.contested.has(primary.unit)) {
      return all.filter((other) => !other.file.libraries === !primary.file.libraries);
    }
    const own = all.filter((other) => this.ownersOf(other).some(({ unit }) => unit === primary.unit));
    return own.length > 0 ? own : all.filter((other) => this.ownersOf(other)[0]?.file !== other.file);
  }

  /** What a unit asks of which library. */
  usesOf(definition: Definition): LibraryUse[] {
    const { unit } = definition;
    let uses = this.#uses.get(unit);
    if (!uses) {
      const contextsNamed = (name: string) =>
        this.primaries(name).flatMap((other) => (other.unit.kind === 'context' ? other.unit : []));
      const primary = unit.primary ? this.ownersOf(definition)[0]?.unit : undefined;
      this.#uses.set(unit, (uses = libraryUsesOf(unit, primary, this.#libraries, contextsNamed)));
    }
    return uses;
  }

  /** A library that the unit cannot do without, and that nothing in the project provides. */
  missingLibraryOf(definition: Definition, depth = deepestSearch): string | undefined {
    const known = this.#missingLibraries[depth];
    if (!known) return undefined;
    if (!known.has(definition.unit)) known.set(definition.unit, this.#findMissingLibrary(definition, depth));
    return known.get(definition.unit);
  }

  /** A project may hold a stand-in for a vendor's library, with only some of its components. */
  #libraryMissingComponent(definition: Definition): string | undefined {
    const named = this.usesOf(definition).concat(this.ownersOf(definition).flatMap((owner) => this.usesOf(owner)));
    const library = named.find((use) => use.certain && use.library !== 'work')?.library;
    if (!library) return undefined;
    this.#components ??= new Set(
      [...this.#primaries.values(), ...this.#secondaries.values()].flat().flatMap(({ unit }) => unit.components ?? []),
    );
    const isUndeclared = ({ kind, bare, path }: Instances) =>
      kind === 'component' && !bare && !this.#components?.has(path.at(-1) ?? '');
    return definition.unit.instances?.some(isUndeclared) ? library : undefined;
  }

  #findMissingLibrary(definition: Definition, depth: number): string | undefined {
    const ofAll = (some: readonly Definition[], level: number) =>
      some[0] && some.every((other) => this.missingLibraryOf(other, level))
        ? this.missingLibraryOf(some[0], level)
        : undefined;
    for (const { library, name, certain } of this.usesOf(definition)) {
      if (!certain) continue;
      const found = this.primaries(name);
      const missing = found.length === 0 && library !== 'work' ? library : ofAll(found, depth - 1);
      if (missing) return missing;
    }
    return definition.unit.primary
      ? this.#libraryMissingComponent(definition)
      : ofAll(this.secondariesOf(definition), depth);
  }
}

/** Two units with the same key replace each other in a library. */
export function keyOf({ kind, name, primary }: ScannedUnit): string {
  return primary ? `${primary} ${kind} ${name}` : name;
}
