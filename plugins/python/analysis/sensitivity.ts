// Finds the signals that a process must be sensitive to for simulation to agree with the hardware.
import type { Expression, Statement } from 'hdlx/emit';
import type { Unit } from '../design/unit.js';
import { isSignal, type Wire } from '../model/things.js';
import { blocksOf, readBy } from './walk.js';

/** The clock, if the condition can hold only on an edge of one. */
function clockOf(when: Expression): Expression | undefined {
  if (typeof when !== 'object') return undefined;
  if (when.kind === 'attribute') return when.name === 'event' ? when.prefix : undefined;
  if (when.kind === 'call')
    return when.prefix === 'rising_edge' || when.prefix === 'falling_edge' ? when.args[0] : undefined;
  if (when.kind !== 'binary' || when.operator !== 'and') return undefined;
  return when.operands.map(clockOf).find((clock) => clock !== undefined);
}

/** In the order that they are first read. What is read only on a clock's edge does not count. */
export function signalsRead(unit: Unit, block: readonly Statement[]): Wire[] {
  const found = new Set<Wire>();
  const add = (code: Expression) => unit.wiresIn(code).forEach((wire) => isSignal(wire) && found.add(wire));
  function visit(statement: Statement): void {
    readBy(statement).forEach(add);
    if (statement.kind !== 'if') return blocksOf(statement).forEach((inner) => inner.forEach(visit));
    for (const { when, body } of statement.branches) {
      const clock = clockOf(when);
      add(clock ?? when);
      if (clock === undefined) body.forEach(visit);
    }
    statement.otherwise?.forEach(visit);
  }
  block.forEach(visit);
  return [...found];
}
