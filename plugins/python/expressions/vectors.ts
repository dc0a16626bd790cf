// Changes of a value's VHDL type or width that cannot fail.
import * as vhdl from 'hdlx/emit';
import type { Expression } from 'hdlx/emit';
import { bitLength, constantOf, difference, plus } from '../model/sizes.js';
import { integer, value, type Value } from '../model/things.js';
import { isNatural, stdLogic, vector, type Flavour, type VectorType } from '../model/types.js';
import { bitLiteral, numberLiteral, vectorLiteral } from './literals.js';

export type Vector = Value & { type: VectorType };

export const isVector = (operand: Value): operand is Vector => operand.type.kind === 'vector';

/** A vector in arithmetic is unsigned, unless it is declared `Signed`. */
export const signOf = ({ type }: Vector): Flavour => (type.flavour === 'signed' ? 'signed' : 'unsigned');

export function vectorOf(flavour: Flavour, width: Expression, code: Expression, held?: string): Vector {
  return { kind: 'value', type: vector(flavour, width), code, held };
}

export const heldAs = (operand: Vector): string => operand.held ?? operand.type.flavour;

/** The code of a vector, as a VHDL type. */
export function as(operand: Vector, mark: string): Expression {
  if (heldAs(operand) === mark) return operand.code;
  return operand.bare === undefined ? vhdl.call(mark, operand.code) : vhdl.qualified(mark, operand.bare);
}

/** The result of an operation, as a literal if its operands are known. */
export function folded(result: Vector, operands: Value[], operation: (a: bigint, b: bigint) => bigint): Vector {
  const [a, b = 0n] = operands.map(({ known }) => known);
  if (a === undefined || operands.some(({ known }) => known === undefined) || typeof result.type.width !== 'bigint')
    return result;
  return { ...numberLiteral(result.type, operation(a, b)), type: result.type, isElastic: result.isElastic };
}

/** The same bits, read another way. */
export function reinterpret(operand: Vector, flavour: Flavour): Vector {
  const type = { ...operand.type, flavour };
  if (operand.bits !== undefined) return { ...vectorLiteral(type, operand.bits), type };
  return { ...operand, type, held: heldAs(operand), known: operand.known === 0n ? 0n : undefined };
}

/** Extends by the sign, or keeps the low bits: VHDL's own `resize` would keep the sign bit of a number that it cuts. */
export function resize(operand: Vector, width: Expression): Vector {
  const growth = difference(width, operand.type.width);
  if (growth === 0n) return { ...operand, isElastic: false };
  const type = { ...operand.type, width };
  if (operand.known !== undefined) return { ...numberLiteral(type, operand.known), type };
  const sign = signOf(operand);
  if (sign === 'unsigned' || (growth !== undefined && growth > 0n)) {
    return vectorOf(type.flavour, width, vhdl.call('resize', as(operand, sign), width), sign);
  }
  const extended = vhdl.call('unsigned', vhdl.call('resize', as(operand, sign), plus(width, operand.type.width)));
  const code = vhdl.call('resize', growth === undefined ? extended : as(operand, 'unsigned'), width);
  return vectorOf(type.flavour, width, code, 'unsigned');
}

/** The bits that an integer needs, at most. */
export function widthFor({ type }: Value, flavour: Flavour): bigint {
  const [low, high] = type.kind === 'integer' ? [constantOf(type.low), constantOf(type.high)] : [];
  if (low === undefined || high === undefined) return flavour === 'signed' ? 32n : 31n;
  const magnitudes = [low < 0n ? -low - 1n : low, high < 0n ? -high - 1n : high, 0n].map(bitLength);
  const needed = magnitudes.reduce((a, b) => (a > b ? a : b));
  return flavour === 'signed' ? needed + 1n : needed || 1n;
}

/** The low bits of an integer. */
export function wrap(number: Value, type: VectorType): Vector {
  if (number.known !== undefined) return { ...numberLiteral(type, number.known), type };
  const sign = type.flavour !== 'signed' && isNatural(number.type) ? 'unsigned' : 'signed';
  const needed = widthFor(number, sign);
  const fits = (constantOf(type.width) ?? 0n) >= needed;
  if (fits) return vectorOf(type.flavour, type.width, vhdl.call(`to_${sign}`, number.code, type.width), sign);
  return reinterpret(
    resize(vectorOf(sign, needed, vhdl.call(`to_${sign}`, number.code, needed)), type.width),
    type.flavour,
  );
}

/** For a bit, a truth value or an integer. */
export function toBoolean(operand: Value): Expression {
  if (operand.known !== undefined) return operand.known !== 0n;
  if (operand.type.kind === 'boolean') return operand.code;
  if (isVector(operand)) return vhdl.binary('/=', as(operand, 'unsigned'), 0);
  if (operand.type.kind === 'integer') return vhdl.binary('/=', operand.code, 0);
  const { code } = operand;
  const isNegation = typeof code === 'object' && code.kind === 'unary' && code.operator === 'not';
  return isNegation ? vhdl.binary('=', code.operand, vhdl.character('0')) : vhdl.isHigh(code);
}

/** For a bit or a truth value. */
export function toLogic(operand: Value): Value {
  if (operand.type.kind === 'std_logic') return operand;
  if (operand.known !== undefined) return bitLiteral(stdLogic, String(operand.known));
  if (operand.type.kind === 'bit') return value(stdLogic, vhdl.call('to_stdulogic', operand.code));
  return value(stdLogic, vhdl.call('hdlx_logic', toBoolean(operand)));
}

export function bitToVector(operand: Value, flavour: Flavour): Vector {
  const bit = toLogic(operand);
  const type = vector(flavour, 1n);
  if (bit.bits !== undefined) return { ...vectorLiteral(type, bit.bits), type };
  const only = vhdl.aggregate([vhdl.association([vhdl.downto(0, 0)], bit.code)]);
  return vectorOf(flavour, 1n, vhdl.qualified(flavour, only));
}

/** For anything but an array or an enumeration. */
export function toInteger(operand: Value): Value {
  if (operand.type.kind === 'integer') return operand;
  if (operand.known !== undefined) return integer(operand.known);
  if (!isVector(operand))
    return value({ kind: 'integer', low: 0n, high: 1n }, vhdl.call('hdlx_number', toBoolean(operand)));
  const sign = signOf(operand);
  const width = constantOf(operand.type.width);
  const count = width !== undefined && width < 32n ? 2n ** width : undefined;
  const bounds =
    sign === 'signed' ? count && { low: -count / 2n, high: count / 2n - 1n } : { low: 0n, high: count && count - 1n };
  return value({ kind: 'integer', ...(bounds || {}) }, vhdl.call('to_integer', as(operand, sign)));
}
