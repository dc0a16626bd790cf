// Where C's objects live. An object becomes one cell for each field, and all arrays around a field become one flat
// array. So a pointer is a part of that tree, which is known while transpiling, and an index, which need not be.
import type { Position } from '../refusal.js';
import type { Variable } from '../type/tree.js';
import { baseOf, countOf, fieldsOf, int, type Type } from '../type/types.js';
import type { Cell, Value } from './ir.js';
import { binary, constant, convert, isValue, unwidened } from './values.js';

export type Storage = {
  /** The parameter that points here, when nothing says how many objects it points to. */
  unsized?: Variable;
} & ({ cell: Cell; fixedTarget?: Target } | { fields: Storage[] });

export type Target = Storage | 'nothing' | 'several';

/** An object. Its index counts in units of its type without the array dimensions. */
export interface Place {
  kind: 'place';
  storage: Storage | 'nothing';
  index: Value;
  type: Type;
}

export interface Pointer {
  kind: 'pointer';
  target: Target;
  index: Value;
}

/** What an expression gives: a struct stays in its place. */
export type Operand = Value | Pointer | Place;

export const first = constant(0n, int);
export const nullPointer: Pointer = { kind: 'pointer', target: 'nothing', index: constant(-(2n ** 31n), int) };

export const whole = (storage: Storage, type: Type): Place => ({ kind: 'place', storage, index: first, type });

export function allocate(name: string, type: Type, lifetime: Cell['lifetime'], at: Position, outer = 1): Storage {
  const base = baseOf(type);
  const count = outer * countOf(type);
  if (base.kind === 'struct') {
    return {
      fields: fieldsOf(base.struct, at).map((field) =>
        allocate(`${name}_${field.name}`, field.type, lifetime, at, count),
      ),
    };
  }
  const { bits, signed } = base.kind === 'integer' ? base : int;
  return { cell: { name, at, type: { bits, signed }, count, lifetime, initial: [], isWritten: false } };
}

export function cellsOf(storage: Storage): Cell[] {
  return 'cell' in storage ? [storage.cell] : storage.fields.flatMap(cellsOf);
}

function scaled(index: Value, factor: number): Value {
  return factor === 1 ? index : binary('*', convert(index, int), constant(BigInt(factor), int));
}

/** The index of the object that is `steps` objects of a type further on. */
export function advance(index: Value, steps: Value, type: Type): Value {
  const distance = scaled(unwidened(steps), countOf(type));
  return isValue(index, 0n) ? distance : binary('+', convert(index, int), convert(distance, int));
}

export function elementOf(array: Place, index: Value): Place {
  const type = array.type.kind === 'array' ? array.type.element : array.type;
  return { kind: 'place', storage: array.storage, index: advance(array.index, index, type), type };
}

export function fieldOf({ storage, index, type: outer }: Place, field: number): Place {
  const type = outer.kind === 'struct' ? outer.struct.fields?.[field]?.type : undefined;
  const inner = storage === 'nothing' ? storage : 'fields' in storage ? storage.fields[field] : undefined;
  if (!type || !inner) throw new Error('a struct and its storage differ');
  return { kind: 'place', storage: inner, index: scaled(index, countOf(type)), type };
}

/** An element or a field, by its number. */
export function partOf(place: Place, part: number): Place {
  return place.type.kind === 'array' ? elementOf(place, constant(BigInt(part), int)) : fieldOf(place, part);
}
