// A set of processes with the schedule's period, and the ways to divide it between resources.
import { occupancy, portConflicts, timeConflicts, type Conflicts, type PortLimits } from './conflicts.js';
import { checkWhole, DspError } from './errors.js';
import { ascending, at, groupBy, largest } from './lists.js';
import { lifetimesOf, splitOnLength, type MemoryVariable, type Process } from './process.js';
import { partition, type SplitOptions } from './strategies.js';

/** An edge joins two processes that can never share a resource. */
export interface ExclusionGraph<P extends Process = Process> {
  nodes: readonly P[];
  /** For each node, the indices of its neighbours, in rising order. */
  neighbours: readonly Uint32Array[];
}

export interface Split<P extends Process = Process> {
  /** One for each resource. */
  collections: ProcessCollection<P>[];
  /** Whether it is proven that no split is better. An optimal strategy leaves it false only when it gives up. */
  optimal: boolean;
}

export interface Accesses<Value> {
  reads: Value;
  writes: Value;
  total: Value;
}

export class ProcessCollection<P extends Process = Process> implements Iterable<P> {
  readonly processes: readonly P[];
  readonly period: number;
  /** Whether the schedule repeats, so that times count modulo the period. */
  readonly cyclic: boolean;

  constructor(processes: Iterable<P>, period: number, { cyclic = false }: { cyclic?: boolean } = {}) {
    checkWhole(period, 1, 'the period');
    this.processes = [...processes];
    this.period = period;
    this.cyclic = cyclic;
  }

  [Symbol.iterator](): Iterator<P> {
    return this.processes[Symbol.iterator]();
  }

  get size(): number {
    return this.processes.length;
  }

  /** Other processes on the same schedule. */
  with<Other extends Process>(processes: Iterable<Other>): ProcessCollection<Other> {
    return new ProcessCollection(processes, this.period, this);
  }

  filter(keep: (process: P) => boolean): ProcessCollection<P> {
    return this.with(this.processes.filter(keep));
  }

  named(name: string): P | undefined {
    return this.processes.find((process) => process.name === name);
  }

  /** How many processes run, or variables are stored, in each cycle. */
  occupancy(): number[] {
    return occupancy(this.processes, this.span());
  }

  /** No assignment has fewer operators or cells. */
  lowerBound(): number {
    return largest(this.occupancy());
  }

  /** The accesses in each cycle. */
  portAccesses(this: ProcessCollection<MemoryVariable>): Accesses<number[]> {
    const span = this.span();
    const reads = new Array<number>(span).fill(0);
    const writes = [...reads];
    const note = (counts: number[], time: number) => (counts[time % span] = at(counts, time % span) + 1);
    for (const variable of this.processes) {
      note(writes, variable.startTime);
      for (const lifetime of lifetimesOf(variable)) note(reads, variable.startTime + lifetime);
    }
    return { reads, writes, total: reads.map((amount, time) => amount + at(writes, time)) };
  }

  /** No set of memories has fewer ports between them. */
  portBounds(this: ProcessCollection<MemoryVariable>): Accesses<number> {
    const { reads, writes, total } = this.portAccesses();
    return { reads: largest(reads), writes: largest(writes), total: largest(total) };
  }

  exclusionGraphFromExecutionTime(): ExclusionGraph<P> {
    return { nodes: this.processes, neighbours: timeConflicts(this.processes, this.span()).neighbours() };
  }

  exclusionGraphFromPorts<V extends MemoryVariable>(
    this: ProcessCollection<V>,
    limits: PortLimits = {},
  ): ExclusionGraph<V> {
    return { nodes: this.processes, neighbours: portConflicts(this.processes, this.span(), limits).neighbours() };
  }

  /** Those no longer than `length`, and those longer. A variable with reads on both sides is in both. */
  splitOnLength(length = 0): [short: ProcessCollection<P>, long: ProcessCollection<P>] {
    const parts = this.processes.map((process) => splitOnLength(process, length));
    return [this.with(parts.flatMap(([short]) => short ?? [])), this.with(parts.flatMap(([, long]) => long ?? []))];
  }

  splitOnType(): Map<string, ProcessCollection<P>> {
    const groups = groupBy(this.processes, (process) => process.type);
    return new Map([...groups].map(([type, processes]) => [type, this.with(processes)]));
  }

  /** Into collections in which nothing overlaps: one for each operator or memory cell. */
  async splitOnExecutionTime(options: SplitOptions<P> = {}): Promise<Split<P>> {
    const long = this.cyclic && this.processes.find((process) => process.executionTime > this.period);
    if (long) {
      const lasts = `${long.name} lasts ${long.executionTime} cycles`;
      throw new DspError(`${lasts}, so it overlaps itself in a period of ${this.period}`, {
        hint: 'take it out with splitOnLength, or use rotateCells',
      });
    }
    return this.split(timeConflicts(this.processes, this.span()), options);
  }

  /** Into collections that each keep within the ports of one memory. */
  async splitOnPorts<V extends MemoryVariable>(
    this: ProcessCollection<V>,
    options: PortLimits & SplitOptions<V> = {},
  ): Promise<Split<V>> {
    return this.split(portConflicts(this.processes, this.span(), options), options);
  }

  private async split(conflicts: Conflicts, options: SplitOptions): Promise<Split<P>> {
    const { groups, optimal } = await partition(conflicts, this.span(), options);
    const collections = groups.map((group) => this.with(ascending(group).map((index) => at(this.processes, index))));
    return { collections, optimal };
  }

  /** A schedule that runs once is treated as one with a period so long that nothing wraps. */
  private span(): number {
    if (this.cyclic) return this.period;
    return Math.max(this.period, largest(this.processes.map((p) => p.startTime + p.executionTime + 1)));
  }
}
