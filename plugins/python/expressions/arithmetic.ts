// Arithmetic and shifts. Integers behave as Python's, within 32 bits; vectors wrap at the widths of numeric_std.
import * as vhdl from 'hdlx/emit';
import type { Frame } from '../model/frame.js';
import { bitLength, constantOf, floorDivide, larger, modulo, plus, times } from '../model/sizes.js';
import { integer, knownReal, Stage, value, type Thing, type Value } from '../model/things.js';
import { anyInteger, isNatural, vector, type Flavour, type IntegerType } from '../model/types.js';
import { fail, limits } from '../problems.js';
import type { At } from '../syntax/tree.js';
import { integerCode, toNumber, toValue } from './convert.js';
import { pair, refuse, refuseMixedSigns } from './logic.js';
import {
  as,
  folded,
  isVector,
  reinterpret,
  resize,
  signOf,
  toInteger,
  vectorOf,
  widthFor,
  wrap,
  type Vector,
} from './vectors.js';

const divisions = new Set(['/', '//', '%']);

/** `/` rounds towards zero, as in VHDL, and `//` downwards, as in Python. */
const onIntegers: Record<string, (a: bigint, b: bigint) => bigint> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '//': floorDivide,
  '%': modulo,
  '**': (a, b) => a ** b,
  '<<': (a, b) => a << b,
  '>>': (a, b) => a >> b,
};

const onReals: Record<string, (a: number, b: number) => number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '//': (a, b) => Math.floor(a / b),
  '%': (a, b) => a - b * Math.floor(a / b),
  '**': (a, b) => a ** b,
};

export function real(number: number, at: At): Thing {
  return Number.isFinite(number) ? { kind: 'real', value: number } : fail(at, 'this has no finite value');
}

export function arithmetic(frame: Frame, symbol: string, left: Thing, right: Thing, at: At): Thing {
  if (left.kind === 'real' || right.kind === 'real') {
    const [x, y, operation] = [knownReal(left), knownReal(right), onReals[symbol]];
    if (x !== undefined && y !== undefined && operation) return real(operation(x, y), at);
    [left, right] = [
      left.kind === 'real' ? toNumber(frame, left, at) : left,
      right.kind === 'real' ? toNumber(frame, right, at) : right,
    ];
  }
  const [a, b] =
    left.kind === 'text' || right.kind === 'text' ? beside(frame, left, right, at) : pair(frame, left, right, at);
  const isNumber = ({ type }: Value) => type.kind !== 'array' && type.kind !== 'enum';
  if (!isNumber(a) || !isNumber(b) || !(symbol in onIntegers || symbol === 'sra' || symbol === 'sla'))
    refuse(symbol, at, a, b);
  if (divisions.has(symbol) && b.known === 0n) fail(at, 'this divides by zero');
  if (['**', '<<', '>>', 'sra', 'sla'].includes(symbol)) {
    const count = toInteger(b);
    if ((count.known ?? 0n) < 0n) fail(at, `the right side of ${symbol} cannot be negative`);
    if (isVector(a)) return symbol === '**' ? power(a, count, at) : shift(symbol, a, count, at);
    return scale(frame, { sra: '>>', sla: '<<' }[symbol] ?? symbol, toInteger(a), count, at);
  }
  const model = isVector(a) ? a : b;
  if (!isVector(model)) return onNumbers(symbol, toInteger(a), toInteger(b), at);
  const result = onVectors(symbol, a, b, model, at);
  if ((constantOf(result.type.width) ?? 0n) > limits.size) fail(at, `this has more than ${limits.size} bits`);
  return folded(result, [a, b], (x, y) => onIntegers[symbol]?.(x, y) ?? 0n);
}

/** A string keeps its own width, as in `count + "1"`, and takes the sign of the other operand. */
function beside(frame: Frame, left: Thing, right: Thing, at: At): [Value, Value] {
  const [a, b] = [toValue(frame, left, at), toValue(frame, right, at)];
  if (!isVector(a) || !isVector(b)) return [a, b];
  return left.kind === 'text' ? [reinterpret(a, b.type.flavour), b] : [a, reinterpret(b, a.type.flavour)];
}

function bounds(symbol: string, a: Value, b: Value): IntegerType {
  const ends = ({ type }: Value) => (type.kind === 'integer' ? [constantOf(type.low), constantOf(type.high)] : []);
  const [[aLow, aHigh], [bLow, bHigh]] = [ends(a), ends(b)];
  if (symbol === '%') return isNatural(b.type) ? { kind: 'integer', low: 0n, high: bHigh && bHigh - 1n } : anyInteger;
  const areNatural = isNatural(a.type) && isNatural(b.type);
  const isUnbounded = aLow === undefined || aHigh === undefined || bLow === undefined || bHigh === undefined;
  const isRising = symbol === '**' || symbol === '<<' || symbol === '>>';
  if (isUnbounded || (divisions.has(symbol) && bLow <= 0n) || (isRising && (!areNatural || bHigh > 64n))) {
    return areNatural && symbol !== '-' ? { kind: 'integer', low: 0n } : anyInteger;
  }
  const corners = [aLow, aHigh].flatMap((x) => [bLow, bHigh].map((y) => onIntegers[symbol]?.(x, y) ?? 0n));
  // The simulator stops before an integer leaves 32 bits.
  const [low = 0n, , , high = 0n] = corners
    .sort((x, y) => (x < y ? -1 : 1))
    .map((x) => (x < -(2n ** 31n) ? -(2n ** 31n) : x >= 2n ** 31n ? 2n ** 31n - 1n : x));
  return { kind: 'integer', low, high };
}

function onNumbers(symbol: string, a: Value, b: Value, at: At): Value {
  if (a.known !== undefined && b.known !== undefined) {
    const size = bitLength(a.known);
    const bits = { '**': size > 1n ? (size - 1n) * b.known : 0n, '<<': size + b.known, '*': size + bitLength(b.known) }[
      symbol
    ];
    if ((bits ?? 0n) > limits.size + 1) fail(at, `this number has more than ${limits.size} bits`);
    const result = integer(onIntegers[symbol]?.(a.known, b.known) ?? 0n);
    const hasFraction = (symbol === '/' && a.known % b.known !== 0n) || (a.exact ?? b.exact) !== undefined;
    const exact = hasFraction ? onReals[symbol]?.(knownReal(a) ?? 0, knownReal(b) ?? 0) : undefined;
    return Number.isFinite(exact) ? { ...result, exact } : result;
  }
  const type = bounds(symbol, a, b);
  const x = integerCode(a, at);
  const isShift = symbol === '<<' || symbol === '>>';
  const y = integerCode(isShift ? onNumbers('**', integer(2n), b, at) : b, at);
  if (symbol === '<<') return value(type, a.known === 1n ? y : vhdl.binary('*', x, y));
  if (symbol === '//' || symbol === '>>') {
    const isExact = isNatural(a.type) && (isShift || isNatural(b.type));
    return value(type, isExact ? vhdl.binary('/', x, y) : vhdl.call('hdlx_floor', x, y));
  }
  return { ...value(type, vhdl.binary(operatorFor(symbol), x, y)), ratio: symbol === '/' ? [x, y] : undefined };
}

/** `**` and the shifts of an integer. VHDL's `**` synthesises only when it is constant. */
function scale(frame: Frame, symbol: string, a: Value, count: Value, at: At): Value {
  const isConstant = frame.unit.stageOf(count.code, symbol === '**' ? a.code : 0) <= Stage.generate;
  const isHuge = a.known === undefined && (count.known ?? 0n) > 30n;
  if (isConstant && !isHuge) return onNumbers(symbol, a, count, at);
  const [type, x, y] = [bounds(symbol, a, count), integerCode(a, at), integerCode(count, at)];
  if (symbol === '**' && a.known !== 2n) return value(type, vhdl.call('hdlx_power', x, y));
  const bits = vhdl.call('to_signed', symbol === '**' ? 1 : x, 32);
  return value(type, vhdl.call('to_integer', vhdl.call(symbol === '>>' ? 'shift_right' : 'shift_left', bits, y)));
}

function operatorFor(symbol: string): vhdl.BinaryOperator {
  return symbol === '+' || symbol === '-' || symbol === '*' || symbol === '**' ? symbol : symbol === '%' ? 'mod' : '/';
}

function onVectors(symbol: string, a: Value, b: Value, model: Vector, at: At): Vector {
  const sign = signOf(model);
  const { width } = model.type;
  const isElastic = a.isElastic === true || b.isElastic === true;
  const result = (size: vhdl.Expression, code: vhdl.Expression, elastic = isElastic): Vector => ({
    ...vectorOf(flavourOf(a, b), size, code, sign),
    isElastic: elastic,
  });
  const apply = (x: vhdl.Expression, y: vhdl.Expression, on: Flavour = sign) =>
    symbol === '//' && on === 'signed' ? vhdl.call('hdlx_floor_signed', x, y) : vhdl.binary(operatorFor(symbol), x, y);

  if (isVector(a) && isVector(b)) {
    if (signOf(b) !== sign) refuseMixedSigns(symbol, at, a, b);
    const sizes: Record<string, vhdl.Expression> = {
      '*': plus(width, b.type.width),
      '%': b.type.width,
      '/': width,
      '//': width,
    };
    const size = sizes[symbol] ?? larger(width, b.type.width);
    // GHDL's synthesis can crash as it extends a literal of over 32 bits.
    const isWide = (side: Vector) => !sizes[symbol] && side.known !== undefined && (side.bits?.length ?? 0) > 32;
    const code = (side: Vector) => as(isWide(side) ? resize(side, size) : side, sign);
    return result(size, apply(code(a), code(b)));
  }

  const number = toInteger(model === a ? b : a);
  const ordered = (x: vhdl.Expression, y: vhdl.Expression, on?: Flavour) =>
    model === a ? apply(x, y, on) : apply(y, x, on);
  const isPlain = sign === 'signed' || isNatural(number.type);
  const needed = widthFor(number, isPlain ? sign : 'signed');
  const fits = isPlain && needed <= (constantOf(width) ?? (sign === 'signed' ? 2n : 1n)) && needed < 32n;
  if (symbol === '+' || symbol === '-') {
    return result(width, ordered(as(model, sign), fits ? number.code : as(wrap(number, vector(sign, width)), sign)));
  }
  if (symbol === '*') {
    const doubled = times(width, 2n);
    if (fits) return result(doubled, ordered(as(model, sign), number.code), true);
    const product = vhdl.binary('*', as(resize(model, doubled), sign), as(wrap(number, vector(sign, doubled)), sign));
    return result(doubled, as(resize(vectorOf(sign, times(width, 4n), product), doubled), sign), true);
  }
  if (fits && model === a && !(symbol === '//' && sign === 'signed'))
    return result(width, ordered(as(model, sign), number.code));
  // numeric_std would cut the integer to the vector's width first.
  const common = isPlain ? sign : 'signed';
  const wide = plus(larger(width, needed), 1n);
  const exact = ordered(as(resize(model, wide), common), as(wrap(number, vector(common, wide)), common), common);
  return result(width, as(resize(vectorOf(common, wide, exact), width), sign));
}

/** Arithmetic on plain vectors gives a plain vector, so that it can go wherever they can. */
function flavourOf(...operands: Value[]): Flavour {
  const flavours = operands.filter(isVector).map(({ type }) => type.flavour);
  return flavours.find((flavour) => flavour !== 'std_logic_vector') ?? 'std_logic_vector';
}

const mostFactors = 8n;

function power(base: Vector, exponent: Value, at: At): Value {
  if (exponent.known === undefined || exponent.known > mostFactors) {
    fail(at, `the exponent of a vector must be a constant up to ${mostFactors}`, 'or compute with int(v)');
  }
  if (exponent.known === 0n) return wrap(integer(1n), base.type);
  const sign = signOf(base);
  const factors = Array.from({ length: Number(exponent.known) }, () => as(base, sign));
  const width = times(base.type.width, exponent.known);
  if ((constantOf(width) ?? 0n) > limits.size) fail(at, `this has more than ${limits.size} bits`);
  return { ...vectorOf(base.type.flavour, width, vhdl.binary('*', ...factors), sign), isElastic: true };
}

function shift(symbol: string, operand: Vector, count: Value, at: At): Value {
  const held = { sla: 'std_logic_vector', sra: 'signed' }[symbol] ?? signOf(operand);
  const name = { sla: 'hdlx_sla', '<<': 'shift_left' }[symbol] ?? 'shift_right';
  const code = vhdl.call(name, as(operand, held), integerCode(count, at));
  const result = { ...vectorOf(operand.type.flavour, operand.type.width, code, held), isElastic: operand.isElastic };
  const operation = (count.known ?? 0n) <= limits.size && onIntegers[symbol];
  return operation ? folded(result, [operand, count], operation) : result;
}

export function negate(frame: Frame, thing: Thing, at: At): Thing {
  if (thing.kind === 'real') return real(-thing.value, at);
  const operand = toValue(frame, thing, at);
  if (operand.type.kind === 'array' || operand.type.kind === 'enum') refuse('-', at, operand);
  if (isVector(operand)) {
    const code = vhdl.unary('-', as(operand, 'signed'));
    return folded(vectorOf(operand.type.flavour, operand.type.width, code, 'signed'), [operand], (x) => -x);
  }
  const number = toInteger(operand);
  const negative = onNumbers('-', integer(0n), number, at);
  return negative.known === undefined ? value(negative.type, vhdl.unary('-', number.code)) : negative;
}
