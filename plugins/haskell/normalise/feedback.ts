// Feedback into a choice. A machine may pick its clause by an input that depends on its output, and that is no
// combinational loop as long as every clause gives the same output.
import { known } from '../errors.js';
import type { Net } from '../netlist/net.js';
import { constructors } from '../types/types.js';
import { later, LoopError, type Machine, type Thunk, type Work } from './machine.js';
import { choose, has, vector } from './values.js';

/** The loop, if the condition waits for the very value that it chooses. */
export function* conditionOf(machine: Machine, condition: Thunk): Work<Net | LoopError> {
  try {
    return has(machine, yield condition, constructors.True);
  } catch (error) {
    if (error instanceof LoopError) return error;
    throw error;
  }
}

/** What both sides have in common needs no condition. The parts of it ask again when they are needed. */
export function* chooseInFeedback(machine: Machine, loop: LoopError, condition: Thunk, ...sides: [Thunk, Thunk]): Work {
  const [yes, no] = [yield sides[0], yield sides[1]];
  const part = (a: Thunk, b: Thunk) =>
    later(function* () {
      const found = yield* conditionOf(machine, condition);
      if (found instanceof LoopError) return yield* chooseInFeedback(machine, found, condition, a, b);
      return found.isConstant ? yield found.value ? a : b : yield* choose(machine, found, yield a, yield b);
    }, machine.nets.at);

  if (yes === no || no.kind === 'undefined' || (yes.kind === 'net' && no.kind === 'net' && yes.net === no.net))
    return yes;
  if (yes.kind === 'undefined') return no;
  if (yes.kind === 'vector' && no.kind === 'vector')
    return vector(yes.length, (position) => part(yes.item(position), no.item(position)));
  if (yes.kind !== 'data' || no.kind !== 'data' || yes.tag !== no.tag) throw loop;
  const fields = yes.fields.map((own, index) => {
    const other = no.fields[index];
    return own && other ? own.map((field, position) => part(field, known(other[position]))) : own;
  });
  return { kind: 'data', tag: yes.tag, fields };
}
