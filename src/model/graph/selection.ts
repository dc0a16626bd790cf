// Decides which units a plan holds, and which of them cannot be analysed or elaborated.
import type { Diagnostic } from '../../base/diagnostic.js';
import { type DesignUnit, placeOf, type Source } from './catalog.js';
import { cycle } from './messages.js';
import { isUnit, type Node } from './node.js';
import type { Resolver } from './resolver.js';
import { VendorBranches } from './vendor-branches.js';
import { stronglyConnected, leadingTo, reach, shortestCycle } from '../../base/graph-algorithms.js';

export class Selection {
  /** Each unit that is in a cycle, with the others of that cycle. */
  readonly cycles = new Map<DesignUnit, ReadonlySet<DesignUnit>>();
  /** The units that cannot be analysed. */
  readonly broken: ReadonlySet<Node>;
  /** Those, and whatever cannot be elaborated. */
  readonly unsound: ReadonlySet<Node>;
  /** Only when something needs a missing library. */
  readonly branches: VendorBranches | undefined;
  /** All that the roots might bring in. */
  readonly #nodes: Node[];

  constructor(
    private readonly resolver: Resolver,
    private readonly roots: readonly Node[],
  ) {
    const all = [...this.#reach(roots, () => true)];
    const branches = new VendorBranches(resolver, all);
    if (branches.unbuildable.size > 0) this.branches = branches;
    const nodes = (this.#nodes = this.branches ? [...this.#reach(roots, () => true)] : all);
    const after = (node: Node) => resolver.links(node).before;
    for (const group of stronglyConnected(nodes.filter(isUnit), after)) {
      if (group.length < 2) continue;
      const members = new Set(group.sort((a, b) => a.rank - b.rank));
      for (const unit of group) this.cycles.set(unit, members);
    }
    const faulty = nodes.filter(
      (node) => resolver.links(node).analysisErrors.length > 0 || (isUnit(node) && this.cycles.has(node)),
    );
    const incomplete = nodes.filter((node) => resolver.links(node).elaborationErrors.length > 0);
    this.broken = leadingTo(faulty, nodes, after);
    this.unsound = leadingTo([...faulty, ...incomplete], nodes, (node) => this.#needs(node));
  }

  #needs(node: Node): Node[] {
    if (this.branches) return this.branches.needs(node);
    const { before, needs } = this.resolver.links(node);
    return [...before, ...needs];
  }

  #reach(roots: readonly Node[], accept: (extra: Node) => boolean): Set<Node> {
    const sources = new Set<Source>();
    return reach(roots, (node) => {
      const siblings = isUnit(node) && !sources.has(node.source) ? node.source.units : [];
      if (isUnit(node)) sources.add(node.source);
      return this.#needs(node).concat([...siblings, ...this.resolver.links(node).mayNeed].filter(accept));
    });
  }

  /** What the roots cannot do without. Only faults in these are reported. */
  needed(): Set<Node> {
    return reach(this.roots, (node) => this.#needs(node));
  }

  /** What is needed, and the sound units that share a file with it, since GHDL analyses and links whole files. */
  planned(roots: readonly Node[]): DesignUnit[] {
    const isEverything =
      this.unsound.size === 0 && (roots === this.roots || this.roots.every((root) => roots.includes(root)));
    if (isEverything) return this.#nodes.filter(isUnit);
    return [...this.#reach(roots, (extra) => !this.unsound.has(extra))].filter(isUnit);
  }

  /** One error for each cycle, at its first unit. */
  cycleError(unit: DesignUnit): Diagnostic | undefined {
    const members = this.cycles.get(unit);
    const [first] = members ?? [];
    if (!members || first !== unit) return undefined;
    const after = (from: DesignUnit) => this.resolver.links(from).after;
    const units = shortestCycle(unit, (from) => [...after(from).keys()].filter((to) => members.has(to)));
    return cycle(
      units.map((from, index) => {
        const to = units[index + 1] ?? unit;
        return { from, to, place: placeOf(from, after(from).get(to)) };
      }),
    );
  }
}
