// Forward-backward register allocation, after Parhi, VLSI Digital Signal Processing Systems, 6.3.2.
// Values shift forward through as few registers as the lifetimes allow. One that reaches the end alive is fed back.
import { ProcessCollection } from './collection.js';
import { DspError } from './errors.js';
import { append, at, best, got, groupBy, mod, range } from './lists.js';
import type { MemoryVariable } from './process.js';

/** The edge `age` cycles after the write puts the value in `register`. It then moves up by one with each edge. */
export interface Run {
  age: number;
  register: number;
  /** The number of registers that it passes through. */
  length: number;
}

export interface RegisterAllocation {
  registers: number;
  /** The way of each variable, in order. It is empty for a lifetime of 0. */
  runs: Map<MemoryVariable, Run[]>;
}

/** Registers times period, and the number of runs. */
const limits = { table: 2 ** 26, runs: 2 ** 17 };

/** The register from which a variable is read `lifetime` cycles after its write. Undefined for a lifetime of 0. */
export function registerOf(allocation: RegisterAllocation, variable: MemoryVariable, lifetime: number) {
  const run = got(allocation.runs, variable).findLast(({ age }) => age < lifetime);
  return run && run.register + lifetime - 1 - run.age;
}

function tooLarge(cause: string): DspError {
  return new DspError(`this is too large for registers: ${cause}`, {
    field: ['style'],
    hint: 'use "style": "memory"',
  });
}

/** Which registers are taken in each cycle of the period. */
class Table {
  /** Laid out by diagonal, so that a run is one stretch of it. */
  private readonly taken: Uint8Array;

  constructor(
    private readonly period: number,
    readonly registers: number,
  ) {
    if (period * registers > limits.table) {
      throw tooLarge(`${registers} registers times ${period} cycles is over ${limits.table}`);
    }
    this.taken = new Uint8Array(period * registers);
  }

  private slot(time: number, register: number) {
    return mod(time - register, this.period) * this.registers + register;
  }

  isFree(time: number, register: number) {
    return register < this.registers && !this.taken[this.slot(time, register)];
  }

  /** How far a value can shift from here. */
  room(time: number, register: number) {
    const slot = this.slot(time, register);
    const ahead = this.taken.subarray(slot, slot + this.registers - register);
    const blocked = ahead.indexOf(1);
    return blocked < 0 ? ahead.length : blocked;
  }

  take(time: number, register: number, length: number) {
    const slot = this.slot(time, register);
    this.taken.fill(1, slot, slot + length);
  }

  firstFree(time: number, from: number) {
    for (let register = from; register < this.registers; register++) if (this.isFree(time, register)) return register;
    return undefined;
  }
}

/** A value that is in register `from`, and needs another at the edge `age` cycles after its write. */
interface Move {
  variable: MemoryVariable;
  age: number;
  from: number;
}

/** The schedule is taken to repeat. It always meets the lower bound. */
export function allocateRegisters(variables: ProcessCollection<MemoryVariable>): RegisterAllocation {
  const { period, processes } = variables;
  const registers = new ProcessCollection(processes, period, { cyclic: true }).lowerBound();
  const table = new Table(period, registers);
  const runs = new Map(processes.map((variable) => [variable, [] as Run[]]));
  const timeOf = ({ variable, age }: Omit<Move, 'from'>) => (variable.startTime + age) % period;

  /** By cycle, the registers at which a free stretch begins. Feeding back into one of these splits no stretch. */
  const openings = new Map(range(period).map((time) => [time, [0]]));
  const waiting = new Map<number, Move[]>();
  const ready: Move[] = [];
  const feedback = new Set<number>();
  let runCount = 0;

  function run(variable: MemoryVariable, age: number, register: number, held = 0) {
    if (++runCount > limits.runs) throw tooLarge(`its multiplexers would switch over ${limits.runs} times a period`);
    const time = timeOf({ variable, age });
    const room = register + held < registers ? held + table.room(time + held, register + held) : held;
    const length = Math.min(variable.executionTime - age, room);
    table.take(time, register, length);
    got(runs, variable).push({ age, register, length });

    const end = (time + length) % period;
    if (age + length < variable.executionTime) ready.push({ variable, age: age + length, from: register + length - 1 });
    if (!table.isFree(end, register + length)) return;
    append(openings, end, register + length);
    for (const move of waiting.get(end) ?? []) ready.push(move);
    waiting.delete(end);
  }

  /** Prefers a wire that exists, then the shortest stretch that lasts the value out, then the longest. */
  function feedBack(move: Move, candidates: number[]) {
    const left = move.variable.executionTime - move.age;
    const wire = (register: number) => move.from * registers + register;
    const register = best(candidates, (candidate) => {
      const spare = table.room(timeOf(move), candidate) - left;
      return [Number(!feedback.has(wire(candidate))), Number(spare < 0), Math.abs(spare)];
    });
    if (register === undefined) return false;
    feedback.add(wire(register));
    run(move.variable, move.age, register);
    return true;
  }

  // Each cycle's inputs enter the first registers, the longest-lived first.
  const stored = processes.filter((v) => v.executionTime > 0).sort((a, b) => b.executionTime - a.executionTime);
  const arrivals = groupBy(stored, (variable) => variable.startTime % period);
  for (const [time, inputs] of arrivals) inputs.forEach((_, register) => table.take(time, register, 1));
  for (const time of range(period)) arrivals.get(time)?.forEach((variable, register) => run(variable, 0, register, 1));

  for (;;) {
    // The list grows while it is walked.
    for (const move of ready) {
      const time = timeOf(move);
      const forward = table.firstFree(time, move.from + 1);
      const open = got(openings, time).filter((register) => table.isFree(time, register));
      openings.set(time, open);
      if (forward !== undefined) run(move.variable, move.age, forward);
      else if (!feedBack(move, open)) append(waiting, time, move);
    }
    ready.length = 0;

    // Those left wait for each other, so one has to take any free register. The lower bound leaves it one.
    const [stuck] = waiting;
    if (!stuck) return { registers, runs };
    const [time, moves] = stuck;
    const move = at(moves.splice(0, 1), 0);
    if (moves.length === 0) waiting.delete(time);
    feedBack(
      move,
      range(registers).filter((register) => table.isFree(time, register)),
    );
  }
}
