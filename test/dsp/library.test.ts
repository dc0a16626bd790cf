// The allocation strategies, against checks that go cycle by cycle and against brute force.
import { describe, expect, test } from 'vitest';
import * as dsp from 'hdlx/dsp';
import { random } from '../support/index.js';
import { randomVariables, range, seeds } from './support.js';

const collect = (variables, period: number, cyclic = true) =>
  new dsp.ProcessCollection(variables.map(dsp.memoryVariable), period, { cyclic });
const operators = (period: number, cyclic: boolean, ...times: number[][]) =>
  new dsp.ProcessCollection(
    times.map(([startTime, executionTime], index) =>
      dsp.operatorProcess({ name: `o${index}`, type: 'add', startTime, executionTime }),
    ),
    period,
    { cyclic },
  );
const names = (processes) => [...processes].map(({ name }) => name);

const wrap = ({ period, cyclic }, time: number) => (cyclic ? time % period : time);
const mostAlike = (times: number[]) =>
  Math.max(0, ...times.map((time) => times.filter((other) => other === time).length));
const busyTimes = (schedule, group) =>
  group.flatMap((p) => range(p.executionTime).map((age) => wrap(schedule, p.startTime + age)));
const fitsCell = (schedule) => (group) => mostAlike(busyTimes(schedule, group)) <= 1;
const fitsPorts =
  (schedule, { readPorts, writePorts, totalPorts }) =>
  (group) => {
    const writes = group.map((v) => wrap(schedule, v.startTime));
    const reads = group.flatMap((v) =>
      [...new Set<number>(v.reads.map((r) => r.lifetime))].map((l) => wrap(schedule, v.startTime + l)),
    );
    return (
      mostAlike(reads) <= readPorts && mostAlike(writes) <= writePorts && mostAlike([...reads, ...writes]) <= totalPorts
    );
  };
const connections = (groups) =>
  groups.flatMap((g) => [
    ...new Set(g.map((v) => v.writePort)),
    ...new Set(g.flatMap((v) => v.reads.map((r) => r.port))),
  ]).length;

function* partitions([first, ...rest], fits) {
  if (!first) return yield [];
  for (const groups of partitions(rest, fits)) {
    yield [[first], ...groups];
    for (const [index, group] of groups.entries())
      if (fits([first, ...group])) yield groups.with(index, [first, ...group]);
  }
}

/** The two kinds of split, each on a random collection of up to `most` variables. */
function problems(seed: number, most: number) {
  const rng = random(seed);
  const period = rng.int(2, 9);
  const all = collect(randomVariables(rng, period, 3 * most, period).slice(0, most), period, rng.chance(0.8));
  const [readPorts, writePorts, totalPorts] = rng.pick([
    [1, 1, 2],
    [1, 1, 1],
    [2, 1, 3],
    [2, 2, 2],
  ]);
  const limits = { readPorts, writePorts, totalPorts };
  const ported = all.filter((variable) => fitsPorts(all, limits)([variable]));
  return [
    {
      all,
      fits: fitsCell(all),
      split: (options) => all.splitOnExecutionTime(options),
      graph: all.exclusionGraphFromExecutionTime(),
    },
    {
      all: ported,
      fits: fitsPorts(all, limits),
      split: (options) => ported.splitOnPorts({ ...limits, ...options }),
      graph: ported.exclusionGraphFromPorts(limits),
    },
  ];
}

describe('splitting', () => {
  test.each(dsp.strategies.filter((name) => !name.startsWith('optimal')))(
    '%s shares out everything, with no conflict',
    async (strategy) => {
      for (const { all, fits, split } of seeds(60).flatMap((seed) => problems(seed, 20))) {
        const groups = (await split({ strategy })).collections.map(({ processes }) => processes);
        expect(names(groups.flat()).sort()).toEqual(names(all).sort());
        expect(groups.every(fits)).toBe(true);
        const sizes = groups.map(({ length }) => length);
        if (strategy === 'equitable') expect(Math.max(...sizes) - Math.min(...sizes)).toBeLessThanOrEqual(1);
      }
    },
  );

  test('the optimal strategies match brute force', async () => {
    for (const { all, fits, split } of seeds(30).flatMap((seed) => problems(seed, 8))) {
      const every = [...partitions(all.processes, fits)];
      const fewest = Math.min(...every.map(({ length }) => length));
      const simplest = Math.min(...every.filter(({ length }) => length === fewest).map(connections));
      for (const strategy of ['optimal', 'optimal-min-mux']) {
        const { collections, optimal } = await split({ strategy, timeLimit: 60 });
        const groups = collections.map(({ processes }) => processes);
        expect([groups.length, groups.flat().length, groups.every(fits), optimal]).toEqual([
          fewest,
          all.size,
          true,
          true,
        ]);
        if (strategy !== 'optimal')
          expect([connections(groups), dsp.multiplexerInputs(groups)]).toEqual([simplest, simplest]);
      }
    }
  });

  test('the solver proves that a ring of five needs more than its lower bound', async () => {
    const ring = operators(5, true, ...range(5).map((start) => [start, 2]));
    const { collections, optimal } = await ring.splitOnExecutionTime({ strategy: 'optimal' });
    expect([ring.lowerBound(), collections.length, optimal]).toEqual([2, 3, true]);
  });

  test('past its time limit, the best split so far is given', async () => {
    const all = dsp.transposer(8, 8).filter(({ executionTime }) => executionTime <= 64);
    const { collections, optimal } = await all.splitOnExecutionTime({ strategy: 'optimal-min-mux', timeLimit: 1e-6 });
    expect([optimal, collections.every(({ processes }) => fitsCell(all)(processes))]).toEqual([false, true]);
  });

  test('an exclusion graph joins the pairs that cannot share', () => {
    for (const { all, fits, graph } of seeds(40).flatMap((seed) => problems(seed, 12))) {
      const expected = all.processes.map((a) =>
        all.processes.flatMap((b, index) => (a === b || fits([a, b]) ? [] : index)),
      );
      expect(graph.neighbours.map((list) => [...list])).toEqual(expected);
    }
  });

  test('the left-edge variants keep connections together', async () => {
    const read = (port: number) => [{ port, lifetime: 1 }];
    const all = collect(
      range(8).map((n) => ({
        name: `v${n}`,
        writeTime: n >> 1,
        writePort: (n + (n >> 1)) % 2,
        reads: read((n + (n >> 2)) % 2),
      })),
      4,
    );
    const ends = async (strategy, side) =>
      (await all.splitOnPorts({ strategy })).collections.map(
        ({ processes }) => new Set(processes.flatMap((v) => v[side])).size,
      );
    expect([await ends('left-edge', 'sources'), await ends('left-edge', 'destinations')]).toEqual([
      [2, 2],
      [2, 2],
    ]);
    expect(await ends('left-edge-min-pe-to-mem', 'sources')).toEqual([1, 1]);
    expect(await ends('left-edge-min-mem-to-pe', 'destinations')).toEqual([1, 1]);
  });

  test('sequential follows the order that it is given', async () => {
    const all = operators(8, false, [0, 2], [1, 2], [2, 2], [3, 2]);
    const split = async (order: number[]) =>
      (
        await all.splitOnExecutionTime({ strategy: 'sequential', sequence: order.map((n) => all.named(`o${n}`)) })
      ).collections.map(names);
    expect(await split([0, 3, 1, 2])).toEqual([['o0', 'o3'], ['o1'], ['o2']]);
    await expect(split([0, 1, 1, 2])).rejects.toThrow('every process of the collection once');
  });

  test('only a cyclic schedule wraps', async () => {
    const groups = async (all) => (await all.splitOnExecutionTime()).collections.length;
    expect([
      await groups(operators(4, true, [0, 2], [3, 2])),
      await groups(operators(4, false, [0, 2], [3, 2])),
    ]).toEqual([2, 1]);
    await expect(groups(operators(4, true, [0, 5]))).rejects.toThrow('o0 lasts 5 cycles, so it overlaps itself');
  });

  test('on length and on type', () => {
    const all = collect(
      [{ name: 'v', writeTime: 1, reads: [0, 2, 3].map((lifetime, port) => ({ port, lifetime })) }],
      4,
    );
    expect(all.splitOnLength(2).map(({ processes: [v] }) => [v.executionTime, v.destinations])).toEqual([
      [2, [0, 1]],
      [3, [2]],
    ]);
    const mixed = all.with(
      ['add', 'mul', 'add'].map((type, n) => dsp.operatorProcess({ name: `o${n}`, type, startTime: n })),
    );
    expect([...mixed.splitOnType()].map(([type, group]) => [type, names(group)])).toEqual([
      ['add', ['o0', 'o2']],
      ['mul', ['o1']],
    ]);
    expect(all.portAccesses()).toEqual({ reads: [1, 1, 0, 1], writes: [0, 1, 0, 0], total: [1, 2, 0, 1] });
    expect(all.portBounds()).toEqual({ reads: 1, writes: 1, total: 2 });
  });
});

describe('storage', () => {
  const randomCollection = (seed: number) => {
    const rng = random(seed);
    const period = rng.int(1, 12);
    return collect(randomVariables(rng, period, 3 * period), period);
  };
  const bound = (all) => mostAlike(busyTimes(all, all.processes));

  test('no two values share a cell, and by default each memory meets its bound', async () => {
    for (const seed of seeds(200)) {
      const cellStrategy = [undefined, 'rotating', 'left-edge', 'dsatur'][seed % 4];
      const { memories } = await dsp.allocateMemories(randomCollection(seed), {
        cellStrategy,
        readPorts: 1 + (seed % 3),
        writePorts: 1 + (seed % 3),
      });
      for (const memory of memories) {
        const { period, processes } = memory.variables;
        const uses = range(12).flatMap((iteration) =>
          processes.flatMap((v) =>
            range(v.executionTime).map((age) => [
              dsp.cellOf(memory, v, iteration),
              iteration * period + v.startTime + age,
            ]),
          ),
        );
        expect(new Set(uses.map(String)).size, `seed ${seed}`).toBe(uses.length);
        expect(uses.every(([cell]) => cell >= 0 && cell < memory.cells)).toBe(true);
        if (seed % 4 < 2) expect(memory.cells).toBe(bound(memory.variables));
      }
    }
  });

  test('no two values share a register, and there are as few as the bound', () => {
    for (const seed of seeds(300)) {
      const all = randomCollection(seed);
      const allocation = dsp.allocateRegisters(all);
      const uses = all.processes.flatMap((v) =>
        range(v.executionTime).map((age) => [dsp.registerOf(allocation, v, age + 1), (v.startTime + age) % all.period]),
      );
      expect(new Set(uses.map(String)).size, `seed ${seed}`).toBe(uses.length);
      expect([allocation.registers, all.lowerBound()]).toEqual([bound(all), bound(all)]);
      expect(uses.every(([register]) => register >= 0 && register < allocation.registers)).toBe(true);
    }
  });

  test('a transposer feeds back only from its last register, once a cycle at most', () => {
    for (const [rows, cols] of [
      [3, 3],
      [4, 8],
      [7, 5],
      [16, 16],
    ]) {
      const { registers, runs } = dsp.allocateRegisters(dsp.transposer(rows, cols));
      const ends = [...runs.values()].flatMap((way) =>
        way.slice(0, -1).map(({ register, length }) => register + length),
      );
      expect(new Set(ends)).toEqual(new Set([registers]));
      expect(ends.length).toBeLessThanOrEqual(rows * cols);
    }
  });
});
