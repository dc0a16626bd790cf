// Two's complement fixed-point numbers, held as the integers that their bits spell.

export interface Format {
  wordLength: number;
  /** A word `n` stands for `n / 2 ** fractionalBits`. */
  fractionalBits: number;
}

export interface Quantisation {
  /** `truncate` rounds down. `round` takes the nearest, and the upper one of two. */
  rounding: 'truncate' | 'round';
  overflow: 'wrap' | 'saturate';
}

/** Brings an exact value with `fractionalBits` into a format. */
export function quantise(value: bigint, fractionalBits: number, to: Format, how: Quantisation): bigint {
  const dropped = BigInt(fractionalBits - to.fractionalBits);
  const half = how.rounding === 'round' && dropped > 0n ? 1n << (dropped - 1n) : 0n;
  const scaled = (value + half) >> dropped;
  if (how.overflow === 'wrap') return BigInt.asIntN(to.wordLength, scaled);
  const limit = 1n << BigInt(to.wordLength - 1);
  return scaled >= limit ? limit - 1n : scaled < -limit ? -limit : scaled;
}

/** The nearest word, with halves rounded away from zero so that opposite constants stay opposite. */
export function toFixedPoint(value: number, fractionalBits: number): bigint {
  return BigInt(Math.sign(value) * Math.round(Math.abs(value) * 2 ** fractionalBits));
}

/** The length of the shortest signed word that holds a value. */
export function bitsFor(value: bigint): number {
  const magnitude = value < 0n ? ~value : value;
  return magnitude === 0n ? 1 : magnitude.toString(2).length + 1;
}
