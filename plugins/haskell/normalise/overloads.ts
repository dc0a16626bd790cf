// Picks the instance of a method. Every type is known by now, so no dictionary is ever passed.
import { CompileError, known } from '../errors.js';
import type { Binder } from '../resolve/terms.js';
import { showType } from '../types/show.js';
import { prune, type Type, type Variable } from '../types/types.js';
import { argument, type Ground } from './ground.js';
import type { Machine } from './machine.js';

function matches(given: Type, type: Ground, found: Map<Variable, Ground>): boolean {
  const pattern = prune(given);
  if (pattern.kind === 'variable') return (found.get(pattern) ?? found.set(pattern, type).get(pattern)) === type;
  if (pattern.kind === 'size') return type.kind === 'size' && type.value === pattern.value;
  if (pattern.head.compute) return type.kind === 'size';
  return pattern.head === type.head && pattern.args.every((arg, index) => matches(arg, argument(type, index), found));
}

/** The binder to evaluate, and the types for its variables. With no instance for these types, that is the default. */
export function chooseOverload({ grounds, nets }: Machine, method: Binder, given: Ground[]): [Binder, Ground[]] {
  const { variables, type: general } = known(method.scheme);
  const type = grounds.of(general, new Map(variables.map((one, index) => [one, known(given[index])])));
  const fitting = known(method.overloads).flatMap((binding): [Binder, Ground[]][] => {
    if (binding.error) throw binding.error;
    const { variables: own, type: pattern } = known(binding.signature);
    const found = new Map<Variable, Ground>();
    return matches(pattern, type, found) ? [[binding.binder, own.map((one) => grounds.of(one, found))]] : [];
  });
  const [only, other] = fitting;
  const { term, block } = known(method.binding);
  if (!other && (only || term || block.kind === 'prelude')) return only ?? [method, given];
  const problem = other ? 'more than one instance defines' : 'no instance defines';
  throw new CompileError(nets.at, `${problem} \`${method.name}\` with the type ${showType(type)}`);
}
