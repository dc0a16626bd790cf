// Modulo scheduling: gives each operation a cycle of the period in which a unit is free.
// The search backtracks, so on running out of choices it has shown that there is no schedule.
import { at, best, mod, range, sum } from './lists.js';
import { heights, pressed, readyAt, unitTypeOf, type Network, type UnitType } from './timing.js';

export type Outcome = number[] | 'impossible' | 'gave up';

/** The steps that one search may take. Counting steps, not time, gives the same schedule on every machine. */
const effort = 4_000_000;

/** `earliest` keeps every dependency and every given start time. */
export function search(
  network: Network,
  earliest: number[],
  period: number,
  limits: Record<UnitType, number>,
): Outcome {
  const urgent = pressed(network);
  const height = heights(network);
  const deadEnds = earliest.map(() => 0);
  // List scheduling has the shorter latency when units are often idle, and the critical path first when they are not.
  const tries = [
    (node: number, start: number) => [start, -at(height, node)],
    (node: number, start: number) => [-at(height, node), start],
  ].map((rank) => attempt(network, earliest, period, limits, deadEnds, 20_000, rank));
  const latency = (starts: number[]) => sum(starts.filter((_, node) => at(network.nodes, node).type === 'output'));
  const found = tries.filter((tried) => typeof tried !== 'string');
  let outcome = best(found, (starts) => [latency(starts)]) ?? at(tries, 0);
  // Where those stick, the operations that had no place go first next time.
  for (let steps = 20_000; outcome === 'gave up' && steps < effort; steps *= 1.5) {
    const blame = [...deadEnds];
    outcome = attempt(network, earliest, period, limits, deadEnds, steps, (node, start) => [
      Number(!urgent.has(node)),
      -at(blame, node),
      start,
      -at(height, node),
    ]);
  }
  return outcome;
}

function attempt(
  network: Network,
  earliest: readonly number[],
  period: number,
  limits: Record<UnitType, number>,
  deadEnds: number[],
  patience: number,
  rank: (node: number, start: number) => number[],
): Outcome {
  const starts = [...earliest];
  const types = network.nodes.map(unitTypeOf);
  const busy = { add: new Int32Array(period), multiply: new Int32Array(period) };
  const open = new Set(range(starts.length).filter((node) => types[node] && network.fixed[node] === undefined));
  const occupy = (type: UnitType, start: number, by: number) =>
    (busy[type][start % period] = at(busy[type], start % period) + by);
  types.forEach((type, node) => type && !open.has(node) && occupy(type, at(starts, node), 1));

  const trail: [node: number, start: number][] = [];
  let wasted = 0;

  /** Delays a node and all that waits for it. Nodes that have their cycle keep it, and move by whole periods. */
  function delay(origin: number, start: number): boolean {
    trail.push([origin, at(starts, origin)]);
    starts[origin] = start;
    const moved = new Set([origin]);
    for (const node of moved) {
      moved.delete(node);
      for (const edge of at(network.outgoing, node)) {
        const { to } = edge;
        const ready = readyAt(network, starts, edge, period);
        if (ready <= at(starts, to)) continue;
        if (to === origin || network.fixed[to] !== undefined) return false;
        trail.push([to, at(starts, to)]);
        starts[to] = types[to] && !open.has(to) ? ready + mod(at(starts, to) - ready, period) : ready;
        moved.add(to);
      }
    }
    return true;
  }

  function placeRest(): boolean {
    const node = best(open, (candidate) => rank(candidate, at(starts, candidate)));
    const type = node === undefined ? undefined : types[node];
    if (node === undefined || !type) return true;
    open.delete(node);
    const first = at(starts, node);
    let placed = false;
    for (let start = first; start < first + period && wasted < patience; start++) {
      if (at(busy[type], start % period) >= limits[type]) continue;
      const mark = trail.length;
      occupy(type, start, 1);
      if (delay(node, start)) {
        placed = true;
        if (placeRest()) return true;
        wasted += open.size;
      }
      occupy(type, start, -1);
      wasted += trail.length - mark;
      for (const [changed, before] of trail.splice(mark).reverse()) starts[changed] = before;
    }
    if (!placed && wasted < patience) deadEnds[node] = at(deadEnds, node) + 1;
    open.add(node);
    return false;
  }

  if (placeRest()) return starts;
  return wasted < patience ? 'impossible' : 'gave up';
}
