// Divides the graph into states. A state is all that happens in one clock cycle: a part of the graph with one way in
// and no cycle. One starts at each loop, and wherever paths from different states meet.
import type { Block, Cell } from '../lower/ir.js';
import { inOrder, shorten } from './graph.js';
import { removeDeadCode } from './liveness.js';
import { structure, type Step } from './structure.js';

export interface State {
  head: Block;
  steps: Step[];
}

/** The first state is that of `entry`. */
export function schedule(entry: Block, outputs: readonly Cell[]): State[] {
  shorten(entry);
  removeDeadCode(entry, outputs);
  shorten(entry);

  const order = inOrder(entry);
  const heads = new Set([entry]);
  const passed = new Set<Block>();
  for (const block of order) {
    passed.add(block);
    for (const target of block.exit.targets) if (passed.has(target)) heads.add(target);
  }

  const regions = new Map<Block, Block[]>();
  const owners = new Map<Block, Block>();
  for (const block of order) {
    const owner = heads.has(block) ? block : (owners.get(block) ?? block);
    if (owner === block) regions.set(block, []);
    regions.get(owner)?.push(block);
    for (const target of block.exit.targets) {
      if ((owners.get(target) ?? owner) !== owner) heads.add(target);
      owners.set(target, owner);
    }
  }
  return [...regions].map(([head, blocks]) => ({ head, steps: structure(blocks, heads) }));
}
