// Orders and tidies the graph of blocks.
import type { Block } from '../lower/ir.js';

/** The blocks that can be reached, each before its successors except where a loop goes back. */
export function inOrder(entry: Block): Block[] {
  const order: Block[] = [];
  const seen = new Set([entry]);
  const path = [{ block: entry, left: [...entry.exit.targets] }];
  for (let top; (top = path.at(-1));) {
    const block = top.left.pop();
    if (!block) {
      order.push(top.block);
      path.pop();
    } else if (!seen.has(block)) {
      seen.add(block);
      path.push({ block, left: [...block.exit.targets] });
    }
  }
  return order.reverse();
}

/** Leads each exit past blocks that do nothing, and drops the tests that then decide nothing. */
export function shorten(entry: Block): void {
  const order = inOrder(entry);
  const position = new Map(order.map((block, index) => [block, index]));
  // From the end, so that one step suffices for each exit that goes forward.
  for (const block of order.reverse()) {
    const { exit } = block;
    const targets: Block[] = exit.targets;
    targets.forEach((target, index) => {
      const isEmpty = target.instructions.length === 0 && target.exit.kind === 'jump';
      if (isEmpty && (position.get(target) ?? 0) > (position.get(block) ?? 0))
        targets[index] = target.exit.targets[0] ?? target;
    });
    const [only] = targets;
    if (only && targets.every((target) => target === only)) block.exit = { kind: 'jump', targets: [only], at: exit.at };
  }
}
