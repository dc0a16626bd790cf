// Plans for each top on its own where the project, read as a whole, has more than one answer for it: a name that
// several files define, or a file that other files have drawn into several libraries.
import type { Guess } from '../../base/events.js';
import { append, leadingTo, reach } from '../../base/graph-algorithms.js';
import type { ScannedUnit } from '../vhdl/units.js';
import { Catalog, type DesignOptions, type DesignUnit, type Source } from './catalog.js';
import { type Definition, Definitions } from './definitions.js';
import { choose, supersededBy, type Verdict } from './evidence.js';
import { merge } from './merge.js';
import { type Node, unitOf } from './node.js';
import type { DesignFile, Plan, Top } from './plan.js';
import { everything, linkTop, makePlan } from './planner.js';
import { Resolver } from './resolver.js';
import { topName } from './top.js';
import { vendorOnly } from './vendor-branches.js';
import { choiceGuess, type View, viewOf } from './view.js';

/** A top in the catalog that it is planned from. */
export interface Resolved {
  resolver: Resolver;
  top: Top;
  guesses?: ReadonlyMap<ScannedUnit, Guess>;
}

const keyOf = (top: Top) => `${topName(top)} ${top.file}`;

export class PerTop {
  readonly #whole: Catalog;
  readonly #resolved = new Map<string, Resolved>();
  readonly #doubts = new Map<Node, boolean>();
  #definitions: Definitions | undefined;

  constructor(
    private readonly resolver: Resolver,
    private readonly files: readonly DesignFile[],
    private readonly options: DesignOptions,
  ) {
    this.#whole = resolver.catalog;
  }

  get definitions(): Definitions {
    return (this.#definitions ??= new Definitions(this.files, this.#whole.external));
  }

  get #question() {
    return { definitions: this.definitions, std: this.options.std ?? '08' };
  }

  #isInDoubt(node: Node): boolean {
    const owner = unitOf(node);
    const { file, unit } = owner;
    const { notFound, usesMissingLibrary } = this.resolver.links(node);
    if (notFound.some((name) => this.#whole.everywhere(name).some((other) => !other.file.libraries))) return true;
    if (file.libraries) return false;
    const entity = usesMissingLibrary && unit.kind === 'architecture' ? this.#whole.primaryOf(owner) : undefined;
    if (entity && this.#whole.secondaries(entity).length > 1) return true;
    return this.#whole.librariesOf(file).length > 1 || this.definitions.contested.has(unit);
  }

  /** Finds out which of the roots lead to something in doubt. */
  #examine(roots: readonly Node[]): (root: Node) => boolean {
    if (!this.#whole.hasChoices) return () => false;
    const next = (node: Node) => {
      if (this.#doubts.has(node)) return [];
      const { before, needs, mayNeed } = this.resolver.links(node);
      return [...before, ...needs, ...mayNeed];
    };
    const nodes = [...reach(roots, next)];
    const seeds = nodes.filter((node) => this.#doubts.get(node) ?? this.#isInDoubt(node));
    const doubted = leadingTo(seeds, nodes, next);
    for (const node of nodes) this.#doubts.set(node, doubted.has(node));
    return (root) => this.#doubts.get(root) ?? false;
  }

  /** The definitions that a top may mean, and the one that it does. */
  definitionOf({ library, unit, file }: Top): Verdict & { count: number } {
    const all = file
      ? this.#whole
          .everywhere(unit)
          .filter((other) => other.file.path === file)
          .slice(0, 1)
      : this.#whole.primaries(library, unit);
    const isFree = all.length > 1 && all.every((other) => !other.file.libraries);
    return { ...(isFree ? choose(all, this.#question) : { chosen: all }), count: all.length };
  }

  #resolverFor(view: View): Resolver {
    const { contested } = this.definitions;
    const part = { whole: this.#whole, placements: view.placements(), contested, undecided: view.undecided };
    return new Resolver(new Catalog([], this.options, part));
  }

  #view(roots: readonly Definition[], library: string, analysesOnly: boolean, architecture?: string): View {
    return viewOf({ ...this.#question, whole: this.#whole, analysesOnly }, roots, library, architecture);
  }

  /** For a top that is known to have no choice of files. Finding that out resolves every unit below it. */
  takeAsWhole(top: Top): void {
    this.#resolved.set(keyOf(top), { resolver: this.resolver, top });
  }

  resolve(top: Top): Resolved {
    const key = keyOf(top);
    let resolved = this.#resolved.get(key);
    if (!resolved) this.#resolved.set(key, (resolved = this.#resolveAnew(top)));
    return resolved;
  }

  #resolveAnew(top: Top): Resolved {
    const asWhole = { resolver: this.resolver, top };
    if (!this.#whole.hasChoices) return asWhole;
    if (!top.file) {
      const { needs } = linkTop(this.resolver, top);
      if (!needs.some(this.#examine(needs))) return asWhole;
    }
    const { chosen, rival, count } = this.definitionOf(top);
    const [root, tied] = chosen;
    if (!root) return asWhole;
    const view = this.#view(chosen, top.library, false, top.architecture);
    if (rival?.reason && !tied) view.guesses.set(root.unit, choiceGuess(root, rival, count - 1));
    const moved = view.library === top.library ? top : { ...top, library: view.library, file: root.file.path };
    return { resolver: this.#resolverFor(view), top: moved, guesses: view.guesses };
  }

  planTops(tops: readonly Top[]): Plan {
    const resolved = tops.map((top) => this.resolve(top));
    const plain = resolved.filter(({ guesses }) => !guesses).map(({ top }) => top);
    if (plain.length === tops.length) return makePlan(this.resolver, tops);
    const own = resolved.flatMap(({ resolver, top, guesses }) =>
      guesses ? withGuesses(makePlan(resolver, [top]), guesses, topName(top)) : [],
    );
    const plan = merge([...(plain.length > 0 ? [makePlan(this.resolver, plain)] : []), ...own]);
    const places = new Map(resolved.map(({ top }, index) => [top, index]));
    plan.hierarchies.sort((a, b) => (places.get(a.top) ?? 0) - (places.get(b.top) ?? 0));
    return plan;
  }

  /** Every file of the project's own, or those of them that are `wanted`. */
  planFiles(wanted?: (file: DesignFile) => boolean): Plan {
    const spare = vendorOnly(this.resolver);
    const own = this.#whole.own.filter((unit) => !spare.has(unit) && (wanted?.(unit.file) ?? true));
    const roots = everything(this.resolver, own);
    const doubted = new Set(roots.filter(this.#examine(roots)).map((root) => unitOf(root).source));
    const plain = own.filter(({ source }) => !doubted.has(source));
    const plan = makePlan(this.resolver, undefined, plain.length < this.#whole.own.length ? plain : undefined);
    return doubted.size === 0 ? plan : merge([plan, ...this.#planEach([...doubted], plan.guesses)]);
  }

  /** Files that nothing asks for come first, so that the others are built as their users need them. */
  #planEach(sources: readonly Source[], guesses: Guess[]): Plan[] {
    const { definitions } = this;
    const asked = new Set<string>();
    for (const user of sources.flatMap(({ units }) => units)) {
      for (const { name } of definitions.usesOf(user)) asked.add(name);
    }
    const isAsked = ({ units }: Source) => Number(units.some(({ unit }) => asked.has(unit.primary ?? unit.name)));
    const built = new Set<ScannedUnit>();
    const spare = new Map<DesignFile, Guess[]>();
    const plans: Plan[] = [];
    for (const { library, file, units } of sources.toSorted((a, b) => isAsked(a) - isAsked(b))) {
      if (units.every(({ unit }) => built.has(unit))) continue;
      const reason = this.#whySpare(units);
      if (reason) {
        append(spare, file, reason);
        continue;
      }
      const view = this.#view(units, library, true);
      const resolver = this.#resolverFor(view);
      const roots = resolver.catalog.units.filter((unit) => unit.file === file && unit.library === view.library);
      plans.push(withGuesses(makePlan(resolver, undefined, roots), view.guesses));
      for (const unit of view.followed.keys()) built.add(unit);
    }
    for (const [file, reasons] of spare) if (!file.scan.units.some((unit) => built.has(unit))) guesses.push(...reasons);
    return plans;
  }

  /** Undefined unless other files have a better claim to what this one defines. */
  #whySpare(units: readonly DesignUnit[]): Guess | undefined {
    const primaries = units.filter(({ unit }) => !unit.primary);
    const [first] = primaries.length > 0 ? primaries : units;
    const owners = primaries.length > 0 ? [] : units.flatMap((unit) => this.definitions.ownersOf(unit));
    const rivalOf = (definition: Definition) =>
      this.definitions.contested.has(definition.unit) ? supersededBy(definition, this.#question) : undefined;
    // A netlist brings its own helpers, which are of no use without it.
    const rivals = (primaries.length > 0 ? primaries : units).map(rivalOf);
    const rival = (first?.file.scan.netlist ? rivals.find(Boolean) : rivals.every(Boolean) && rivals[0]) || undefined;
    const better = rival ?? (owners.length === 1 && owners[0] ? rivalOf(owners[0]) : undefined);
    if (!first || !better) return undefined;
    const { file, unit } = first;
    const message = `${better.definition.file.path} is built, and not ${file.path}: ${better.reason}`;
    return { kind: 'source', subject: file.path, message, file: file.path, line: unit.line };
  }
}

/** Adds the guesses about units that the plan does hold. */
function withGuesses(plan: Plan, guesses: ReadonlyMap<ScannedUnit, Guess>, top?: string): Plan {
  const held = plan.steps.flatMap(({ units }) => units.flatMap((unit) => guesses.get(unit) ?? []));
  return { ...plan, guesses: [...plan.guesses, ...held.map((guess) => (top ? { ...guess, top } : guess))] };
}
