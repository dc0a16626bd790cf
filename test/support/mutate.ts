// Damages text in the ways that half-finished edits and bad merges do.
import type { random } from './random.js';

export function mutate(rng: ReturnType<typeof random>, original: Buffer, words: string[]) {
  let bytes = original;
  for (let edits = rng.int(1, 4); edits > 0; edits--) {
    const from = rng.int(0, bytes.length);
    const to = Math.min(bytes.length, from + rng.int(0, 30));
    const elsewhere = rng.int(0, bytes.length);
    const replacement = rng.pick([
      () => Buffer.alloc(0),
      () => Buffer.from(` ${rng.pick(words)} `),
      () => Buffer.from(rng.pick(words).repeat(rng.int(2, 300))),
      () => Buffer.from([rng.int(0, 255)]),
      () => bytes.subarray(elsewhere, elsewhere + rng.int(1, 80)),
    ])();
    bytes = Buffer.concat([
      bytes.subarray(0, from),
      replacement,
      rng.chance(0.05) ? Buffer.alloc(0) : bytes.subarray(to),
    ]);
  }
  return bytes;
}
