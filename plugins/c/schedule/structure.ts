// Turns the blocks of one state back into nested statements, each block once. Where `break`, `return` or a `case`
// that falls through makes that impossible, a flag says whether a block is to run.
import type { Block, Instruction, Test, Value } from '../lower/ir.js';
import type { Position } from '../refusal.js';
import { withSafeWrites } from './indexed-writes.js';

/** Stands for the code that a flag lets run. */
export type Flag = Pick<Block, 'name'>;

export type Step =
  | Instruction
  | ({ at: Position } & (
      | { kind: 'if'; test: Test; yes: Step[]; no: Step[] }
      | { kind: 'case'; subject: Value; arms: { labels: Value[]; steps: Step[] }[]; otherwise: Step[] }
      | { kind: 'flag'; block: Flag; isRaised: boolean }
      | { kind: 'flagged'; block: Flag; steps: Step[] }
      /** To another state, in the next cycle. */
      | { kind: 'go'; head: Block }
      | { kind: 'finish'; value: Value | undefined }
    ));

interface Node {
  block: Block;
  position: number;
  /** How many blocks lead here. */
  entries: number;
  /** The last block on every path to this one, and the first on every path from it. */
  dominator?: Node;
  follower?: Node;
  dominated: Node[];
  hasFlag: boolean;
}

/** Below this depth, as in an unrolled loop with a `break`, blocks follow one another instead. */
const deepest = 20;
/** An `elsif` is not indented, but a chain of them must still end. */
const elsifDepth = 0.05;

/** `blocks` are in order, the head of the state first. */
export function structure(blocks: readonly Block[], heads: ReadonlySet<Block>): Step[] {
  const nodes = new Map(
    blocks.map((block, position): [Block, Node] => [
      block,
      { block, position, entries: 0, dominated: [], hasFlag: false },
    ]),
  );
  const nodeOf = (block: Block) => (heads.has(block) ? undefined : nodes.get(block));
  relate([...nodes.values()], nodeOf);
  const flags: Step[] = [];

  function flag(node: Node): void {
    node.hasFlag = true;
    flags.push({ kind: 'flag', block: node.block, isRaised: false, at: node.block.exit.at });
  }

  /** The steps for going to a block. Nothing is needed to reach one that follows anyway. */
  function edge(target: Block, at: Position, depth: number): Step[] {
    const node = nodeOf(target);
    if (!node) return target === blocks[0] ? [] : [{ kind: 'go', head: target, at }];
    if (node.hasFlag) return [{ kind: 'flag', block: target, isRaised: true, at }];
    return node.entries === 1 ? tree(node, depth) : [];
  }

  function exit({ exit: way }: Block, depth: number): Step[] {
    const { at } = way;
    if (way.kind === 'finish') return [{ kind: 'finish', value: way.value, at }];
    if (way.kind === 'jump') return edge(way.targets[0], at, depth);
    if (way.kind === 'branch') {
      const [yes, no] = way.targets;
      const isElsif = no.instructions.length === 0 && no.exit.kind === 'branch';
      return [
        {
          kind: 'if',
          test: way.test,
          yes: edge(yes, at, depth + 1),
          no: edge(no, at, depth + (isElsif ? elsifDepth : 1)),
          at,
        },
      ];
    }
    const otherwise = way.targets.at(-1);
    const labels = new Map<Block, Value[]>();
    way.labels.forEach((label, index) => {
      const target = way.targets[index];
      if (target && target !== otherwise) labels.set(target, [...(labels.get(target) ?? []), label]);
    });
    const arms = [...labels].map(([target, values]) => ({ labels: values, steps: edge(target, at, depth + 1) }));
    return [
      { kind: 'case', subject: way.subject, arms, otherwise: otherwise ? edge(otherwise, at, depth + 1) : [], at },
    ];
  }

  const flagged = ({ block }: Node, steps: Step[]): Step => ({ kind: 'flagged', block, steps, at: block.exit.at });

  /** A block and all that it dominates. */
  function tree(root: Node, depth: number): Step[] {
    if (depth > deepest) return sequence(root);
    const steps: Step[][] = [];
    for (let node: Node | undefined = root; node;) {
      const { block, dominated, follower }: Node = node;
      const next: Node | undefined = follower?.dominator === node ? follower : undefined;
      const joins = dominated.filter((each) => each.entries > 1 && each !== next);
      joins.forEach(flag);
      steps.push(block.instructions);
      if (!next || next.entries > 1) steps.push(exit(block, depth));
      steps.push(joins.map((join) => flagged(join, tree(join, depth + 1))));
      node = next;
    }
    return steps.flat();
  }

  function sequence(root: Node): Step[] {
    const below = [...root.dominated];
    for (const node of below) for (const each of node.dominated) below.push(each);
    below.sort((a, b) => a.position - b.position).forEach(flag);
    const own = ({ block }: Node) => [...block.instructions, ...exit(block, 0)];
    return [...own(root), ...below.map((node) => flagged(node, own(node)))];
  }

  const [head] = nodes.values();
  const steps = withSafeWrites(head ? tree(head, 0) : [], flags);
  return [...flags, ...steps];
}

/** Finds each node's dominator and follower. One pass each way suffices, since a state has no cycle. */
function relate(nodes: Node[], nodeOf: (block: Block) => Node | undefined): void {
  const successors = ({ block }: Node) => [...new Set<Block>(block.exit.targets)].map(nodeOf);
  for (const node of nodes) {
    node.dominator?.dominated.push(node);
    for (const next of successors(node)) {
      if (!next) continue;
      let [a, b]: (Node | undefined)[] = [next.dominator ?? node, node];
      while (a && b && a !== b) [a, b] = a.position > b.position ? [a.dominator, b] : [a, b.dominator];
      next.dominator = a;
      next.entries++;
    }
  }
  for (const node of nodes.toReversed()) {
    const [first, ...others] = successors(node);
    node.follower = others.reduce((a, b) => {
      while (a && b && a !== b) [a, b] = a.position < b.position ? [a.follower, b] : [a, b.follower];
      return b && a;
    }, first);
  }
}
