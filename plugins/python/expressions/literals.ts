// Bits, vectors and enumeration members that are known while transpiling.
import * as vhdl from 'hdlx/emit';
import type { Expression } from 'hdlx/emit';
import type { Frame } from '../model/frame.js';
import { constantOf } from '../model/sizes.js';
import type { Value } from '../model/things.js';
import { highestInteger, type Enumeration, type Type, type VectorType } from '../model/types.js';

/** The bits of a string, which may be padded or in lower case. Undefined when it is other text. */
export function bitsOf(text: string): string | undefined {
  const bits = text.replace(/[\s_]/g, '').toUpperCase();
  return /^[01UXZWLH-]+$/.test(bits) ? bits : undefined;
}

export function bitLiteral(type: Type, bit: string): Value {
  const bare = vhdl.character(bit);
  const known = bit === '0' || bit === '1' ? BigInt(bit) : undefined;
  return { kind: 'value', type, code: vhdl.qualified(type.kind, bare), bare, bits: bit, known };
}

export function vectorLiteral(type: VectorType, bits: string): Value {
  const raw = /^[01]+$/.test(bits) ? BigInt(`0b${bits}`) : undefined;
  const known = raw !== undefined && type.flavour === 'signed' ? BigInt.asIntN(bits.length, raw) : raw;
  const bare = raw !== undefined && bits.length > 4 ? vhdl.bits(raw, bits.length) : vhdl.text(bits);
  return { kind: 'value', type, code: vhdl.qualified(type.flavour, bare), bare, bits, known };
}

/** The low bits of a number. */
export function numberLiteral(type: VectorType, number: bigint): Value {
  const width = constantOf(type.width);
  if (width !== undefined) {
    return vectorLiteral(type, BigInt.asUintN(Number(width), number).toString(2).padStart(Number(width), '0'));
  }
  const held = number < 0n || type.flavour === 'signed' ? 'signed' : 'unsigned';
  const isSmall = number <= highestInteger && number >= -highestInteger;
  const wide = vhdl.numeric(held, number, number.toString(2).length + 1);
  const code = isSmall ? vhdl.call(`to_${held}`, number, type.width) : vhdl.call('resize', wide, type.width);
  return { kind: 'value', type, code, held, known: number === 0n ? 0n : undefined };
}

export function member(frame: Frame, enumeration: Enumeration, position: number): Value {
  const code: Expression = frame.unit.enumeration(enumeration).literals[position] ?? '';
  return { kind: 'value', type: { kind: 'enum', enumeration }, code, known: BigInt(position) };
}
