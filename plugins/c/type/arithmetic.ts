// Integer arithmetic as the hardware does it, for everything that is computed while transpiling.

export interface Width {
  bits: number;
  signed: boolean;
}

export type Operator = '+' | '-' | '*' | '/' | '%' | '&' | '|' | '^' | '<<' | '>>';
export type Comparison = '==' | '!=' | '<' | '<=' | '>' | '>=';

const comparisons = new Set(['==', '!=', '<', '<=', '>', '>=']);

export const isComparison = (sign: string): sign is Comparison => comparisons.has(sign);

export function wrap(value: bigint, { bits, signed }: Width): bigint {
  return signed ? BigInt.asIntN(bits, value) : BigInt.asUintN(bits, value);
}

export const holdsValue = (type: Width, value: bigint): boolean => wrap(value, type) === value;

/** The count of a shift must be reduced already. Division by zero gives what it does on RISC-V. */
export function compute(operator: Operator, a: bigint, b: bigint, type: Width): bigint {
  switch (operator) {
    case '+':
      return wrap(a + b, type);
    case '-':
      return wrap(a - b, type);
    case '*':
      return wrap(a * b, type);
    case '/':
      return wrap(b === 0n ? -1n : a / b, type);
    case '%':
      return b === 0n ? a : a % b;
    case '&':
      return a & b;
    case '|':
      return a | b;
    case '^':
      return a ^ b;
    case '<<':
      return wrap(a << b, type);
    case '>>':
      return a >> b;
  }
}

export function compare(comparison: Comparison, a: bigint, b: bigint): boolean {
  if (a === b) return comparison === '==' || comparison === '<=' || comparison === '>=';
  return comparison === '!=' || comparison.startsWith(a < b ? '<' : '>');
}
