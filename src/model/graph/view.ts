// The project as one top sees it: a file for each name that its hierarchy asks for, each in the library that it is
// asked for in. Nothing outside the hierarchy has a say.
import type { Guess } from '../../base/events.js';
import { append } from '../../base/graph-algorithms.js';
import type { ScannedUnit } from '../vhdl/units.js';
import type { Catalog, Placement } from './catalog.js';
import { type Definition, type Definitions, keyOf } from './definitions.js';
import { choose, type Question, type Verdict } from './evidence.js';
import type { LibraryUse } from './library-uses.js';
import { best, closeness } from './nearness.js';
import type { DesignFile } from './plan.js';

interface Placed extends Definition {
  library: string;
}

export interface Setting {
  whole: Catalog;
  definitions: Definitions;
  std: string;
  /** Nothing will be elaborated, so a tie between bodies, or between the entities for a component, need not be settled. */
  analysesOnly: boolean;
  /** From an earlier view that ended in a tie: the files that it was sure of. */
  company?: readonly DesignFile[];
}

export function choiceGuess({ file, unit }: Definition, rival: NonNullable<Verdict['rival']>, others: number): Guess {
  const subject = unit.primary ?? unit.name;
  const what = unit.kind === 'architecture' ? `architecture ${unit.name} of ${subject}` : `${unit.kind} ${subject}`;
  const passed = rival.definition.file.path + (others > 1 ? ` or ${others - 1} more` : '');
  const message = `${what} is taken from ${file.path}, not ${passed}: ${rival.reason}`;
  return { kind: 'definition', subject, message, file: file.path, line: unit.line };
}

/** A unit that names both `work.p` and `other.p` means two files, if there are two. The one nearest to it is in `work`. */
function withoutNearest(all: readonly Definition[], user: Definition): readonly Definition[] {
  const [nearest, rival] = best(all, ({ file }) => closeness(user.file, file));
  return all.length > 1 && !rival && !nearest?.file.libraries ? all.filter((other) => other !== nearest) : all;
}

export class View {
  /** The units that the roots may need, as opposed to those that only come along. */
  readonly followed = new Map<ScannedUnit, Placed[]>();
  readonly guesses = new Map<ScannedUnit, Guess>();
  /** The components that are left unbound because of a tie. */
  readonly undecided = new Set<string>();
  hasTie = false;
  /** By library and key. Several are a tie, and none a unit that must stay out. */
  readonly #placed = new Map<string, Placed[]>();
  readonly #files = new Map<DesignFile, Set<string>>();
  readonly #libraries = new Set<string>();
  readonly #queue: Placed[] = [];
  readonly #packages: Placed[] = [];
  /** The names that configurations open, among which are those of architectures. */
  readonly #opened = new Set<string>();
  /** For each unit that the roots' library lacks and a framework has, the framework's library. */
  readonly #elsewhere: string[] = [];
  readonly #top: DesignFile | undefined;

  /** `roots` are units of one file, and go into `library`. With `architecture`, an entity among them needs that one. */
  constructor(
    private readonly setting: Setting,
    roots: readonly Definition[],
    readonly library: string,
    architecture?: string,
  ) {
    this.#top = roots[0]?.file;
    const placed = roots.map((root) => this.#add(root, library));
    for (const root of placed) this.#need(root, [architecture]);
    // Components wait for the packages, which tell where they are declared.
    for (let [next, bound] = [0, 0]; bound < this.#queue.length;) {
      const user = this.#queue[next];
      if (user) {
        next++;
        this.#followNames(user);
      } else this.#followComponents(this.#queue[bound++] as Placed);
    }
  }

  /** The other libraries that hold a file which the roots' library needs too. */
  get sharedWith(): string[] {
    const shared = [...this.#files.values()].filter((libraries) => libraries.has(this.library));
    return [...new Set([...shared.flatMap((libraries) => [...libraries]), ...this.#elsewhere])]
      .filter((name) => name !== this.library)
      .sort();
  }

  /** How many files are placed a second time, or would have to be. */
  get copies(): number {
    return [...this.#files.values()].reduce((sum, { size }) => sum + size - 1, this.#elsewhere.length);
  }

  /** Whether the two differ in nothing but the names of libraries. */
  isLike(other: View): boolean {
    const matches = ([unit, { length }]: [ScannedUnit, Placed[]]) => other.followed.get(unit)?.length === length;
    return other.followed.size === this.followed.size && [...this.followed].every(matches);
  }

  /** The simulator reads whole files, so a file's other units come along unless their names are taken. */
  placements(): Placement[] {
    const taken = new Map(this.#placed);
    return [...this.#files].flatMap(([file, libraries]) =>
      [...libraries].map((library) => {
        const isIn = (unit: ScannedUnit) => {
          const key = `${library} ${keyOf(unit)}`;
          const [primary] = unit.primary ? (taken.get(`${library} ${unit.primary}`) ?? []) : [];
          const isForAnother = primary && primary.file !== file && this.setting.definitions.contested.has(primary.unit);
          if (!taken.has(key) && !isForAnother) taken.set(key, [{ file, unit, library }]);
          return taken.get(key)?.some((placed) => placed.unit === unit) ?? false;
        };
        return { file, library, units: file.scan.units.filter(isIn) };
      }),
    );
  }

  #add(definition: Definition, library: string): Placed {
    const placed = { ...definition, library };
    append(this.#placed, `${library} ${keyOf(definition.unit)}`, placed);
    this.#files.set(definition.file, (this.#files.get(definition.file) ?? new Set<string>()).add(library));
    this.#libraries.add(library);
    if (definition.unit.components) this.#packages.push(placed);
    return placed;
  }

  #follow(placed: Placed): void {
    if (this.followed.get(placed.unit)?.includes(placed)) return;
    append(this.followed, placed.unit, placed);
    this.#queue.push(placed);
  }

  #decide(all: readonly Definition[], library: string, user: Placed, more: Partial<Question> = {}) {
    const given = all.filter(({ file }) => file.libraries?.includes(library));
    if (given.length > 0) return given;
    const { whole, definitions, std, company } = this.setting;
    const candidates = all.filter(({ file }) => !file.libraries);
    if (candidates.length === 0 && library === this.library) {
      this.#elsewhere.push(...all.flatMap(({ file }) => (file.borrowed ? (file.libraries ?? []) : [])));
    }
    const { chosen, rival } = choose(candidates, {
      ...{ definitions, std, company, user: user.file, top: this.#top },
      library: library === 'work' ? undefined : library,
      isTaken: (file) => this.#files.get(file)?.has(library) ?? false,
      isAlongside: (file) => whole.librariesOf(file).some((name) => whole.librariesOf(user.file).includes(name)),
      ...more,
    });
    const [one, another] = chosen;
    if (another) this.hasTie = true;
    if (one && !another && rival?.reason) this.guesses.set(one.unit, choiceGuess(one, rival, candidates.length - 1));
    return chosen;
  }

  /** Places the unit of that name, once. Gives it unless there is none, or a tie. */
  #find(library: string, key: string, decide: () => readonly Definition[]): Placed | undefined {
    const placed = this.#placed.get(`${library} ${key}`) ?? decide().map((chosen) => this.#add(chosen, library));
    return placed.length === 1 ? placed[0] : undefined;
  }

  /** Follows a unit, and its body or those of its architectures. Undefined among them stands for the default. */
  #need(placed: Placed, architectures: readonly (string | undefined)[]): void {
    this.#follow(placed);
    const { library, unit } = placed;
    if (unit.primary) return;
    const { definitions, analysesOnly } = this.setting;
    const byKey = new Map<string, Definition[]>();
    for (const other of definitions.secondariesOf(placed)) append(byKey, keyOf(other.unit), other);
    const find = ([key, all]: [string, Definition[]]) =>
      this.#find(library, key, () => {
        const chosen = this.#decide(all, library, placed);
        // Analysis needs no body, unless the simulator copies it into the unit's users.
        return chosen.length > 1 && analysesOnly && !unit.expanded ? [] : chosen;
      });
    const isNamed = ([, [first]]: [string, Definition[]]) =>
      unit.kind === 'package' || architectures.includes(first?.unit.name) || this.#opened.has(first?.unit.name ?? '');
    for (const named of [...byKey].filter(isNamed).flatMap((entry) => find(entry) ?? [])) this.#follow(named);
    if (unit.kind !== 'entity' || !architectures.includes(undefined)) return;

    const usable = [...byKey].filter(
      ([, all]) => byKey.size === 1 || all.some((other) => !definitions.missingLibraryOf(other)),
    );
    const found = (usable.length > 0 ? usable : [...byKey]).flatMap((entry) => find(entry) ?? []);
    const last = found.reduce<Placed | undefined>((a, b) => (a && a.file.path > b.file.path ? a : b), undefined);
    if (!last) return;
    this.#follow(last);
    for (const [key, [other]] of byKey) {
      if (!other || this.#placed.has(`${library} ${key}`)) continue;
      this.#placed.set(`${library} ${key}`, []);
      const reason = `architecture ${other.unit.name} needs library ${definitions.missingLibraryOf(other)}, which is missing`;
      this.guesses.set(last.unit, choiceGuess(last, { definition: other, reason }, 1));
    }
  }

  #followNames(user: Placed): void {
    const { definitions } = this.setting;
    const { unit } = user;
    if (unit.primary) {
      const owners = () => this.#decide(definitions.ownersOf(user), user.library, user);
      const primary = this.#find(user.library, unit.primary, owners);
      if (primary) this.#follow(primary);
    }
    for (const { name, labels } of unit.items ?? []) if (!labels) this.#opened.add(name);
    const targets = new Map<string | undefined, (string | undefined)[]>();
    for (const user of [...(unit.instances ?? []), ...(unit.items ?? [])]) {
      const target = user.binding ?? ('kind' in user ? user : undefined);
      if (target) append(targets, target.path.at(-1), target.architecture);
    }
    const uses = definitions.usesOf(user);
    for (const { library: asked, name, item, fits, component } of uses) {
      if (component) continue;
      const library = asked === 'work' ? user.library : asked;
      const all = () => definitions.primaries(name).filter((other) => fits?.(other.unit) ?? true);
      const isAlsoInWork = library !== user.library && uses.some((use) => use.library === 'work' && use.name === name);
      const candidates = () => (isAlsoInWork ? withoutNearest(all(), user) : all());
      const architectures = targets.get(name)?.filter((one) => one !== undefined);
      const found = this.#find(library, name, () => this.#decide(candidates(), library, user, { item, architectures }));
      if (!found) continue;
      const isConfigured = unit.entity?.path.at(-1) === name;
      this.#need(found, targets.get(name) ?? (isConfigured ? [] : [undefined]));
    }
  }

  #followComponents(user: Placed): void {
    const { definitions, analysesOnly, whole } = this.setting;
    const instances = (user.unit.instances ?? []).filter(({ kind, binding }) => kind === 'component' && !binding);
    if (instances.length === 0) return;
    const [owner] = this.#placed.get(`${user.library} ${user.unit.primary}`) ?? [];
    const uses = [user, owner ?? user].flatMap((unit) => definitions.usesOf(unit));
    for (const name of new Set(instances.map(({ path }) => path.at(-1) ?? ''))) {
      const entities = definitions.primaries(name).filter(({ unit }) => unit.kind === 'entity');
      const named = uses.filter((use) => use.name === name && use.library !== 'work');
      // A use clause has named the entity, which is placed already.
      if (entities.length === 0 || named.some(({ component }) => !component)) continue;
      const isThere = ({ library }: LibraryUse) =>
        this.#libraries.has(library) || entities.some(({ file }) => file.libraries?.includes(library));
      const declarers = this.#packages.filter(
        (other) => (other === user || other.unit.kind === 'package') && other.unit.components?.includes(name),
      );
      const declarer = declarers.includes(user)
        ? user
        : (declarers.find(({ unit }) => uses.some((use) => use.name === unit.name)) ?? declarers[0]);
      const ports = declarer?.unit.componentPorts?.[declarer.unit.components?.indexOf(name) ?? -1];
      const anywhere = whole.synBinding && entities.every(({ file }) => file.libraries);
      const library =
        named.find(isThere)?.library ??
        (anywhere ? entities[0]?.file.libraries?.[0] : undefined) ??
        (declarer ?? user).library;
      const found = this.#find(library, name, () => {
        const chosen = this.#decide(entities, library, user, { ports });
        if (chosen.length < 2 || !analysesOnly) return chosen;
        this.undecided.add(name);
        return [];
      });
      if (found) this.#need(found, [undefined]);
    }
  }
}

/**
 * The sources give every unit but the roots its library. The roots take the one that leaves the fewest files in two
 * libraries, since two copies of a package have different types and signals; and `preferred` if that changes nothing.
 */
export function viewOf(setting: Setting, roots: readonly Definition[], preferred: string, architecture?: string): View {
  const within = (library: string) => {
    const view = new View(setting, roots, library, architecture);
    if (!view.hasTie) return view;
    const company = [...new Set([...view.followed.values()].flat().map(({ file }) => file))];
    return new View({ ...setting, company }, roots, library, architecture);
  };
  if (roots[0]?.file.libraries) return within(preferred);
  const first = within('work');
  const fewest = first.sharedWith.map(within).reduce((a, b) => (b.copies < a.copies ? b : a), first);
  // The name that other files would give the library is worth keeping only where the project read as a whole would do.
  if (fewest.library === preferred || fewest.guesses.size > 0 || fewest.hasTie) return fewest;
  const other = within(preferred);
  return other.isLike(fewest) ? other : fewest;
}
