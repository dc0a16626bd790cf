// Values as text, for `print`, `assert` and f-strings.
import * as vhdl from 'hdlx/emit';
import type { Expression } from 'hdlx/emit';
import type { Frame } from '../model/frame.js';
import { describe, knownInteger, text, type Thing, type Value } from '../model/things.js';
import { isLogic } from '../model/types.js';
import { fail, limits } from '../problems.js';
import type { At } from '../syntax/tree.js';
import { toValue } from './convert.js';
import { itemsOf } from './sequences.js';
import { as, bitToVector, isVector, signOf, toInteger } from './vectors.js';

const bases: Record<string, number> = { b: 2, o: 8, d: 10, x: 16, X: 16 };
const specification = /^>?(#?)(0?)(\d{0,3})([bodxX]?)$/;

export const stringCode = (thing: Thing): Expression =>
  thing.kind === 'message' ? thing.code : vhdl.text(thing.kind === 'text' ? thing.text : '');

/** Joins strings. */
export function join(parts: Thing[], at: At): Thing {
  const merged: Thing[] = [];
  for (const part of parts) {
    const last = merged.at(-1);
    if (part.kind !== 'text') merged.push(part);
    else if (last?.kind !== 'text') merged.push(...(part.text ? [part] : []));
    else if (last.text.length + part.text.length > limits.size)
      fail(at, `this string has more than ${limits.size} characters`);
    else merged[merged.length - 1] = text(last.text + part.text);
  }
  if (merged.length <= 1) return merged[0] ?? text('');
  return { kind: 'message', code: vhdl.binary('&', ...merged.map(stringCode)) };
}

export function format(frame: Frame, thing: Thing, spec: string, at: At): Thing {
  const [, hash, zero, digits, letter = ''] =
    specification.exec(spec) ??
    fail(at, `the format ${spec} is not supported`, 'use b, o, d or x, with a width such as 08x');
  const width = Number(digits);
  if (thing.kind === 'message') return thing;
  if (thing.kind === 'text') return text(thing.text.padStart(width));
  if (thing.kind === 'real') return text(String(thing.value));
  if (thing.kind === 'none') return text('None');
  if (thing.kind === 'list' || (thing.kind === 'value' && thing.type.kind === 'array')) {
    const parts = itemsOf(frame, thing, at).flatMap((item) => [text(', '), format(frame, item, spec, at)]);
    return join([text('['), ...parts.slice(1), text(']')], at);
  }
  const isText = (part: Thing): boolean =>
    part.kind === 'choice' ? isText(part.yes) && isText(part.no) : part.kind === 'text';
  if (thing.kind === 'choice' && isText(thing)) {
    return {
      kind: 'message',
      code: vhdl.call(
        'hdlx_either',
        thing.when,
        ...[thing.yes, thing.no].map((part) => stringCode(format(frame, part, spec, at))),
      ),
    };
  }
  const operand = toValue(frame, thing, at);
  const prefix = hash && letter && letter !== 'd' ? `0${letter}` : '';
  const fewest = zero ? width - prefix.length : 1;
  const known = operand.type.kind === 'integer' ? knownInteger(operand) : undefined;
  if (known !== undefined) {
    const sign = known < 0n ? '-' : '';
    const number = (sign ? -known : known).toString(bases[letter]).padStart(fewest - sign.length, '0');
    return text((sign + prefix + (letter === 'X' ? number.toUpperCase() : number)).padStart(width));
  }
  let code = image(frame, operand, letter, fewest, at);
  if (letter === 'X') code = vhdl.call('hdlx_upper', code);
  if (prefix) code = vhdl.binary('&', vhdl.text(prefix), code);
  return { kind: 'message', code: width && !zero ? vhdl.call('hdlx_pad', code, width) : code };
}

function image(frame: Frame, operand: Value, letter: string, fewest: number, at: At): Expression {
  const { type, code } = operand;
  const bits = isLogic(type) ? bitToVector(operand, 'std_logic_vector') : operand;
  const digits = (number: Expression) => vhdl.call('hdlx_digits', number, bases[letter] ?? 10, fewest);
  if (isVector(bits)) {
    const isBitString = fewest <= 1 && (letter === 'b' || (!letter && bits.type.flavour === 'std_logic_vector'));
    return isBitString ? vhdl.call('hdlx_binary', as(bits, 'std_logic_vector')) : digits(as(bits, signOf(bits)));
  }
  if (type.kind === 'array') fail(at, `a choice of ${describe(operand)} cannot be printed`, 'assign it first');
  if (type.kind === 'enum') {
    const mark = frame.unit.enumeration(type.enumeration).type;
    return vhdl.call('hdlx_upper', vhdl.call(vhdl.attribute(mark, 'image'), code));
  }
  if (type.kind === 'boolean' && !letter) return vhdl.call('hdlx_either', code, vhdl.text('True'), vhdl.text('False'));
  const number = toInteger(operand).code;
  const isDecimal = fewest <= 1 && (bases[letter] ?? 10) === 10;
  return isDecimal ? vhdl.call(vhdl.attribute('integer', 'image'), number) : digits(vhdl.call('to_signed', number, 32));
}
