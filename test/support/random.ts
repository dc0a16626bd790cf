// Seeded random numbers, so that a failing case can be run again.

export function random(seed: number) {
  let state = seed >>> 0;

  /** In [0, 1): a Weyl sequence through an integer mixer. */
  function next() {
    state = (state + 0x9e3779b9) >>> 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return ((bits ^ (bits >>> 15)) >>> 0) / 2 ** 32;
  }
  /** Both ends included. */
  const int = (low: number, high: number) => low + Math.floor(next() * (high - low + 1));

  return {
    next,
    int,
    chance: (probability: number) => next() < probability,
    pick: <Item>(items: readonly Item[]) => items[int(0, items.length - 1)],
    shuffle: <Item>(items: readonly Item[]) =>
      items
        .map((item) => ({ item, key: next() }))
        .sort((a, b) => a.key - b.key)
        .map(({ item }) => item),
  };
}
