// Evaluates the condition of an `#if`, in 64 bits (C11 6.10.1).
import { limits, refuse, refuseNesting } from '../refusal.js';
import { compare, compute, isComparison, wrap, type Operator } from '../type/arithmetic.js';
import { literal } from '../type/literals.js';
import type { Token } from './tokens.js';

interface Integer {
  value: bigint;
  signed: boolean;
}

const levels = ['||', '&&', '|', '^', '&', '== !=', '< > <= >=', '<< >>', '+ -', '* / %'];
const precedence = new Map(levels.flatMap((level, index) => level.split(' ').map((sign) => [sign, index] as const)));

const truth = (holds: boolean): Integer => ({ value: BigInt(holds), signed: true });
const integer = (value: bigint, signed: boolean): Integer => ({ value: wrap(value, { bits: 64, signed }), signed });

function apply(sign: string, left: Integer, right: Integer): Integer {
  if (sign === '&&') return truth(left.value !== 0n && right.value !== 0n);
  if (sign === '||') return truth(left.value !== 0n || right.value !== 0n);
  const isShift = sign === '<<' || sign === '>>';
  const type = { bits: 64, signed: left.signed && (isShift || right.signed) };
  const [a, b] = [wrap(left.value, type), isShift ? right.value & 63n : wrap(right.value, type)];
  return isComparison(sign) ? truth(compare(sign, a, b)) : integer(compute(sign as Operator, a, b, type), type.signed);
}

/** `tokens` have had their macros expanded. */
export function holds(tokens: readonly Token[], directive: Token): boolean {
  let next = 0;
  const fail = (): never =>
    refuse(
      tokens[next] ?? directive,
      `syntax error in the condition of #${directive.text}`,
      'use only integers, macros, operators and defined',
    );
  const accept = (text: string) => tokens[next]?.text === text && ++next > 0;

  function operand(depth: number): Integer {
    const token = tokens[next] ?? fail();
    if (depth > limits.nesting) refuseNesting(token, limits.nesting);
    if (accept('+')) return operand(depth + 1);
    if (accept('!')) return truth(operand(depth + 1).value === 0n);
    if (accept('-') || accept('~')) {
      const { value, signed } = operand(depth + 1);
      return integer(token.text === '-' ? -value : ~value, signed);
    }
    if (accept('(')) {
      const inner = conditional(depth + 1);
      return accept(')') ? inner : fail();
    }
    if (token.kind !== 'name' && token.kind !== 'number' && token.kind !== 'character') fail();
    next++;
    if (token.kind === 'name') return truth(false);
    const { value, type } = literal(token);
    return integer(value, token.kind === 'character' || !(/u/i.test(token.text) || (type.bits === 64 && !type.signed)));
  }

  function binary(least: number, depth: number): Integer {
    let left = operand(depth);
    for (;;) {
      const sign = tokens[next]?.text ?? '';
      const level = precedence.get(sign) ?? -1;
      if (level < least) return left;
      next++;
      left = apply(sign, left, binary(level + 1, depth));
    }
  }

  function conditional(depth: number): Integer {
    const test = binary(0, depth);
    if (!accept('?')) return test;
    const yes = conditional(depth + 1);
    const no = accept(':') ? conditional(depth + 1) : fail();
    return integer((test.value ? yes : no).value, yes.signed && no.signed);
  }

  const { value } = conditional(0);
  return next < tokens.length ? fail() : value !== 0n;
}
