// Builds the circuit of a top, by applying it to its ports and reading off what comes out.
import { CompileError, known, type At } from '../errors.js';
import type { Net, Register } from '../netlist/net.js';
import type { Names } from '../resolve/scope.js';
import type { Pattern } from '../resolve/terms.js';
import type { Inference } from '../types/infer.js';
import { constructors, isTuple, tuple } from '../types/types.js';
import { Evaluator } from './evaluate.js';
import { argument, type Ground, type Grounds } from './ground.js';
import { dontCare, later, Machine, ready, TooLargeError, type Thunk, type Work } from './machine.js';
import { listItems } from './primitives.js';
import { inputsOf, type Instance, type Top } from './top.js';
import { call, construct, fieldOf, fromNet, toNet } from './values.js';

export interface Port {
  name: string;
  net: Net;
}

export interface Circuit {
  name: string;
  at: At;
  hasClock: boolean;
  inputs: Port[];
  outputs: Port[];
  registers: Register[];
  /** For each step, a constant for each input. The types are those before tuples were flattened. */
  test?: { at: At; steps: Net[][]; input: Ground; output: Ground; grounds: Grounds };
}

export function buildCircuit(top: Top, inference: Inference, prelude: Names): Circuit {
  const eager = new Machine(true);
  try {
    return build(top, eager, inference, prelude);
  } catch (error) {
    if (eager.speculations === 0 || !(error instanceof CompileError) || error instanceof TooLargeError) throw error;
    return build(top, new Machine(false), inference, prelude);
  }
}

const tupleOf = ({ head }: Ground) => (head && isTuple(head) ? head.constructors[0] : undefined);

function nameIn(pattern: Pattern | undefined): { name?: string; parts: Pattern[] } {
  if (pattern?.kind === 'constructor') return { parts: pattern.fields };
  const inner = pattern && 'inner' in pattern ? nameIn(pattern.inner) : { parts: [] };
  return pattern?.kind === 'bind' ? { ...inner, name: pattern.binder.name } : inner;
}

function build(top: Top, machine: Machine, inference: Inference, prelude: Names): Circuit {
  const { nets, grounds } = machine;
  const { name, at } = top.binder;
  const evaluator = new Evaluator(machine, inference, known(prelude.values.get('fromInteger')));
  const valueOf = ({ binder, types }: Instance) =>
    evaluator.global(
      binder,
      types.map((type) => grounds.of(type)),
    );
  const truth = ready(construct(machine, constructors.True, []));
  const inputs: Port[] = [];

  function input(type: Ground, fallback: string, pattern?: Pattern): Thunk {
    const { name: wish = fallback, parts } = nameIn(pattern);
    const constructor = tupleOf(type);
    if (constructor)
      return ready(
        construct(
          machine,
          constructor,
          type.args.map((part, index) => input(part, `${wish}_${index + 1}`, parts[index])),
        ),
      );
    const net = nets.source('input', grounds.requireWire(type, `a port of \`${name}\``));
    inputs.push({ name: wish, net });
    return ready(fromNet(machine, net, type));
  }

  function* flatten(thunk: Thunk, type: Ground, wish: string): Work<Port[]> {
    const constructor = tupleOf(type);
    if (!constructor) {
      grounds.requireWire(type, `a port of \`${name}\``);
      return [{ name: wish, net: yield* toNet(machine, yield thunk, type) }];
    }
    const value = yield thunk;
    const ports: Port[] = [];
    for (const [index, part] of type.args.entries())
      ports.push(...(yield* flatten(fieldOf(value, constructor, index), part, `${wish}_${index + 1}`)));
    return ports;
  }

  const partOf = (whole: () => Thunk, constructor: Parameters<typeof fieldOf>[1], position: number) =>
    later(function* () {
      return yield fieldOf(yield whole(), constructor, position);
    });

  function* applyTop(): Work {
    const { state, componentInput } = top;
    const types = [...top.args, ...(componentInput ? [componentInput] : [])].map((type) => grounds.of(type));
    const isAlone = inputsOf(top).length === 1;
    let numbered = 0;
    const args = types.map((type, index) => {
      if (index !== state?.argument) return input(type, isAlone ? 'arg' : `arg${++numbered}`, top.patterns[index]);
      const zeros = () => ready(fromNet(machine, nets.zero(grounds.requireWire(type, 'the state')), type));
      const given = state.initial && valueOf(state.initial);
      const initial =
        given && !state.initial?.isWrapped
          ? ready(construct(machine, constructors.State, [given]))
          : (given ?? zeros());
      return ready(
        evaluator.registers.declare(
          type,
          truth,
          initial,
          partOf(() => applied, tuple(2), state.result),
        ),
      );
    });
    const applied: Thunk = later(function* () {
      return yield* call(machine, yield valueOf({ binder: top.binder, types: [] }), args.slice(0, top.args.length));
    });
    if (state) return yield partOf(() => applied, tuple(2), 1 - state.result);
    if (!componentInput) return yield applied;
    return yield* call(machine, yield partOf(() => applied, constructors.Comp, 0), [
      truth,
      args.at(-1) ?? ready(dontCare),
    ]);
  }

  const output = grounds.of(top.output);
  const outputs = machine.run(at, function* () {
    return yield* flatten(ready(yield* applyTop()), output, 'result');
  });
  const registers = evaluator.registers.reachedFrom(
    outputs.map((port) => port.net),
    at,
  );
  const circuit = { name, at, hasClock: top.hasClock, inputs, outputs, registers };
  if (!top.testInput) return circuit;

  const { testInput } = top;
  const { variables, type: listType } = known(testInput.binder.scheme);
  const itemType = argument(
    grounds.of(listType, new Map(variables.map((one, index) => [one, grounds.of(known(testInput.types[index]))]))),
    0,
  );
  const steps = machine.run(testInput.binder.at, function* () {
    const rows: Net[][] = [];
    for (const item of yield* listItems(machine, valueOf(testInput)))
      rows.push((yield* flatten(item, itemType, '')).map((port) => port.net));
    return rows;
  });
  return { ...circuit, test: { at: testInput.binder.at, steps, input: itemType, output, grounds } };
}
