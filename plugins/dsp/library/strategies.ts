// The strategies by name.
import type { Conflicts, Group } from './conflicts.js';
import { DspError } from './errors.js';
import { dsatur, equitable, inOrder, largestFirst, leftEdge, smallestLast } from './heuristics.js';
import { range } from './lists.js';
import { optimise, type Partition } from './optimal.js';
import type { Process } from './process.js';

export const strategies = [
  'left-edge',
  'left-edge-min-pe-to-mem',
  'left-edge-min-mem-to-pe',
  'dsatur',
  'largest-first',
  'smallest-last',
  'equitable',
  'sequential',
  'optimal',
  'optimal-min-mux',
] as const;

export type Strategy = (typeof strategies)[number];

export interface SplitOptions<P extends Process = Process> {
  /** By default, `left-edge`. */
  strategy?: Strategy;
  /** For `sequential`: every process once. By default, the order of the collection. */
  sequence?: readonly P[];
  /** For the optimal strategies: the seconds after which the best split so far is taken. By default, 10. */
  timeLimit?: number;
}

export const defaultTimeLimit = 10;

export async function partition(conflicts: Conflicts, period: number, options: SplitOptions): Promise<Partition> {
  const { strategy = 'left-edge', timeLimit = defaultTimeLimit } = options;
  const found = (groups: Group[]) => ({
    groups: groups.map((group) => [...group.members]),
    optimal: groups.length <= conflicts.lowerBound,
  });
  switch (strategy) {
    case 'left-edge':
      return found(leftEdge(conflicts, period));
    case 'left-edge-min-pe-to-mem':
      return found(leftEdge(conflicts, period, 'sources'));
    case 'left-edge-min-mem-to-pe':
      return found(leftEdge(conflicts, period, 'destinations'));
    case 'dsatur':
      return found(dsatur(conflicts));
    case 'largest-first':
      return found(largestFirst(conflicts));
    case 'smallest-last':
      return found(smallestLast(conflicts));
    case 'equitable':
      return found(equitable(conflicts));
    case 'sequential':
      return found(inOrder(conflicts, orderOf(conflicts.processes, options.sequence)));
    case 'optimal':
    case 'optimal-min-mux':
      if (!(timeLimit > 0)) throw new DspError(`the time limit must be above 0 seconds, not ${timeLimit}`);
      return optimise(conflicts, period, { seconds: timeLimit, multiplexers: strategy === 'optimal-min-mux' });
    default:
      throw new DspError(`there is no strategy "${String(strategy)}"; there are ${strategies.join(', ')}`);
  }
}

function orderOf(processes: readonly Process[], sequence: readonly Process[] | undefined): number[] {
  if (!sequence) return range(processes.length);
  const indices = new Map(processes.map((process, index) => [process, index]));
  const order = sequence.flatMap((process) => indices.get(process) ?? []);
  if (sequence.length === processes.length && new Set(order).size === processes.length) return order;
  throw new DspError('the sequence must hold every process of the collection once');
}
