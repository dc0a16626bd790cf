// C types as the tests describe them, and their layout in a port as docs/c.md states it.

export const integer = (spelling, bits) => ({ spelling, bits });
export const arrayOf = (element, length) => ({ element, length });
export const int = integer('int', 32);
export const long = integer('long', 64);

export function declare(type, name) {
  return type.element ? declare(type.element, `${name}[${type.length}]`) : `${type.spelling} ${name}`;
}

/** The integers of an object, from the lowest bits of its port up. */
export function leaves(type, text) {
  if (type.fields) return type.fields.flatMap((field) => leaves(field.type, `${text}.${field.name}`));
  if (!type.element) return [{ text, type }];
  return Array.from({ length: type.length }, (_, index) => leaves(type.element, `${text}[${index}]`)).flat();
}

export const widthOf = (type) => leaves(type, '').reduce((sum, leaf) => sum + leaf.type.bits, 0);

/** Bits that are often small, or at the edge of some type. */
export function randomBits(rng, { bits, spelling }) {
  if (spelling === 'bool') return BigInt(rng.int(0, 1));
  const any = () => (BigInt(rng.int(0, 2 ** 32 - 1)) << 32n) | BigInt(rng.int(0, 2 ** 32 - 1));
  const edge = () => (1n << BigInt(rng.pick([7, 8, 15, 16, 31, 32, 63, bits - 1]))) - BigInt(rng.int(0, 1));
  return BigInt.asUintN(bits, rng.pick([any, any, edge, () => BigInt(rng.int(-3, 9))])());
}

export const randomValues = (rng, type) => leaves(type, '').map((leaf) => randomBits(rng, leaf.type));
