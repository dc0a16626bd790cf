// The earliest start of each node in a schedule that repeats, and the loops that limit how short its period can be.
import type { GraphNode, SignalFlowGraph } from './graph.js';
import { at, got, groupBy, largest, range } from './lists.js';

/** An `add` unit also subtracts, and a `multiply` unit also multiplies by constants. */
export type UnitType = 'add' | 'multiply';
export const unitTypes = ['add', 'multiply'] as const;

export function unitTypeOf({ type }: GraphNode): UnitType | undefined {
  if (type === 'add' || type === 'subtract') return 'add';
  return type === 'multiply' || type === 'constantMultiply' ? 'multiply' : undefined;
}

export interface Edge {
  from: number;
  to: number;
  delays: number;
}

/** A graph with its nodes numbered. */
export interface Network {
  nodes: readonly GraphNode[];
  latencies: number[];
  /** The start times that are given. An input's is 0 unless it has one. */
  fixed: (number | undefined)[];
  edges: Edge[];
  /** By the node that they leave. */
  outgoing: Edge[][];
}

export function networkOf({ nodes }: SignalFlowGraph, latencies: Record<UnitType, number>): Network {
  const indices = new Map(nodes.map((node, index) => [node, index]));
  const edges = nodes.flatMap(({ operands }, to) =>
    operands.map(({ node, delays }) => ({ from: got(indices, node), to, delays })),
  );
  const outgoing = nodes.map((): Edge[] => []);
  for (const edge of edges) at(outgoing, edge.from).push(edge);
  return {
    nodes,
    latencies: nodes.map(unitTypeOf).map((type) => (type ? latencies[type] : 0)),
    fixed: nodes.map((node) => node.startTime ?? (node.type === 'input' ? 0 : undefined)),
    edges,
    outgoing,
  };
}

/** When the value on an edge is there, in the time of the sample that reads it. */
export const readyAt = (network: Network, starts: readonly number[], { from, delays }: Edge, period: number) =>
  at(starts, from) + at(network.latencies, from) - delays * period;

/** The earliest starts with no limit on resources, or else a loop that takes longer than its delays allow. */
export function earliestStarts(network: Network, period: number): { starts: number[] } | { loop: Edge[] } {
  const starts = network.fixed.map((start) => start ?? 0);
  const causes = new Map<number, Edge>();
  for (;;) {
    let raised: number | undefined;
    for (const edge of network.edges) {
      const ready = readyAt(network, starts, edge, period);
      if (ready <= at(starts, edge.to)) continue;
      starts[edge.to] = ready;
      causes.set(edge.to, edge);
      raised = edge.to;
    }
    if (raised === undefined) return { starts };
    // Only a loop that is too slow can be its own cause.
    const trail = new Set<Edge>();
    for (let edge = causes.get(raised); edge; edge = causes.get(edge.from)) {
      if (trail.has(edge)) return { loop: [...trail].slice([...trail].indexOf(edge)).reverse() };
      trail.add(edge);
    }
  }
}

/** For each node, the cycles from its start to the end of all that waits for it within one sample. */
export function heights(network: Network): number[] {
  const result = [...network.latencies];
  for (const { from, to, delays } of network.edges.toReversed()) {
    if (delays === 0) result[from] = Math.max(at(result, from), at(network.latencies, from) + at(result, to));
  }
  return result;
}

/** The nodes that cannot simply wait for a free unit: those that lead to a loop or to a given start time. */
export function pressed(network: Network): Set<number> {
  const users = network.outgoing.map((edges) => edges.length);
  const incoming = network.nodes.map((): number[] => []);
  for (const { from, to } of network.edges) at(incoming, to).push(from);
  const all = range(users.length);
  const free = new Set(all.filter((node) => users[node] === 0 && network.fixed[node] === undefined));
  for (const node of free) {
    for (const from of at(incoming, node)) {
      users[from] = at(users, from) - 1;
      if (users[from] === 0 && network.fixed[from] === undefined) free.add(from);
    }
  }
  return new Set(all.filter((node) => !free.has(node)));
}

/**
 * Moves operations later where their results would only wait in storage. Each moves by whole periods, which keeps its
 * place on its unit, and only while that keeps no more than one operand waiting in place of the result.
 */
export function postponed(network: Network, early: readonly number[], period: number): number[] {
  const starts = [...early];
  const waitOn = (edge: Edge) => at(starts, edge.to) - readyAt(network, starts, edge, period);
  const incoming = groupBy(network.edges, (edge) => edge.to);
  for (const node of range(starts.length).reverse()) {
    const uses = at(network.outgoing, node);
    if (uses.length === 0 || network.fixed[node] !== undefined) continue;
    // How much longer each operand is stored anyway.
    const spare = [...groupBy(got(incoming, node), (edge) => edge.from)].map(
      ([from, edges]) => largest(at(network.outgoing, from).map(waitOn)) - largest(edges.map(waitOn)),
    );
    const slack = Math.min(...uses.map(waitOn), spare.length > 1 ? largest(spare) : Infinity);
    starts[node] = at(starts, node) + slack - (slack % period);
  }
  return starts;
}
