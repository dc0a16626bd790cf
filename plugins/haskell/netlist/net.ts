// The first-order circuit that a design normalises to: nets of hardware types, with no loop but through a register.
import type { At } from '../errors.js';

export interface NumberWire {
  kind: 'number';
  signed: boolean;
  width: number;
}

/** The type of a net. Equal types are one object. */
export type Wire =
  | { kind: 'bit' }
  | NumberWire
  | { kind: 'enumeration'; name: string; literals: string[] }
  | { kind: 'record'; name: string; fields: { name: string; wire: Wire }[] }
  | { kind: 'array'; name: string; length: number; element: Wire };

export type Logical = 'and' | 'or' | 'xor';
export type Arithmetic = '+' | '-' | '*' | '/' | 'rem' | 'mod';
export type Shift = 'shift_left' | 'shift_right';

/**
 * `aggregate` joins fields, elements, or the bits of a number from the highest. `select` takes the one at `value`.
 * `index` and `replace` take an array and a position, and `mux` a condition and then the net for true.
 */
// prettier-ignore
export type Operation =
  | 'constant' | 'input' | 'register' | Logical | Arithmetic | Shift | 'not' | 'equal' | 'less' | 'resize' | 'mux'
  | 'aggregate' | 'select' | 'index' | 'replace' | 'call';

export interface Net {
  /** Greater than those of its arguments. */
  id: number;
  operation: Operation;
  wire: Wire;
  args: Net[];
  /** A number, the position of a literal, or that of a `select`. */
  value: bigint;
  /** A `constant`, or an `aggregate` of them. */
  isConstant: boolean;
  callee?: Subcircuit;
  /** What the user called it. */
  name?: string;
  at?: At;
}

/** A function that is built once and used many times. */
export interface Subcircuit {
  name: string;
  parameters: Net[];
  result: Net;
}

export interface Register {
  net: Net;
  next: Net;
  /** Undefined for one that is not reset. */
  initial?: Net;
}

export const bit: Wire = { kind: 'bit' };

const numbers = new Map<number, NumberWire>();

export function numberWire(signed: boolean, width: number): NumberWire {
  const key = signed ? -width : width;
  let wire = numbers.get(key);
  if (!wire) numbers.set(key, (wire = { kind: 'number', signed, width }));
  return wire;
}

export function asNumber({ wire }: Net): NumberWire {
  if (wire.kind !== 'number') throw new Error(`a ${wire.kind} was taken for a number`);
  return wire;
}

export const bitLength = (value: bigint): number => (value === 0n ? 0 : value.toString(2).length);

/** The type of the positions below `count`. */
export const indexWire = (count: number): NumberWire =>
  numberWire(false, Math.max(1, bitLength(BigInt(Math.max(count - 1, 0)))));

/** The nets that `roots` depend on, each after its arguments. The search does not look behind one that `isEdge`. */
export function cone(roots: Net[], isEdge: (net: Net) => boolean = () => false): Net[] {
  const found = new Set(roots);
  for (const net of found) if (!isEdge(net)) for (const arg of net.args) found.add(arg);
  return [...found].sort((a, b) => a.id - b.id);
}
