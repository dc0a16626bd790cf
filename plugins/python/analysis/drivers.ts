// Finds signals that have two drivers. Generate statements are expanded, with every generic at its default.
import type { Statement } from 'hdlx/emit';
import type { Unit } from '../design/unit.js';
import type { Frame, Guard } from '../model/frame.js';
import { valueOf } from '../model/sizes.js';
import { Stage, type Part, type Wire } from '../model/things.js';
import { scalarsIn } from '../model/types.js';
import { fail } from '../problems.js';
import type { At } from '../syntax/tree.js';
import { blocksOf } from './walk.js';

export interface Assigned {
  at: At;
  part: Part;
  /** It can let go of the signal, as on a three-state bus. */
  floats: boolean;
}

export interface Drive extends Assigned {
  /** Shared by the assignments of one process. */
  driver: object;
  guards: readonly Guard[];
  /** Whether an index that changes makes it drive more than it assigns. */
  isWidened: boolean;
}

/** One copy of a drive: the scalars from `start` up to `end`. */
interface Span {
  drive: Drive;
  copy: string;
  start: bigint;
  end: bigint;
}

/** Past this many copies of generate statements, the rest go unchecked. */
const mostCopies = 200_000;

export function noteDrive({ unit, guards }: Frame, { at, part, floats }: Assigned, driver: object): void {
  // VHDL gives a process a driver for all that a changing index could reach.
  const changing = part.steps.findIndex(({ offset, scalars }) => unit.stageOf(offset, scalars) > Stage.generate);
  const steps = changing < 0 ? part.steps : part.steps.slice(0, changing);
  unit.drives.push({ at, part: { ...part, steps }, floats, driver, guards, isWidened: changing >= 0 });
}

/** Notes the statements of one process. */
export function noteDrives(frame: Frame, block: readonly Statement[], driver: object = block): void {
  for (const statement of block) {
    const assigned = frame.unit.targets.get(statement);
    if (assigned) noteDrive(frame, assigned, driver);
    for (const inner of blocksOf(statement)) noteDrives(frame, inner, driver);
  }
}

export function checkDrivers(unit: Unit): void {
  const spans = new Map<string, Span[]>();
  const numbers = new Map<Wire, number>();
  const indexes = new Map<string, bigint>();
  const known = (name: string) => indexes.get(name) ?? unit.wires.get(name)?.usual;
  let copies = 0;

  function record(drive: Drive, path: bigint[]): void {
    const { wire, steps } = drive.part;
    let [start, scalars] = [0n, valueOf(scalarsIn(wire.type), known) ?? 2n ** 64n];
    for (const step of steps) {
      const [offset, length] = [valueOf(step.offset, known), valueOf(step.scalars, known)];
      if (offset === undefined || length === undefined) return;
      [start, scalars] = [start + offset, length];
    }
    if (!numbers.has(wire)) numbers.set(wire, numbers.size);
    // A signal that is declared in a generate statement has a copy for each of its rounds.
    const signal = [numbers.get(wire), ...path.slice(0, wire.depth ?? 0)].join();
    const list = spans.get(signal) ?? [];
    if (scalars > 0n) list.push({ drive, copy: path.join(), start, end: start + scalars });
    spans.set(signal, list);
  }

  function expand(drive: Drive, path: bigint[]): void {
    const guard = drive.guards[path.length];
    if (!guard) return record(drive, path);
    if ('when' in guard) return valueOf(guard.when, known) ? expand(drive, [...path, 0n]) : undefined;
    const [low, high] = [valueOf(guard.low, known) ?? 0n, valueOf(guard.high, known) ?? -1n];
    for (let index = low; index <= high && copies++ < mostCopies; index++) {
      indexes.set(guard.index, index);
      expand(drive, [...path, index]);
    }
    indexes.delete(guard.index);
  }

  const floating = new Map<object, Set<Wire>>();
  for (const { floats, driver, part } of unit.drives)
    if (floats) floating.set(driver, (floating.get(driver) ?? new Set<Wire>()).add(part.wire));
  for (const drive of unit.drives) if (!floating.get(drive.driver)?.has(drive.part.wire)) expand(drive, []);
  for (const list of spans.values()) unit.job.problems.attempt(() => findOverlap(list));
}

function findOverlap(spans: Span[]): void {
  let furthest: Span | undefined;
  for (const span of spans.sort((a, b) => Number(a.start - b.start))) {
    if (
      furthest &&
      span.start < furthest.end &&
      (span.drive.driver !== furthest.drive.driver || span.copy !== furthest.copy)
    ) {
      report(
        ...(span.drive.at.line < furthest.drive.at.line
          ? ([span.drive, furthest.drive] as const)
          : ([furthest.drive, span.drive] as const)),
      );
    }
    if (!furthest || span.end > furthest.end) furthest = span;
  }
}

function report(first: Drive, second: Drive): never {
  const { name } = first.part.wire;
  if (first === second)
    fail(
      first.at,
      `${name} has two drivers: each round of the loop around this drives it`,
      'index it by the loop, or put the loop in a process',
    );
  const hint =
    first.isWidened || second.isWidened
      ? 'an index that changes drives the whole signal: assign all of it in one process'
      : 'assign it in one place; for a value at the start, give its declaration one';
  return fail(second.at, `${name} has two drivers: line ${first.at.line} also drives it`, hint, [
    { ...first.at, message: 'the other driver' },
  ]);
}
