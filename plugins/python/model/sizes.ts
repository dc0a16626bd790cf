// Arithmetic on VHDL integer expressions, so that widths which depend on generics can still be compared.
import * as vhdl from 'hdlx/emit';
import type { Expression, Range } from 'hdlx/emit';

/** A constant, plus each term times its factor. */
interface Sum {
  constant: bigint;
  terms: Map<string, { term: Expression; factor: bigint }>;
}

export const keyOf = (data: unknown): string =>
  JSON.stringify(data, (_, part: unknown) => (typeof part === 'bigint' ? `${part}n` : part));

export const constantOf = (size: Expression | undefined): bigint | undefined =>
  typeof size === 'bigint' ? size : typeof size === 'number' ? BigInt(size) : undefined;

export const bitLength = (value: bigint): bigint =>
  BigInt(value ? (value < 0n ? -value : value).toString(2).length : 0);
export const modulo = (a: bigint, b: bigint): bigint => ((a % b) + b) % b;
export const floorDivide = (a: bigint, b: bigint): bigint => (a - modulo(a, b)) / b;

function addTo(sum: Sum, node: Expression, factor: bigint): Sum {
  const constant = constantOf(node);
  if (constant !== undefined) return { ...sum, constant: sum.constant + factor * constant };
  if (typeof node === 'object' && node.kind === 'unary' && node.operator === '-')
    return addTo(sum, node.operand, -factor);
  if (typeof node === 'object' && node.kind === 'binary' && node.operands.length === 2) {
    const [left = 0, right = 0] = node.operands;
    if (node.operator === '+') return addTo(addTo(sum, left, factor), right, factor);
    if (node.operator === '-') return addTo(addTo(sum, left, factor), right, -factor);
    if (node.operator === '*') return addProduct(sum, sumOf(left), sumOf(right), factor);
  }
  const key = keyOf(node);
  const total = (sum.terms.get(key)?.factor ?? 0n) + factor;
  if (total === 0n) sum.terms.delete(key);
  else sum.terms.set(key, { term: node, factor: total });
  return sum;
}

const mostTermsMultipliedOut = 16;

function addProduct(sum: Sum, left: Sum, right: Sum, factor: bigint): Sum {
  const add = (term: Expression, by: bigint) => {
    const key = keyOf(term);
    const total = (sum.terms.get(key)?.factor ?? 0n) + by * factor;
    if (total === 0n) sum.terms.delete(key);
    else sum.terms.set(key, { term, factor: total });
  };
  if (left.terms.size * right.terms.size > mostTermsMultipliedOut) {
    add(vhdl.binary('*', written(left), written(right)), 1n);
    return sum;
  }
  for (const { term, factor: by } of left.terms.values()) add(term, by * right.constant);
  for (const { term, factor: by } of right.terms.values()) add(term, by * left.constant);
  for (const [leftKey, a] of left.terms) {
    for (const [rightKey, b] of right.terms) {
      const [first, second] = leftKey < rightKey ? [a, b] : [b, a];
      add(vhdl.binary('*', first.term, second.term), a.factor * b.factor);
    }
  }
  return { ...sum, constant: sum.constant + factor * left.constant * right.constant };
}

const sumOf = (node: Expression) => addTo({ constant: 0n, terms: new Map() }, node, 1n);

function written({ constant, terms }: Sum): Expression {
  const parts = [...terms.values()].map(({ term, factor }) => {
    const size = factor < 0n ? -factor : factor;
    return { isNegative: factor < 0n, code: size === 1n ? term : vhdl.binary('*', size, term) };
  });
  if (parts.length === 0) return constant;
  if (constant !== 0n) parts.push({ isNegative: constant < 0n, code: constant < 0n ? -constant : constant });
  let result: Expression | undefined;
  for (const { isNegative, code } of parts.sort((a, b) => Number(a.isNegative) - Number(b.isNegative))) {
    if (result === undefined) result = isNegative ? vhdl.unary('-', code) : code;
    else result = vhdl.binary(isNegative ? '-' : '+', result, code);
  }
  return result ?? 0n;
}

export const simplify = (node: Expression): Expression => valueOf(node) ?? written(sumOf(node));
export const plus = (a: Expression, b: Expression) => simplify(vhdl.binary('+', a, b));
export const minus = (a: Expression, b: Expression) => simplify(vhdl.binary('-', a, b));
export const times = (a: Expression, b: Expression) => simplify(vhdl.binary('*', a, b));

/** Undefined when it depends on a name. */
export const difference = (a: Expression, b: Expression) => constantOf(minus(a, b));

/** VHDL-93 cannot tell the type of `-1 to 3` in a loop or an array type. */
export const rangeBound = (size: Expression) =>
  (constantOf(size) ?? 0n) < 0n ? vhdl.qualified('integer', size) : size;

export function larger(a: Expression, b: Expression): Expression {
  const excess = difference(a, b);
  return excess === undefined ? vhdl.call('hdlx_max', a, b) : excess < 0n ? b : a;
}

type Operation = (a: bigint, b: bigint) => bigint | boolean | undefined;

const operations: Record<string, Operation> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => (b ? a / b : undefined),
  mod: (a, b) => (b ? modulo(a, b) : undefined),
  '**': (a, b) => (b >= 0n && b * bitLength(a) <= 256n ? a ** b : undefined),
  '=': (a, b) => a === b,
  '/=': (a, b) => a !== b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  and: (a, b) => a & b,
  or: (a, b) => a | b,
  hdlx_max: (a, b) => (a > b ? a : b),
  hdlx_min: (a, b) => (a < b ? a : b),
  hdlx_floor: (a, b) => (b ? floorDivide(a, b) : undefined),
  hdlx_abs: (a) => (a < 0n ? -a : a),
  hdlx_clog2: (a) => (a > 1n ? bitLength(a - 1n) : 0n),
};

/** The value of an integer or boolean expression, if `lookUp` knows each name in it. */
export function valueOf(node: Expression, lookUp?: (name: string) => bigint | undefined): bigint | undefined {
  if (typeof node === 'string') return lookUp?.(node);
  if (typeof node !== 'object') return BigInt(node);
  if (node.kind === 'unary') {
    const operand = valueOf(node.operand, lookUp);
    if (operand === undefined) return undefined;
    return { '-': -operand, '+': operand, not: 1n - operand, abs: operand < 0n ? -operand : operand }[node.operator];
  }
  if (node.kind !== 'binary' && node.kind !== 'call') return undefined;
  const [name, operands] = node.kind === 'binary' ? [node.operator, node.operands] : [node.prefix, node.args];
  if (typeof name !== 'string' || !Object.hasOwn(operations, name) || operands.length > 2) return undefined;
  const [a, b] = [operands[0] ?? 0, operands[1] ?? 0].map((operand) => valueOf(operand, lookUp));
  const result = a === undefined || b === undefined ? undefined : operations[name]?.(a, b);
  return result === undefined ? undefined : BigInt(result);
}

/** A copy with names replaced. With a `replace` that gives nothing, it only visits them. */
export function substitute(node: Expression, replace: (name: string) => Expression | undefined | void): Expression {
  if (typeof node === 'string') return replace(node) ?? node;
  if (typeof node !== 'object') return node;
  const inner = (part: Expression) => substitute(part, replace);
  const range = (part: Range): Range =>
    typeof part === 'object' && part.kind === 'range'
      ? { ...part, left: inner(part.left), right: inner(part.right) }
      : inner(part);
  switch (node.kind) {
    case 'unary':
    case 'qualified':
      return { ...node, operand: inner(node.operand) };
    case 'binary':
      return { ...node, operands: node.operands.map(inner) };
    case 'call':
      return { ...node, prefix: inner(node.prefix), args: node.args.map(inner) };
    case 'slice':
      return { ...node, prefix: inner(node.prefix), range: range(node.range) };
    case 'attribute':
      return { ...node, prefix: inner(node.prefix) };
    case 'aggregate':
      return vhdl.aggregate(
        node.elements.map((element) => {
          if (typeof element !== 'object' || element.kind !== 'association') return inner(element);
          const { choices, value } = element;
          return vhdl.association(choices === 'others' ? choices : choices.map(range), inner(value));
        }),
      );
    default:
      return node;
  }
}

export function namesIn(...nodes: Expression[]): Set<string> {
  const names = new Set<string>();
  for (const node of nodes) substitute(node, (name) => void names.add(name));
  return names;
}

/** As Python would write it, for messages. */
export function showSize(node: Expression, isOperand = false): string {
  if (typeof node !== 'object') return String(node);
  if (node.kind === 'call')
    return `${showSize(node.prefix).replace('hdlx_', '')}(${node.args.map((arg) => showSize(arg)).join(', ')})`;
  if (node.kind !== 'binary') return '...';
  const isSum = node.operator === '+' || node.operator === '-';
  const text = node.operands.map((part, index) => showSize(part, !isSum || index > 0)).join(` ${node.operator} `);
  return isOperand && isSum ? `(${text})` : text;
}
