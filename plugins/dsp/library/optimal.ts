// The optimal strategies: integer programs that start from the best that the heuristics find.
import type { Conflicts, Contention } from './conflicts.js';
import { dsatur, leftEdge, smallestLast } from './heuristics.js';
import { append, at, best, range, sum } from './lists.js';
import type { Process } from './process.js';
import { BinaryProgram, type Term } from './program.js';

export interface Partition {
  groups: number[][];
  optimal: boolean;
}

/** The solver cannot even prepare a program with more coefficients than this in useful time. */
const largestProgram = 1_000_000;

const endsOf = ({ sources, destinations }: Process) =>
  new Set([...sources.map((end) => `from ${end}`), ...destinations.map((end) => `to ${end}`)]);

/** Each source of a group, and each destination, is one input of a multiplexer. */
export function multiplexerInputs(groups: Iterable<Iterable<Process>>): number {
  return sum([...groups].map((group) => new Set([...group].flatMap((process) => [...endsOf(process)])).size));
}

export async function optimise(
  conflicts: Conflicts,
  period: number,
  { seconds, multiplexers }: { seconds: number; multiplexers: boolean },
): Promise<Partition> {
  const { processes } = conflicts;
  const tries = [
    ...([undefined, 'sources', 'destinations'] as const).map((side) => leftEdge(conflicts, period, side)),
    dsatur(conflicts),
    smallestLast(conflicts),
  ].map((groups) => groups.map((group) => [...group.members]));
  const inputs = (groups: number[][]) => multiplexerInputs(groups.map((g) => g.map((index) => at(processes, index))));
  const known = best(tries, (groups) => [groups.length, inputs(groups)]) ?? [];

  const deadline = performance.now() + seconds * 1000;
  const fewest =
    known.length <= conflicts.lowerBound ? { groups: known, optimal: true } : await solve(conflicts, known, deadline);
  if (!multiplexers || fewest.groups.length <= 1) return fewest;
  const simplest = await solve(conflicts, fewest.groups, deadline, true);
  return { groups: simplest.groups, optimal: fewest.optimal && simplest.optimal };
}

/** Improves on `known` with no more groups than it has: first their number, or else their connections. */
async function solve(
  conflicts: Conflicts,
  known: number[][],
  deadline: number,
  connections = false,
): Promise<Partition> {
  const { processes } = conflicts;
  const unimproved = { groups: known, optimal: false };
  let size = processes.length * known.length;
  const contentions: Contention[] = [];
  for (const contention of conflicts.contentions()) {
    if (sum(contention.needs.map((need) => need.amount)) <= contention.capacity) continue;
    size += contention.needs.length * known.length;
    if (size > largestProgram) return unimproved;
    contentions.push(contention);
  }

  const program = new BinaryProgram();
  const used = known.map(() => program.variable(connections ? 0 : 1, true));
  const holds = known.map((group) => processes.map((_, index) => program.variable(0, group.includes(index))));
  const holder = (group: number, index: number) => at(at(holds, group), index);
  const implies = (a: number, b: number) => program.constrain(-Infinity, [[a, 1] as const, [b, -1] as const], 0);
  const groups = range(known.length);

  for (const index of range(processes.length)) {
    const places = groups.map((group): Term => [holder(group, index), 1]);
    program.constrain(1, places, 1);
    for (const group of groups) implies(holder(group, index), at(used, group));
  }
  for (const { capacity, needs } of contentions) {
    for (const group of groups) {
      const load = needs.map(({ index, amount }): Term => [holder(group, index), amount]);
      program.constrain(-Infinity, [...load, [at(used, group), -capacity]], 0);
    }
  }

  // Groups are interchangeable, so processes that all exclude each other may as well stay where they are.
  const exclusive = contentions.filter(({ capacity }) => capacity === 1);
  const pinned = new Set(best(exclusive, ({ needs }) => [-needs.length])?.needs.map((need) => need.index));
  let previous: number | undefined;
  known.forEach((members, group) => {
    const anchor = members.find((index) => pinned.has(index));
    if (anchor !== undefined) return program.constrain(1, [[holder(group, anchor), 1]], 1);
    if (previous !== undefined) implies(at(used, group), at(used, previous));
    previous = group;
  });

  if (connections) {
    const users = new Map<string, number[]>();
    processes.forEach((process, index) => endsOf(process).forEach((end) => append(users, end, index)));
    for (const indices of users.values()) {
      for (const group of groups) {
        const connected = program.variable(
          1,
          indices.some((index) => at(known, group).includes(index)),
        );
        for (const index of indices) implies(holder(group, index), connected);
      }
    }
  }

  const seconds = (deadline - performance.now()) / 1000;
  if (seconds <= 0 || program.size > 2 * largestProgram) return unimproved;
  const { chosen, proven } = await program.minimise(seconds);
  const found = groups.map((group) => range(processes.length).filter((index) => chosen[holder(group, index)]));
  return { groups: found.filter((members) => members.length > 0), optimal: proven };
}
