// Sees through `x >> 4 & 3`, which is how C says what VHDL says with a slice.
import type { Value } from '../lower/ir.js';

export interface Bits {
  /** A variable, which can be sliced. */
  of: Value;
  high: number;
  low: number;
  /** How far above bit 0 they are in the result. */
  shift: number;
}

/** The bits that a mask leaves, if they are one run. A mask with a name says more as it is. */
export function maskedBits(node: Value): Bits | undefined {
  if (node.kind !== 'binary' || node.operator !== '&' || node.right.kind !== 'constant' || node.right.name)
    return undefined;
  const [, ones, zeros = ''] = /^(1+)(0*)$/.exec(BigInt.asUintN(node.type.bits, node.right.low).toString(2)) ?? [];
  const { left } = node;
  const isShifted = left.kind === 'binary' && left.operator === '>>' && left.right.kind === 'constant';
  const [of, skipped] = isShifted ? [left.left, Number(left.right.low)] : [left, 0];
  if (!ones || of.kind !== 'read') return undefined;
  const low = skipped + zeros.length;
  const high = low + ones.length - 1;
  return high < of.type.bits ? { of, high, low, shift: zeros.length } : undefined;
}
