// Orders the bindings of a block for inference: those that need each other together, after all else that they need.
import { known } from '../errors.js';
import type { Binding, Block } from '../resolve/terms.js';

/** Tarjan's strongly connected components, with a stack of its own since chains of definitions can be long. */
export function groupsOf(block: Block): Binding[][] {
  const groups: Binding[][] = [];
  const order = new Map<Binding, number>();
  const open: Binding[] = [];
  const visit = (binding: Binding) => {
    const position = open.push(binding) - 1;
    order.set(binding, position);
    // A signature tells all that a user of the binding needs to know.
    const needs = [...binding.uses].filter((used) => used.block === block && !used.signature);
    return { position, lowest: position, needs };
  };

  for (const root of block.bindings) {
    const path = order.has(root) ? [] : [visit(root)];
    for (let top; (top = path.at(-1));) {
      const next = top.needs.pop();
      if (next && !order.has(next)) path.push(visit(next));
      else if (next) top.lowest = Math.min(top.lowest, known(order.get(next)));
      else {
        path.pop();
        const parent = path.at(-1);
        if (parent) parent.lowest = Math.min(parent.lowest, top.lowest);
        if (top.lowest < top.position) continue;
        const group = open.splice(top.position);
        for (const member of group) order.set(member, Infinity);
        groups.push(group);
      }
    }
  }
  return groups;
}
