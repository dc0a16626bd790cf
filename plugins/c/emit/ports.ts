// The ports of an entity. docs/c.md promises their names and their order.
import * as vhdl from 'hdlx/emit';
import type { Diagnostic } from 'hdlx/plugin';
import type { Circuit, Port } from '../lower/ir.js';
import { diagnostic } from '../refusal.js';
import { describeLayout } from './lanes.js';
import { zeros, type Architecture } from './names.js';

export interface Ports {
  list: vhdl.Port[];
  /** The name through which each parameter comes in. */
  inputs: Map<Port, string>;
  /** The written parameters, and the result. */
  outputs: Map<Port, string>;
}

export function portsOf(circuit: Circuit, architecture: Architecture, notes: Diagnostic[]): Ports {
  const { scope } = architecture;
  for (const name of ['clk', 'reset', 'start', 'result', 'done']) scope.reserve(name);
  // A parameter that can keep its name does, whatever the others are renamed to.
  const names = new Map<Port, string>();
  for (const port of circuit.ports) if (scope.isFree(port.name)) names.set(port, scope.name(port.name));
  const named = circuit.ports.map((port) => ({ port, name: names.get(port) ?? scope.name(port.name) }));
  for (const { port, name } of named) {
    if (name !== port.name) notes.push(diagnostic('note', port.at, `the port for ${port.name} is named ${name}`));
  }
  const written = named.filter(({ port }) => port.isOutput);
  const before = written.map(({ port, name }) => ({ port, name: scope.name(`${name}_in`) }));

  const vector = (port: Port, name: string, mode: 'in' | 'out'): vhdl.Port => ({
    name,
    mode,
    type: vhdl.vector('std_logic_vector', port.bits),
    value: mode === 'out' ? zeros : undefined,
    comment: describeLayout(port),
    at: architecture.origin(port.at),
  });
  const result = circuit.result ? [{ port: circuit.result, name: 'result' }] : [];
  const list: vhdl.Port[] = [
    { name: 'clk', mode: 'in', type: 'std_logic' },
    { name: 'reset', mode: 'in', type: 'std_logic' },
    { name: 'start', mode: 'in', type: 'std_logic', value: vhdl.character('1') },
    ...named.map(({ port, name }) => vector(port, name, port.isOutput ? 'out' : 'in')),
    ...result.map(({ port, name }) => vector(port, name, 'out')),
    { name: 'done', mode: 'out', type: 'std_logic', value: vhdl.character('0') },
    ...before.map(({ port, name }) => ({
      ...vector(port, name, 'in'),
      value: zeros,
      comment: `What ${port.name} points to before the call.`,
    })),
  ];
  const byPort = (some: { port: Port; name: string }[]) => new Map(some.map(({ port, name }) => [port, name]));
  return { list, inputs: byPort([...named, ...before]), outputs: byPort([...written, ...result]) };
}
