// Lowers a function to the circuit of an entity, and lays its parameters out in ports.
import type { Diagnostic } from 'hdlx/plugin';
import { refusePorts, type Position } from '../refusal.js';
import type { Definition, Variable } from '../type/tree.js';
import { fieldsOf, type Type } from '../type/types.js';
import { body } from './calls.js';
import type { Circuit, Lane, Port } from './ir.js';
import { Lowering, Shared } from './lowering.js';
import { asValue } from './memory.js';
import { cellsOf, first, type Storage } from './storage.js';
import { constant } from './values.js';

export function lower(definition: Definition, warnings: Diagnostic[]): Circuit {
  const { name, at, type } = definition;
  const cx = new Lowering(new Shared(warnings), at);
  const { flow, memory } = cx;
  const inputs = definition.parameters.map((parameter, index) =>
    sample(cx, parameter, type.parameters?.[index]?.type ?? parameter.type),
  );

  const { returns } = type;
  const place = returns.kind === 'void' ? undefined : cx.temporary(definition, 'result', returns, at);
  const result = place && portOf('result', place.storage, returns, at);
  if (result && returns.kind === 'integer') result.lanes = [];
  body(cx, {
    definition,
    leave(value, where) {
      if (returns.kind === 'integer') return flow.finish(value ? asValue(value) : constant(0n, returns), where);
      if (place && value) memory.write(place, value, where);
      else if (place) memory.clear(place.storage, returns, where);
      flow.finish(undefined, where);
    },
  });

  const ports = inputs.map((port, index) => {
    const isPointer = definition.parameters[index]?.type.kind === 'pointer';
    return Object.assign(port, { isOutput: isPointer && port.lanes.some(({ cell }) => cell.isWritten) });
  });
  const statics = [...cx.shared.statics].map(([variable, storage]) => [variable, cellsOf(storage)] as const);
  const state = new Map(statics.filter(([, cells]) => cells[0]?.lifetime === 'state'));
  return { name, at, entry: flow.entry, ports, result, state };
}

/** Makes the port of a parameter, and reads it. `declared` is its type before an array decays. */
function sample(cx: Lowering, parameter: Variable, declared: Type): Port {
  const { name, type, at } = parameter;
  const isSized = declared.kind === 'array' && declared.length !== undefined;
  const held = type.kind !== 'pointer' ? type : isSized ? declared : type.target;
  const copyName = held.kind === 'struct' ? name : `${name}_v`;
  const { storage } = type.kind === 'pointer' ? cx.temporary({}, copyName, held, at) : cx.variable(parameter, copyName);
  if (type.kind === 'pointer') {
    if (!isSized) storage.unsized = parameter;
    cx.memory.write(cx.variable(parameter, `${name}_index`), { kind: 'pointer', target: storage, index: first }, at);
  }
  const port = portOf(name, storage, held, at);
  for (const lane of port.lanes) cx.flow.add({ kind: 'sample', cell: lane.cell, port, lane, at });
  return port;
}

/** The first element or field is in the lowest bits, and there is no padding. */
function portOf(name: string, storage: Storage, type: Type, at: Position): Port {
  function lay(part: Storage | undefined, inner: Type): { bits: number; lanes: Lane[] } {
    if (inner.kind === 'array') {
      const { bits: stride, lanes } = lay(part, inner.element);
      const length = inner.length ?? 1;
      const repeated = (lane: Lane) => ({
        ...lane,
        path: `[]${lane.path}`,
        dimensions: [{ length, stride }, ...lane.dimensions],
      });
      return { bits: length * stride, lanes: lanes.map(repeated) };
    }
    if (inner.kind === 'struct' && part && 'fields' in part) {
      let bits = 0;
      const lanes = fieldsOf(inner.struct, at).flatMap((field, index) => {
        const [start, laid] = [bits, lay(part.fields[index], field.type)];
        bits += laid.bits;
        return laid.lanes.map((lane) => ({ ...lane, path: `.${field.name}${lane.path}`, offset: start + lane.offset }));
      });
      return { bits, lanes };
    }
    if (inner.kind !== 'integer' || !part || !('cell' in part)) {
      refusePorts(
        at,
        `${name} holds a pointer, which cannot pass through a port`,
        'pass an index, or make the function static',
      );
    }
    return {
      bits: inner.bits,
      lanes: [{ cell: part.cell, path: '', offset: 0, dimensions: [], isBool: !!inner.isBool }],
    };
  }
  return { name, at, ...lay(storage, type) };
}
