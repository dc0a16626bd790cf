// What keeps processes from sharing a resource, in the one form that every strategy works on.
import { checkWhole, DspError } from './errors.js';
import { append, ascending, at, count, largest, mod, range, sum } from './lists.js';
import { lifetimesOf, type MemoryVariable, type Process } from './process.js';

/** The processes on one resource, by index. */
export interface Group {
  readonly members: ReadonlySet<number>;
  fits(index: number): boolean;
  add(index: number): void;
  remove(index: number): void;
}

/** Something of which each resource has `capacity`, such as read ports in cycle 3, and who needs how much of it. */
export interface Contention {
  capacity: number;
  needs: { index: number; amount: number }[];
}

export interface Conflicts {
  processes: readonly Process[];
  /** No split has fewer groups. */
  lowerBound: number;
  newGroup(): Group;
  /** For each process, those that it can never share with. */
  neighbours(): Uint32Array[];
  contentions(): Iterable<Contention>;
}

/** How many processes run in each cycle. One longer than the period counts once for each copy of it. */
export function occupancy(processes: readonly Process[], period: number): number[] {
  const changes = new Float64Array(period + 1);
  const change = (time: number, by: number) => (changes[time] = at(changes, time) + by);
  for (const { startTime, executionTime } of processes) {
    const start = startTime % period;
    change(0, Math.floor((start + executionTime) / period));
    change(start, 1);
    change((start + executionTime) % period, -1);
  }
  let running = 0;
  return range(period).map((time) => (running += at(changes, time)));
}

export function timeConflicts(processes: readonly Process[], period: number): Conflicts {
  const starts = Int32Array.from(processes, (process) => process.startTime % period);
  const lengths = Int32Array.from(processes, (process) => process.executionTime);
  const overlap = (a: number, b: number) => {
    const [lengthA, lengthB] = [lengths[a] ?? 0, lengths[b] ?? 0];
    let distance = (starts[b] ?? 0) - (starts[a] ?? 0);
    if (distance < 0) distance += period;
    return lengthA > 0 && lengthB > 0 && (distance < lengthA || period - distance < lengthB);
  };
  const all = range(processes.length);

  return {
    processes,
    lowerBound: Math.max(largest(occupancy(processes, period)), Math.min(1, all.length)),
    newGroup() {
      const members = new Set<number>();
      return {
        members,
        fits(index) {
          for (const member of members) if (overlap(member, index)) return false;
          return true;
        },
        add: (index) => void members.add(index),
        remove: (index) => void members.delete(index),
      };
    },
    neighbours: () => all.map((a) => new Uint32Array(all.filter((b) => a !== b && overlap(a, b)))),
    // Of two processes that overlap, one is running when the other starts.
    *contentions() {
      for (const time of ascending(starts)) {
        const running = all.filter((index) => mod(time - at(starts, index), period) < at(lengths, index));
        yield { capacity: 1, needs: running.map((index) => ({ index, amount: 1 })) };
      }
    },
  };
}

/** The accesses that one memory allows in a cycle. By default, one read and one write. */
export interface PortLimits {
  readPorts?: number;
  writePorts?: number;
  /** Reads and writes together. On its own, it gives ports that can each do either. */
  totalPorts?: number;
}

export function resolvePorts(limits: PortLimits): Required<PortLimits> {
  const { readPorts = limits.totalPorts ?? 1, writePorts = limits.totalPorts ?? 1 } = limits;
  const { totalPorts = readPorts + writePorts } = limits;
  for (const [name, ports] of Object.entries({ totalPorts, readPorts, writePorts })) checkWhole(ports, 1, name);
  for (const [name, ports] of Object.entries({ readPorts, writePorts })) {
    if (ports <= totalPorts) continue;
    throw new DspError(`${totalPorts} in all is fewer than the ${ports} ${name}`, { field: ['totalPorts'] });
  }
  return { readPorts, writePorts, totalPorts: Math.min(totalPorts, readPorts + writePorts) };
}

export function portConflicts(variables: readonly MemoryVariable[], period: number, limits: PortLimits): Conflicts {
  const { readPorts, writePorts, totalPorts } = resolvePorts(limits);
  // A slot is one of these three limits in one cycle.
  const capacities = [readPorts, writePorts, totalPorts];
  const [reading, writing, either] = [0, 1, 2];
  const capacityOf = (slot: number) => at(capacities, slot % 3);
  const bySlot = new Map<number, Contention['needs']>();

  const claims = variables.map((variable, index) => {
    const amounts = new Map<number, number>();
    const claim = (time: number, kind: number) => {
      for (const slot of [kind, either].map((limit) => (time % period) * 3 + limit)) {
        const amount = (amounts.get(slot) ?? 0) + 1;
        amounts.set(slot, amount);
        if (amount <= capacityOf(slot)) continue;
        const ports = count(capacityOf(slot), at(['read port', 'write port', 'port'], slot % 3));
        throw new DspError(`${variable.name} alone needs more than ${ports} in cycle ${time % period}`, {
          field: [at(['readPorts', 'writePorts', 'totalPorts'], slot % 3)],
          hint: 'allow more ports, or change a lifetime so that its accesses fall in different cycles of the period',
        });
      }
    };
    claim(variable.startTime, writing);
    for (const lifetime of lifetimesOf(variable)) claim(variable.startTime + lifetime, reading);
    for (const [slot, amount] of amounts) append(bySlot, slot, { index, amount });
    return [...amounts];
  });
  const contentions = [...bySlot].map(([slot, needs]) => ({ capacity: capacityOf(slot), needs }));

  return {
    processes: variables,
    lowerBound: largest(
      contentions.map(({ capacity, needs }) => Math.ceil(sum(needs.map((n) => n.amount)) / capacity)),
    ),
    newGroup() {
      const members = new Set<number>();
      const used = new Map<number, number>();
      const change = (index: number, sign: number) => {
        for (const [slot, amount] of at(claims, index)) used.set(slot, (used.get(slot) ?? 0) + sign * amount);
      };
      return {
        members,
        fits: (index) =>
          at(claims, index).every(([slot, amount]) => (used.get(slot) ?? 0) + amount <= capacityOf(slot)),
        add(index) {
          members.add(index);
          change(index, 1);
        },
        remove(index) {
          members.delete(index);
          change(index, -1);
        },
      };
    },
    neighbours: () =>
      claims.map((own, index) => {
        const rivals = own.flatMap(([slot, amount]) =>
          (bySlot.get(slot) ?? []).filter((need) => need.index !== index && need.amount + amount > capacityOf(slot)),
        );
        return new Uint32Array(ascending(rivals.map((need) => need.index)));
      }),
    contentions: () => contentions,
  };
}
