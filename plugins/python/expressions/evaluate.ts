// Checks an expression, and gives what it stands for. What is known while transpiling is folded.
import type { Frame } from '../model/frame.js';
import { integer, knownInteger, list, none, text, truth, type Thing, type Value } from '../model/things.js';
import { fail, limits } from '../problems.js';
import type { At, Node, NodeOf, Unsupported } from '../syntax/tree.js';
import { arithmetic, negate } from './arithmetic.js';
import { call } from './calls.js';
import { format, join } from './format.js';
import { compare, gate, invert, isRelation, truthOf, type Gate } from './logic.js';
import { attribute, lookUp, useFString, type Position } from './lookup.js';
import { element, repeat, slice } from './select.js';
import { combine, comprehension, contains } from './sequences.js';
import { toBoolean } from './vectors.js';

const gates: Record<string, Gate> = {
  and: 'and',
  '&': 'and',
  or: 'or',
  '|': 'or',
  '^': 'xor',
  nand: 'nand',
  nor: 'nor',
  xnor: 'xnor',
};

export function unsupported({ at, what, hint }: Unsupported & { at: At }): never {
  return fail(at, `${what} is not supported in hardware`, hint);
}

export function evaluate(frame: Frame, node: Node, position: Position = 'value'): Thing {
  const { at } = node;
  frame.unit.job.problems.spend(at);
  switch (node.kind) {
    case 'name':
      return lookUp(frame, node, position);
    case 'integer':
      return integer(node.value);
    case 'real':
      return { kind: 'real', value: node.value };
    case 'boolean':
      return truth(node.value);
    case 'none':
      return none;
    case 'string': {
      const piece = (part: (typeof node.parts)[number]) =>
        typeof part === 'string' ? text(part) : format(frame, evaluate(frame, part.value), part.format, at);
      return join(node.parts.map(piece), at);
    }
    case 'list':
      return list(node.items.map((item) => evaluate(frame, item)));
    case 'comprehension':
      return comprehension(frame, node);
    case 'unary': {
      const operand = evaluate(frame, node.operand);
      if (node.operator === '+') return operand;
      return node.operator === '-' ? negate(frame, operand, at) : invert(frame, operand, node.operator, at);
    }
    case 'binary':
      return binary(frame, node);
    case 'conditional': {
      const when = condition(frame, node.when);
      if (when.known !== undefined) return evaluate(frame, when.known ? node.yes : node.no);
      return { kind: 'choice', when: toBoolean(when), yes: evaluate(frame, node.yes), no: evaluate(frame, node.no) };
    }
    case 'call':
      return call(frame, node);
    case 'attribute':
      return attribute(frame, evaluate(frame, node.owner, 'owner'), node.name, at);
    case 'index':
      return element(frame, evaluate(frame, node.owner), evaluate(frame, node.index), at);
    case 'slice':
      return slice(frame, evaluate(frame, node.owner), sliceBounds(frame, node), at);
    case 'unsupported':
      return unsupported(node);
  }
}

export function sliceBounds(frame: Frame, { start, stop, step }: NodeOf<'slice'>): (Thing | undefined)[] {
  return [start, stop, step].map((bound) => bound && evaluate(frame, bound));
}

/** In a condition, `and`, `or` and `not` ask whether a vector is other than zero. Elsewhere they work on its bits. */
export function condition(frame: Frame, node: Node): Value {
  const { at } = node;
  if (node.kind === 'unary' && node.operator === 'not') return invert(frame, condition(frame, node.operand), 'not', at);
  if (node.kind !== 'binary' || (node.operator !== 'and' && node.operator !== 'or'))
    return truthOf(frame, evaluate(frame, node), at);
  const left = condition(frame, node.left);
  if (left.known === undefined)
    return gate(frame, node.operator, node.operator, left, condition(frame, node.right), at);
  return (left.known === 1n) === (node.operator === 'or') ? left : condition(frame, node.right);
}

function binary(frame: Frame, node: NodeOf<'binary'>): Thing {
  const { at, operator } = node;
  const left = evaluate(frame, node.left);
  if (operator === 'and' || operator === 'or') {
    // Python's own meaning for numbers and constants: one of the operands, the second only if it is needed.
    const first =
      left.kind === 'value' &&
      (left.type.kind === 'integer' || knownInteger(left) !== undefined) &&
      truthOf(frame, left, at);
    if (first) {
      if (first.known !== undefined)
        return (first.known === 1n) === (operator === 'or') ? left : evaluate(frame, node.right);
      const right = evaluate(frame, node.right);
      if (right.kind !== 'value' || right.type.kind !== 'integer')
        return gate(frame, operator, operator, first, truthOf(frame, right, at), at);
      return {
        kind: 'choice',
        when: first.code,
        yes: operator === 'or' ? left : right,
        no: operator === 'or' ? right : left,
      };
    }
  }
  return operate(frame, operator, left, evaluate(frame, node.right), at);
}

export function operate(frame: Frame, operator: string, left: Thing, right: Thing, at: At): Thing {
  const name = gates[operator];
  if (name) return gate(frame, name, /^x?n/.test(operator) ? `|${operator}|` : operator, left, right, at);
  if (isRelation(operator)) return compare(frame, operator, left, right, at);
  if (operator === 'is' || operator === 'is not')
    return compare(frame, operator === 'is' ? '==' : '!=', left, right, at);
  if (operator === 'in' || operator === 'not in') {
    const found = combine(frame, 'or', contains(frame, left, right, at), at);
    return operator === 'in' ? found : invert(frame, found, operator, at);
  }
  const isString = ({ kind }: Thing) => kind === 'text' || kind === 'message';
  if (operator === '%' && left.kind === 'text')
    unsupported({ kind: 'unsupported', at, what: '% on a string', hint: useFString });
  if (operator === '+' && isString(left) && isString(right)) return join([left, right], at);
  if (operator === '+' && left.kind === 'list' && right.kind === 'list') {
    if (left.items.length + right.items.length > limits.size) fail(at, `this has more than ${limits.size} items`);
    return list([...left.items, ...right.items]);
  }
  const isCount = (thing: Thing) => thing.kind === 'value' && thing.type.kind === 'integer';
  if (operator === '*' && (left.kind === 'list' || left.kind === 'text') && isCount(right))
    return repeat(frame, left, right, at);
  if (operator === '*' && (right.kind === 'list' || right.kind === 'text') && isCount(left))
    return repeat(frame, right, left, at);
  return arithmetic(frame, operator, left, right, at);
}
