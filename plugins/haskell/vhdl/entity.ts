// Prints a circuit: a package for the types of its ports, the entity, and a process each for outputs and registers.
import * as vhdl from 'hdlx/emit';
import type { Concurrent, Declaration, Expression, Unit } from 'hdlx/emit';
import type { GeneratedFile } from 'hdlx/plugin';
import { known } from '../errors.js';
import { cone, type Net } from '../netlist/net.js';
import type { Circuit } from '../normalise/circuit.js';
import { Declarations } from './declarations.js';
import { Logic } from './logic.js';
import { printTestbench } from './testbench.js';

/** What a testbench needs to know of the entity. */
export interface Face {
  entity: string;
  uses: string[];
  clock: string[];
  inputs: string[];
  outputs: string[];
  declarations: Declarations;
}

export function printCircuit(circuit: Circuit): GeneratedFile[] {
  const { at } = circuit;
  const entity = vhdl.legalName(circuit.name);
  const scope = new vhdl.Scope();
  // Ports get their names first, and then their types, so that no edit to the logic changes either.
  const clock = circuit.hasClock ? [scope.name('clk'), scope.name('reset')] : [];
  const inputs = circuit.inputs.map((port) => scope.name(port.name));
  const outputs = circuit.outputs.map((port) => scope.name(port.name));
  scope.reserve(entity);
  const shared = new Declarations(scope);
  const ports: vhdl.Port[] = [
    ...clock.map((name) => ({ name, mode: 'in' as const, type: 'std_logic' })),
    ...circuit.inputs.map(({ net }, index) => ({
      name: known(inputs[index]),
      mode: 'in' as const,
      type: shared.type(net.wire),
    })),
    ...circuit.outputs.map(({ net }, index) => ({
      name: known(outputs[index]),
      mode: 'out' as const,
      type: shared.type(net.wire),
    })),
  ];

  const files: GeneratedFile[] = [];
  const types = `${entity}_types`;
  const uses = shared.list.length > 0 ? [`work.${types}`] : [];
  if (uses.length > 0) files.push(file(types, [{ kind: 'package', name: types, declarations: shared.list, at }]));
  const face = () => ({
    entity,
    uses,
    clock,
    inputs,
    outputs,
    declarations: new Declarations(scope, new Map(shared.types)),
  });
  const architecture = { kind: 'architecture' as const, name: 'rtl', entity, uses, at, ...region(circuit, face()) };
  files.push(file(entity, [{ kind: 'entity', name: entity, ports, uses, at }, architecture]));
  if (circuit.test) files.push(file(`${entity}_tb`, printTestbench(circuit, circuit.test, face())));
  return files;
}

const file = (name: string, units: Unit[]): GeneratedFile => ({ name: `${name}.vhd`, ...vhdl.print(units) });

function region(circuit: Circuit, { clock, inputs, outputs, declarations }: Face): vhdl.Region {
  const { scope } = declarations;
  const { registers } = circuit;
  const signals: Declaration[] = [];
  const signal = (net: Net, wish: string, value?: Expression): [Net, string] => {
    const name = scope.name(net.name ?? wish);
    signals.push({ kind: 'signal', name, type: declarations.type(net.wire), value, at: net.at });
    return [net, name];
  };
  const given = new Map<Net, Expression>([
    ...circuit.inputs.map(({ net }, index): [Net, string] => [net, known(inputs[index])]),
    ...registers.map(({ net, initial }) =>
      signal(net, 'state', initial ? declarations.literal(initial) : declarations.anyValue(net.wire)),
    ),
  ]);

  // What both processes need is built once, with the outputs, and passed on in a signal.
  const results = circuit.outputs.map(({ net }, index): [Net, string] => [net, known(outputs[index])]);
  const isGate = (net: Net) => !net.isConstant && !given.has(net) && net.operation !== 'select';
  const ofOutputs = new Set(
    cone(
      results.map(([net]) => net),
      (net) => net.isConstant,
    ).filter(isGate),
  );
  const nexts = registers.map(({ next }) => next);
  const passed = cone(nexts, (net) => net.isConstant || ofOutputs.has(net))
    .filter((net) => ofOutputs.has(net))
    .map((net) => signal(net, 'common', declarations.anyValue(net.wire)));

  const body: Concurrent[] = [];
  const driven = [...results, ...passed].filter(([net]) => !net.isConstant);
  for (const [net, name] of results) if (net.isConstant) body.push(vhdl.assign(name, declarations.literal(net)));
  if (driven.length > 0) {
    const logic = new Logic(
      declarations,
      new vhdl.Scope(scope),
      given,
      driven.map(([net]) => net),
    );
    const statements = [...logic.statements, ...driven.flatMap(([net, name]) => logic.write(name, net, vhdl.assign))];
    body.push({ kind: 'process', sensitivity: 'all', declarations: logic.variables, body: statements });
  }

  const [clk, reset] = clock;
  if (clk && reset && registers.length > 0) {
    const logic = new Logic(declarations, new vhdl.Scope(scope), new Map([...given, ...passed]), nexts);
    const updates = registers.flatMap(({ net, next }) => logic.write(known(given.get(net)), next, vhdl.assign));
    const resets = registers.flatMap(({ net, initial }) =>
      initial ? vhdl.assign(known(given.get(net)), declarations.literal(initial)) : [],
    );
    body.push(
      vhdl.clocked({
        clock: clk,
        reset: resets.length > 0 ? { signal: reset, body: resets } : undefined,
        declarations: logic.variables,
        body: [...logic.statements, ...updates],
      }),
    );
  }
  return { declarations: [...declarations.list, ...signals], body };
}
