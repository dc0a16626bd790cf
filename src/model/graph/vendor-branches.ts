// Portable code picks a vendor's entity in a generate statement. Where the vendor's library is missing, that entity is
// left out and its component stays unbound, which does no harm unless the branch is taken.
import type { Guess } from '../../base/events.js';
import { leadingTo, reach } from '../../base/graph-algorithms.js';
import type { DesignUnit } from './catalog.js';
import { type Branch, type Node, type Report, unitOf } from './node.js';
import type { Resolver } from './resolver.js';

export class VendorBranches {
  /** The nodes that need a missing library, whichever branches are taken. */
  readonly unbuildable: ReadonlySet<Node>;

  /** `nodes` are closed under what they need. */
  constructor(
    private readonly resolver: Resolver,
    nodes: readonly Node[],
  ) {
    const direct = nodes.filter((node) => resolver.links(node).usesMissingLibrary);
    this.unbuildable = leadingTo(direct, nodes, (node) => this.#without(node, resolver.links(node).branches));
  }

  #without(node: Node, branches: readonly Branch[]): Node[] {
    const { before, needs } = this.resolver.links(node);
    const all = [...before, ...needs];
    // One for each, since an instance outside a generate statement may need the same entity.
    for (const branch of branches) all.splice(all.lastIndexOf(branch.node), 1);
    return all;
  }

  dropped(node: Node): Branch[] {
    return this.unbuildable.size === 0
      ? []
      : this.resolver.links(node).branches.filter((one) => this.unbuildable.has(one.node));
  }

  /** What a node needs, less the branches that are dropped. */
  needs(node: Node): Node[] {
    return this.#without(node, this.dropped(node));
  }

  /** The error that keeps the entity of a dropped branch from being built. */
  faultOf({ node }: Branch): Report | undefined {
    const links = [...reach([node], (other) => this.needs(other))].map((other) => this.resolver.links(other));
    const errors = links.find(({ usesMissingLibrary }) => usesMissingLibrary)?.analysisErrors.map((find) => find());
    return errors?.find(({ absent }) => absent);
  }

  guessOf(branch: Branch): Guess {
    const { file, unit } = unitOf(branch.node);
    const message = `${file.path} is left out: it needs library ${this.faultOf(branch)?.absent}, which is missing, and ${branch.component} is used only in a generate statement`;
    return { kind: 'source', subject: branch.component, message, file: file.path, line: unit.line };
  }
}

/** The units that a build of every file leaves out, since only dropped branches need them. */
export function vendorOnly(resolver: Resolver): Set<DesignUnit> {
  const { own } = resolver.catalog;
  const roots = own.map((unit) => resolver.unconfigured(unit));
  if (!roots.some((node) => resolver.links(node).branches.length > 0)) return new Set();
  const nodes = [...reach(roots, (node) => [...resolver.links(node).before, ...resolver.links(node).needs])];
  const branches = new VendorBranches(resolver, nodes);
  const dropped = nodes.flatMap((node) => branches.dropped(node));
  const below = reach(
    dropped.map(({ node }) => node),
    (node) => branches.needs(node),
  );
  return new Set([...below].filter((node) => branches.unbuildable.has(node)).map(unitOf));
}
