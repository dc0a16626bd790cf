// Warns of signals that a combinational process assigns on some paths only.
import type { Statement } from 'hdlx/emit';
import type { Unit } from '../design/unit.js';
import { isSignal, Stage, type Part, type Wire } from '../model/things.js';
import { scalarsIn } from '../model/types.js';
import type { At } from '../syntax/tree.js';
import { limits } from '../problems.js';
import { blocksOf } from './walk.js';

/** For each signal, a mask of its scalars. */
type Masks = Map<Wire, bigint>;

const everything = -1n;

/** The scalars that an assignment may reach, and whether it surely does. A loop is trusted to cover what it indexes. */
function extent(unit: Unit, { steps }: Part, isCounted: boolean): { mask: bigint; isSure: boolean } {
  let [mask, start] = [everything, 0n];
  for (const step of steps) {
    const [offset, scalars] = [unit.usual(step.offset), unit.usual(step.scalars)];
    if (
      offset === undefined ||
      scalars === undefined ||
      offset < 0n ||
      scalars < 0n ||
      start + offset + scalars > limits.size
    ) {
      const offsets = steps.map((each) => each.offset);
      return {
        mask,
        isSure: isCounted ? !unit.wiresIn(...offsets).some(isSignal) : unit.stageOf(...offsets) < Stage.running,
      };
    }
    start += offset;
    mask = ((1n << scalars) - 1n) << start;
  }
  return { mask, isSure: true };
}

export function warnOfLatches(unit: Unit, body: readonly Statement[]): void {
  const assignments: { at: At; wire: Wire; mask: bigint }[] = [];

  function surelyAssigned(block: readonly Statement[], isCounted = false): Masks {
    const sure: Masks = new Map();
    const add = (wire: Wire, mask: bigint) => sure.set(wire, (sure.get(wire) ?? 0n) | mask);
    for (const statement of block) {
      const target = unit.targets.get(statement);
      if (target) {
        const { wire } = target.part;
        const { mask, isSure } = extent(unit, target.part, isCounted);
        const size = unit.usual(scalarsIn(wire.type)) ?? -1n;
        const whole = size >= 0n && size <= limits.size ? (1n << size) - 1n : everything;
        assignments.push({ at: target.at, wire, mask: mask & whole });
        if (isSure) add(wire, mask);
      }
      // A `while` that counts with a variable is trusted as a `for` is.
      const counts = statement.kind === 'loop' && !unit.wiresIn(statement.while ?? 0).some(isSignal);
      const [first, ...others] = blocksOf(statement).map((inner) => surelyAssigned(inner, isCounted || counts));
      if (statement.kind === 'loop' && !counts) continue;
      for (const [wire, mask] of first ?? []) {
        let common = mask;
        for (const other of others) if ((common &= other.get(wire) ?? 0n) === 0n) break;
        add(wire, common);
      }
    }
    return sure;
  }

  const sure = surelyAssigned(body);
  for (const { at, wire, mask } of assignments) {
    if ((mask & ~(sure.get(wire) ?? 0n)) === 0n) continue;
    const hint = 'assign it at the top of the process, or in every branch';
    unit.job.problems.warn(at, `${wire.name} is not assigned on every path, so it becomes a latch`, hint);
    sure.set(wire, everything);
  }
}
