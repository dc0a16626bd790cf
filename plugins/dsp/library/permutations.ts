// The variables that reorder a stream of one value a cycle.
import { ProcessCollection } from './collection.js';
import { checkWhole, DspError } from './errors.js';
import { largest, range } from './lists.js';
import { memoryVariable, type MemoryVariable } from './process.js';

/** Output `i` of each period is its input `order[i]`. The lifetimes are the shortest possible. */
export function permutation(order: readonly number[]): ProcessCollection<MemoryVariable> {
  const positions = new Map<number, number>();
  order.forEach((input, position) => {
    const field = ['permutation', position];
    const hint = `list each of 0 to ${order.length - 1} once`;
    if (!Number.isInteger(input) || input < 0 || input >= order.length) {
      throw new DspError(`there is no input ${input} in a period of ${order.length}`, { field, hint });
    }
    const earlier = positions.get(input);
    if (earlier !== undefined) {
      const related = [{ field: ['permutation', earlier], message: `input ${input} is first listed here` }];
      throw new DspError(`input ${input} is both output ${earlier} and output ${position}`, { field, hint, related });
    }
    positions.set(input, position);
  });
  const delay = largest(order.map((input, position) => input - position));
  const variables = [...positions]
    .sort(([a], [b]) => a - b)
    .map(([input, position]) =>
      memoryVariable({ name: `v${input}`, writeTime: input, reads: [{ port: 0, lifetime: position + delay - input }] }),
    );
  return new ProcessCollection(variables, order.length, { cyclic: true });
}

/** A matrix that arrives row by row and leaves column by column. */
export function transposer(rows: number, cols: number): ProcessCollection<MemoryVariable> {
  checkWhole(rows, 1, 'the number of rows');
  checkWhole(cols, 1, 'the number of columns');
  return permutation(range(rows * cols).map((position) => (position % rows) * cols + Math.floor(position / rows)));
}
