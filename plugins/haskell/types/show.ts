// Writes types as the user would.
import { isSize, simplified } from './sizes.js';
import { heads, isTuple, prune, variablesOf, type Type, type Variable } from './types.js';

const longest = 300;

/** The types share the names of their variables. */
export function showTypes(...types: Type[]): string[] {
  const names = new Map<Variable, string>();
  const taken = new Set(variablesOf(types).map((one) => one.rigid));

  function nameOf(one: Variable, isSizeVariable: boolean): string {
    let name = one.rigid ?? names.get(one);
    const letters = isSizeVariable ? 'nmk' : 'abcde';
    for (let turn = 0; name === undefined; turn++) {
      const candidate = letters.charAt(turn % letters.length) + (Math.floor(turn / letters.length) || '');
      if (!taken.has(candidate)) name = candidate;
    }
    taken.add(name);
    names.set(one, name);
    return name;
  }

  /** `binding` is how tightly the surroundings bind: 1 left of an arrow, 2 and 3 in arithmetic, 4 as an argument. */
  function show(given: Type, binding: number, inSize = false): string {
    const pruned = prune(given);
    const type = isSize(pruned) ? simplified(pruned) : pruned;
    if (type.kind === 'size') return type.value < 0 ? `(${type.value})` : `D${type.value}`;
    if (type.kind === 'variable') return nameOf(type, inSize);
    const { head, args } = type;
    const wrap = (own: number, text: string) => (binding > own ? `(${text})` : text);
    if (isTuple(head)) return `(${args.map((arg) => show(arg, 0)).join(', ')})`;
    if (head === heads['[]']) return `[${args.map((arg) => show(arg, 0)).join()}]`;
    if (head === heads['->']) return wrap(0, args.map((arg, index) => show(arg, 1 - index)).join(' -> '));
    if (/^\W/.test(head.name) && head.compute) {
      const own = head.name === '+' || head.name === '-' ? 2 : 3;
      return wrap(own, args.map((arg) => show(arg, own, true)).join(` ${head.name} `));
    }
    const shown = args.map((arg, index) => show(arg, 4, !!head.compute || (!!head.sized && index === 0)));
    return args.length > 0 ? wrap(3, [head.name, ...shown].join(' ')) : head.name;
  }

  return types
    .map((type) => show(type, 0))
    .map((text) => (text.length > longest ? `${text.slice(0, longest)}...` : text));
}

export const showType = (type: Type): string => showTypes(type).join();
