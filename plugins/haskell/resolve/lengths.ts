// The length of the list in a `$(vTH ...)`, which is part of a type and so is needed before anything is evaluated.
import { limits } from '../errors.js';
import type { Term } from './terms.js';

/** What a name or an annotation stands for, and the prelude's function that it calls, if any. */
function unfold(start: Term | undefined): { term?: Term; name?: string; args: Term[] } {
  let term = start;
  let args: Term[] = [];
  for (let steps = 0; term && steps < limits.nesting; steps++) {
    if (term.kind === 'typed') term = term.value;
    else if (term.kind === 'apply') [term, args] = [term.head, [...term.args, ...args]];
    else if (term.kind === 'use') {
      const { name, binding } = term.binder;
      if (binding?.block.kind !== 'prelude') term = binding?.pattern ? undefined : binding?.term;
      else if (name === '$') [term, args] = [args[0], args.slice(1)];
      else return { name, args };
    } else if (term.kind === 'function' && term.clauses[0]?.patterns.length === 0) {
      const [option] = term.clauses[0].options;
      term = option?.guards.length === 0 ? option.value : undefined;
    } else return { term, args };
  }
  return { args };
}

/** Follows the usual ways to make a table. Each method gives NaN for what takes more than that. */
class Measure {
  /** Ends the walk through definitions that refer to themselves. */
  private visits = 0;

  private look(term: Term | undefined): ReturnType<typeof unfold> {
    return unfold(++this.visits > limits.chain ? undefined : term);
  }

  private number(given: Term | undefined): number {
    const { term, name, args } = this.look(given);
    if (term?.kind === 'number') return Number(term.value);
    if (name === 'length') return this.length(args[0]);
    const [a = NaN, b = NaN] = args.map((arg) => this.number(arg));
    const results: Record<string, number> = { negate: -a, '+': a + b, '-': a - b, '*': a * b, '^': a ** b };
    return results[name ?? ''] ?? NaN;
  }

  length(list: Term | undefined): number {
    const { term, name, args } = this.look(list);
    if (term?.kind === 'list') return term.items.length;
    if (term?.kind === 'let') return this.length(term.body);
    const [first, second, third] = args;
    const range = (from: number, step: number, to: number) => Math.max(Math.floor((to - from) / step) + 1, 0);
    switch (name) {
      case 'enumFromTo':
        return range(this.number(first), 1, this.number(second));
      case 'enumFromThenTo':
        return range(this.number(first), this.number(second) - this.number(first), this.number(third));
      case 'iterate':
      case 'repeat':
      case 'cycle':
        return Infinity;
      case 'replicate':
        return Math.max(this.number(first), 0);
      case 'take':
        return Math.min(Math.max(this.number(first), 0), this.length(second));
      case 'drop':
        return Math.max(this.length(second) - Math.max(this.number(first), 0), 0);
      case 'reverse':
        return this.length(first);
      case 'map':
        return this.length(second);
      case 'zip':
      case 'zipWith':
        return Math.min(this.length(args.at(-2)), this.length(args.at(-1)));
      case '++':
        return this.length(first) + this.length(second);
      case 'concatMap': {
        // As a comprehension has it.
        const each = first?.kind === 'function' ? first.clauses[0] : undefined;
        const [pattern] = each?.patterns ?? [];
        const [option] = each?.options ?? [];
        const takesAll = pattern && ('inner' in pattern ? pattern.inner : pattern).kind === 'any';
        return takesAll && option?.guards.length === 0 ? this.length(option.value) * this.length(second) : NaN;
      }
      default:
        return NaN;
    }
  }
}

export function writtenLength(list: Term): number | undefined {
  const length = new Measure().length(list);
  return Number.isSafeInteger(length) ? length : undefined;
}
