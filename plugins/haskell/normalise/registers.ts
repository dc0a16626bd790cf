// Turns the state of a component into registers: one for each part of a tuple or record that the circuit reads.
import { CompileError, known, type At } from '../errors.js';
import type { Net, Register } from '../netlist/net.js';
import { bool } from '../types/types.js';
import type { Ground } from './ground.js';
import { later, ready, type Machine, type Thunk, type Value } from './machine.js';
import { construct, fieldOf, fromNet, toNet } from './values.js';

interface Pending {
  type: Ground;
  enable: Thunk;
  initial: Thunk;
  next: Thunk;
  at: At | undefined;
}

export class Registers {
  private readonly pending = new Map<Net, Pending>();

  constructor(private readonly machine: Machine) {}

  /** The present value. Nothing is forced yet, since the next value depends on this one. */
  declare(type: Ground, enable: Thunk, initial: Thunk, next: Thunk, name?: string): Value {
    const { machine } = this;
    const wire = machine.grounds.requireWire(type, 'the state');
    const [only, other] = known(type.head).constructors;
    if (!only || other) {
      const net = machine.nets.source('register', wire, name);
      this.pending.set(net, { type, enable, initial, next, at: machine.nets.at });
      return fromNet(machine, net, type);
    }
    const fields = machine.grounds.fieldTypes(type, only).map((fieldType, position) => {
      const part = (whole: Thunk) =>
        later(function* () {
          return yield fieldOf(yield whole, only, position);
        });
      return ready(this.declare(fieldType, enable, part(initial), part(next), only.fields[position]?.name ?? name));
    });
    return construct(machine, only, fields);
  }

  /** Those that the outputs depend on, however many cycles later. */
  reachedFrom(outputs: Net[], top: At): Register[] {
    const { machine } = this;
    const registers: Register[] = [];
    const found = new Set(outputs);
    for (const net of found) {
      for (const arg of net.args) found.add(arg);
      const pending = this.pending.get(net);
      if (!pending) continue;
      const { type, at = top } = pending;
      const register = machine.run(at, function* () {
        const start = yield pending.initial;
        const initial = start.kind === 'undefined' ? undefined : yield* toNet(machine, start, type);
        if (initial && !initial.isConstant)
          throw new CompileError(at, 'the initial state must be known when compiling');
        const enable = yield* toNet(machine, yield pending.enable, machine.grounds.of(bool));
        return { net, initial, next: machine.nets.mux(enable, yield* toNet(machine, yield pending.next, type), net) };
      });
      registers.push(register);
      found.add(register.next);
    }
    return registers.sort((a, b) => a.net.id - b.net.id);
  }
}
