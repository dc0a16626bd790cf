// Graph algorithms that know nothing of VHDL. None recurses, since a chain of units may be thousands deep.

export function append<Key, Value>(lists: Map<Key, Value[]>, key: Key, value: Value): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}

/** By code unit, so the same in every locale. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** The roots and all that they lead to, nearest first. */
export function reach<Node>(roots: Iterable<Node>, next: (node: Node) => Iterable<Node>): Set<Node> {
  const found = new Set(roots);
  for (const node of found) for (const other of next(node)) found.add(other);
  return found;
}

/** The nodes that are one of `targets` or lead to one. */
export function leadingTo<Node>(
  targets: readonly Node[],
  nodes: Iterable<Node>,
  next: (node: Node) => Iterable<Node>,
): Set<Node> {
  if (targets.length === 0) return new Set();
  const sources = new Map<Node, Node[]>();
  for (const node of nodes) for (const other of next(node)) append(sources, other, node);
  return reach(targets, (node) => sources.get(node) ?? []);
}

/** The strongly connected components (Tarjan), each after those that it leads to. */
export function stronglyConnected<Node>(roots: Iterable<Node>, next: (node: Node) => readonly Node[]): Node[][] {
  const found: Node[][] = [];
  const open: Node[] = [];
  /** A node's place in `open`, or -1 once it is in a component. */
  const places = new Map<Node, number>();
  const trail: { edges: readonly Node[]; taken: number; place: number; lowest: number }[] = [];
  const enter = (node: Node) => {
    const place = open.push(node) - 1;
    places.set(node, place);
    trail.push({ edges: next(node), taken: 0, place, lowest: place });
  };
  for (const root of roots) {
    if (!places.has(root)) enter(root);
    for (let visit; (visit = trail.at(-1));) {
      const other = visit.edges[visit.taken++];
      if (other !== undefined) {
        const place = places.get(other);
        if (place === undefined) enter(other);
        else if (place >= 0) visit.lowest = Math.min(visit.lowest, place);
        continue;
      }
      trail.pop();
      const before = trail.at(-1);
      if (before && visit.lowest < visit.place) before.lowest = Math.min(before.lowest, visit.lowest);
      else {
        const members = open.splice(visit.place);
        for (const member of members) places.set(member, -1);
        found.push(members);
      }
    }
  }
  return found;
}

/** The nodes of a shortest way from `start` back to it. */
export function shortestCycle<Node>(start: Node, next: (node: Node) => Iterable<Node>): Node[] {
  const cameFrom = new Map<Node, Node | undefined>([[start, undefined]]);
  for (const node of cameFrom.keys()) {
    for (const other of next(node)) {
      if (other === start) {
        const cycle = [];
        for (let at: Node | undefined = node; at !== undefined; at = cameFrom.get(at)) cycle.push(at);
        return cycle.reverse();
      }
      if (!cameFrom.has(other)) cameFrom.set(other, node);
    }
  }
  return [];
}

/** For each node, the number of nodes in the longest chain that ends in it. Each must come after those `before` it. */
export function depthsOf<Node>(nodes: readonly Node[], before: (node: Node) => readonly Node[]): Map<Node, number> {
  const depths = new Map<Node, number>();
  for (const node of nodes)
    depths.set(node, 1 + before(node).reduce((most, earlier) => Math.max(most, depths.get(earlier) ?? 0), 0));
  return depths;
}
