// Arithmetic on sizes. Each is a polynomial, so `n + 1` and `1 + n` are one size and `n + 1 = 4` can be solved.
import { applied, prune, size, sizeOperators, variablesOf, type Type, type Variable } from './types.js';

/** A factor is a variable, or an operation such as `Min n 4` that cannot be worked out yet. */
interface Term {
  coefficient: number;
  factors: { key: string; type: Type }[];
}
/** By the keys of the factors; the constant has the empty key. */
type Polynomial = Map<string, Term>;

/** Beyond this, a product is left as it is written. */
const mostTerms = 64;

export const isSize = (type: Type): boolean =>
  type.kind === 'size' || (type.kind === 'applied' && type.head.compute !== undefined);

function sum(terms: Term[]): Polynomial {
  const result: Polynomial = new Map();
  for (const term of terms) {
    const key = term.factors
      .map((factor) => factor.key)
      .sort()
      .join('*');
    const coefficient = term.coefficient + (result.get(key)?.coefficient ?? 0);
    if (coefficient === 0) result.delete(key);
    else result.set(key, { ...term, coefficient });
  }
  return result;
}

const scaled = (terms: Iterable<Term>, by: number): Term[] =>
  [...terms].map((term) => ({ ...term, coefficient: term.coefficient * by }));
const constant = (value: number): Polynomial => sum([{ coefficient: value, factors: [] }]);
const single = (key: string, type: Type): Polynomial => sum([{ coefficient: 1, factors: [{ key, type }] }]);
const keyOf = (terms: Polynomial): string =>
  [...terms]
    .map(([key, term]) => `${term.coefficient}*${key}`)
    .sort()
    .join('+');

function constantOf(terms: Polynomial): number | undefined {
  return terms.size === (terms.has('') ? 1 : 0) ? (terms.get('')?.coefficient ?? 0) : undefined;
}

function polynomial(given: Type): Polynomial {
  const type = prune(given);
  if (type.kind === 'size') return constant(type.value);
  if (type.kind === 'variable') return single(`v${type.id}`, type);
  const [a = constant(0), b = constant(0)] = type.args.map(polynomial);
  const { head } = type;
  const [x, y] = [constantOf(a), constantOf(b)];
  if (head.compute && x !== undefined && y !== undefined) return constant(head.compute(x, y));
  if (head === sizeOperators['+']) return sum([...a.values(), ...b.values()]);
  if (head === sizeOperators['-']) return sum([...a.values(), ...scaled(b.values(), -1)]);
  if (head !== sizeOperators['*'] || a.size * b.size > mostTerms)
    return single(`${head.id}(${keyOf(a)},${keyOf(b)})`, type);
  const times = (left: Term) =>
    scaled(b.values(), left.coefficient).map((term) => ({ ...term, factors: [...left.factors, ...term.factors] }));
  return sum([...a.values()].flatMap(times));
}

function toType(terms: Term[]): Type {
  const rank = (term: Term) => (term.coefficient < 0 ? 2 : 0) + (term.factors.length === 0 ? 1 : 0);
  let result: Type | undefined;
  for (const { coefficient, factors } of terms.toSorted((a, b) => rank(a) - rank(b))) {
    const magnitude = result ? Math.abs(coefficient) : coefficient;
    const parts = factors.map((factor) => factor.type);
    if (magnitude !== 1 || parts.length === 0) parts.unshift(size(magnitude));
    const product = parts.reduce((a, b) => applied(sizeOperators['*'], a, b));
    result = result ? applied(sizeOperators[coefficient < 0 ? '-' : '+'], result, product) : product;
  }
  return result ?? size(0);
}

export const simplified = (type: Type): Type => toType([...polynomial(type).values()]);

export type Solution = 'equal' | 'different' | 'unknown' | { variable: Variable; value: Type };

/** `unknown` when it takes more to be known about the variables. */
export function solve(a: Type, b: Type): Solution {
  const terms = [...polynomial(applied(sizeOperators['-'], a, b)).values()];
  if (terms.length === 0) return 'equal';
  const solutions = terms.flatMap((term) => {
    const unknown = term.factors.length === 1 ? term.factors[0]?.type : undefined;
    if (unknown?.kind !== 'variable' || unknown.rigid) return [];
    const rest = terms
      .filter((other) => other !== term)
      .map((other) => ({ ...other, coefficient: -other.coefficient / term.coefficient }));
    const value = toType(rest);
    if (!rest.every(({ coefficient }) => Number.isInteger(coefficient)) || variablesOf([value]).includes(unknown))
      return [];
    return [{ variable: unknown, value, subtracts: rest.some(({ coefficient }) => coefficient < 0) }];
  });
  const best = solutions.find(({ subtracts }) => !subtracts) ?? solutions[0];
  if (best) return best.value.kind === 'size' && best.value.value < 0 ? 'different' : best;

  const factors = terms.flatMap((term) => term.factors.map((factor) => factor.type));
  const isIndivisible = factors.length === 1 && factors[0]?.kind === 'variable';
  return isIndivisible || variablesOf(factors).every((one) => one.rigid) ? 'different' : 'unknown';
}
