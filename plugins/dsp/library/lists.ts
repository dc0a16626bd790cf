// Small helpers for lists and whole numbers.

/** The item at an index that the caller knows to be in range. */
export function at<Item>(items: ArrayLike<Item>, index: number): Item {
  const item = items[index];
  if (item === undefined) throw new RangeError(`no item ${index} among ${items.length}`);
  return item;
}

/** The value of a key that the caller knows to be there. */
export function got<Key, Value>(map: ReadonlyMap<Key, Value>, key: Key): Value {
  const value = map.get(key);
  if (value === undefined) throw new RangeError(`no entry for ${JSON.stringify(key)}`);
  return value;
}

export const range = (length: number): number[] => Array.from({ length }, (_, index) => index);

/** Never negative, unlike `%`. */
export const mod = (value: number, modulus: number): number => ((value % modulus) + modulus) % modulus;

export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

/** At least 0. Unlike `Math.max(...values)`, it takes a list of any length. */
export const largest = (values: readonly number[]): number => values.reduce((a, b) => Math.max(a, b), 0);

export const ascending = (values: Iterable<number>): number[] => [...new Set(values)].sort((a, b) => a - b);

export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) append(groups, keyOf(item), item);
  return groups;
}

export function append<Key, Item>(groups: Map<Key, Item[]>, key: Key, item: Item): void {
  const group = groups.get(key);
  if (group) group.push(item);
  else groups.set(key, [item]);
}

/** The first item whose scores are lowest. A later score only breaks ties. */
export function best<Item>(items: Iterable<Item>, scoresOf: (item: Item) => readonly number[]): Item | undefined {
  let leader: { item: Item; scores: readonly number[] } | undefined;
  for (const item of items) {
    const scores = scoresOf(item);
    const rival = leader?.scores;
    const differing = rival ? scores.findIndex((score, index) => score !== rival[index]) : -1;
    if (!rival || (differing >= 0 && at(scores, differing) < at(rival, differing))) leader = { item, scores };
  }
  return leader?.item;
}

export const count = (amount: number, noun: string, plural = `${noun}s`): string =>
  `${amount} ${amount === 1 ? noun : plural}`;
