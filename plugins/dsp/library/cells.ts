// Which cell of a memory holds each variable, at addresses that are fixed or that rotate from period to period.
import { ProcessCollection } from './collection.js';
import { at, got, groupBy, largest, mod, range } from './lists.js';
import type { Process } from './process.js';

/** The cells from `base` on, whose contents' addresses advance by `step`, modulo `size`, with each period. */
export interface Ring {
  base: number;
  size: number;
  /** 0 when the addresses are fixed. */
  step: number;
}

export interface CellAssignment<P extends Process = Process> {
  cells: number;
  rings: Ring[];
  /** `ring` is an index of `rings`, and `offset` the place in it in period 0. */
  places: Map<P, { ring: number; offset: number }>;
}

/** The cell of the value that is written in period `iteration`. */
export function cellOf<P extends Process>(assignment: CellAssignment<P>, process: P, iteration = 0): number {
  const { ring, offset } = got(assignment.places, process);
  const { base, size, step } = at(assignment.rings, ring);
  return base + mod(offset + step * iteration, size);
}

/** One cell for each collection, such as those of `splitOnExecutionTime`. */
export function fixedCells<P extends Process>(cells: readonly Iterable<P>[]): CellAssignment<P> {
  return {
    cells: cells.length,
    rings: cells.length > 0 ? [{ base: 0, size: cells.length, step: 0 }] : [],
    places: new Map(cells.flatMap((cell, offset) => [...cell].map((process) => [process, { ring: 0, offset }]))),
  };
}

/** The cells of `second` follow those of `first`. */
export function joinCells<P extends Process>(first: CellAssignment<P>, second: CellAssignment<P>): CellAssignment<P> {
  const places = new Map(first.places);
  for (const [process, { ring, offset }] of second.places) {
    places.set(process, { ring: ring + first.rings.length, offset });
  }
  const moved = second.rings.map((ring) => ({ ...ring, base: ring.base + first.cells }));
  return { cells: first.cells + second.cells, rings: [...first.rings, ...moved], places };
}

/** A cell stands empty from when `from` leaves it until `to` takes it. Times count from the fullest cycle. */
interface Handover {
  from: number;
  freed: number;
  to: number;
  taken: number;
}

/**
 * Always meets the lower bound, with lifetimes of any length. Each variable takes a cell that another has left.
 * Following these handovers leads back to the first variable after some number n of periods, so n cells serve that
 * whole chain, each one a period behind the last. Processes of no length get no cell.
 */
export function rotateCells<P extends Process>(collection: ProcessCollection<P>): CellAssignment<P> {
  const { period } = collection;
  const processes = collection.processes.filter((process) => process.executionTime > 0);
  const handovers = findHandovers(processes, period);
  joinChains(handovers);

  const chains = chainsOf(handovers).map((chain) => {
    let time = at(processes, at(chain, 0).from).startTime % period;
    const laps = chain.map(({ from, freed, taken }) => {
      const process = at(processes, from);
      const lap = Math.floor(time / period);
      time += process.executionTime + taken - freed;
      return { process, lap };
    });
    return { laps, length: Math.floor(time / period) };
  });

  // Chains of one length interleave in one ring, so that they share its counter.
  const assignment: CellAssignment<P> = { cells: 0, rings: [], places: new Map() };
  for (const [length, alike] of groupBy(chains, (chain) => chain.length)) {
    const size = length * alike.length;
    const ring = assignment.rings.push({ base: assignment.cells, size, step: alike.length % size }) - 1;
    alike.forEach(({ laps }, lane) => {
      for (const { process, lap } of laps) {
        assignment.places.set(process, { ring, offset: mod(lane - lap * alike.length, size) });
      }
    });
    assignment.cells += size;
  }
  return assignment;
}

/** No cell is free in the fullest cycle, so in the period after it each write finds one that a read has freed. */
function findHandovers(processes: readonly Process[], period: number): Handover[] {
  const occupancy = new ProcessCollection(processes, period, { cyclic: true }).occupancy();
  const origin = occupancy.indexOf(largest(occupancy)) + 1;
  const byTime = (timeOf: (process: Process) => number) =>
    groupBy(range(processes.length), (index) => mod(timeOf(at(processes, index)) - origin, period));
  const ends = byTime((process) => process.startTime + process.executionTime);
  const starts = byTime((process) => process.startTime);

  const free: { from: number; freed: number }[] = [];
  const handovers: Handover[] = [];
  for (const time of range(period)) {
    for (const from of ends.get(time) ?? []) free.push({ from, freed: time });
    for (const to of starts.get(time) ?? []) {
      handovers.push({ ...at(free, free.length - 1), to, taken: time });
      free.pop();
    }
  }
  return handovers;
}

function chainsOf(handovers: readonly Handover[]): Handover[][] {
  const left = new Map(handovers.map((handover) => [handover.from, handover]));
  const chains: Handover[][] = [];
  for (const first of left.values()) {
    const chain: Handover[] = [];
    for (let link: Handover | undefined = first; link; link = left.get(link.to)) {
      chain.push(link);
      left.delete(link.from);
    }
    chains.push(chain);
  }
  return chains;
}

/** Two chains whose cells are free at the same time become one by trading them. Fewer chains need fewer counters. */
function joinChains(handovers: readonly Handover[]): void {
  const chains = chainsOf(handovers);
  const chainOf = new Map(chains.flatMap((chain, index) => chain.map((handover) => [handover, index])));
  const parents = range(chains.length);
  const rootOf = (handover: Handover) => {
    let chain = got(chainOf, handover);
    while (parents[chain] !== chain) chain = parents[chain] = at(parents, at(parents, chain));
    return chain;
  };

  let latest: Handover | undefined;
  for (const next of handovers.toSorted((a, b) => a.freed - b.freed)) {
    if (latest && next.freed <= latest.taken && rootOf(latest) !== rootOf(next)) {
      parents[rootOf(latest)] = rootOf(next);
      [latest.to, next.to] = [next.to, latest.to];
      [latest.taken, next.taken] = [next.taken, latest.taken];
    }
    if (!latest || next.taken > latest.taken) latest = next;
  }
}
