// From a schedule to hardware: which unit does each operation, and what must be stored between them.
import { ProcessCollection } from './collection.js';
import type { GraphNode } from './graph.js';
import { append, got, largest } from './lists.js';
import { memoryVariable, operatorProcess, type MemoryVariable, type Read } from './process.js';
import type { Schedule } from './schedule.js';
import { unitTypeOf, type UnitType } from './timing.js';

export interface ProcessingElement {
  /** Such as `adder_0`. */
  name: string;
  type: UnitType;
  operations: GraphNode[];
}

/** An input, an output or a processing element. */
export type Terminal = GraphNode | ProcessingElement;

export interface Datapath {
  elements: ProcessingElement[];
  /** Every value on its way from one terminal to another. */
  variables: ProcessCollection<MemoryVariable>;
  /** What drives each write port of `variables`. */
  writers: Terminal[];
  /** What each read port drives. */
  readers: { terminal: Terminal; operand: number }[];
  /** The longest word of any node. */
  wordLength: number;
}

export async function allocateDatapath({ graph, period, latencies, startTimes }: Schedule): Promise<Datapath> {
  const nodes = new Map(graph.nodes.map((node) => [node.name, node]));
  const operations = graph.nodes.flatMap((node) => {
    const type = unitTypeOf(node);
    const sources = node.operands.map((operand, index) => `${index} ${operand.node.name}`);
    return type ? operatorProcess({ name: node.name, type, startTime: got(startTimes, node), sources }) : [];
  });
  const byType = new ProcessCollection(operations, period, { cyclic: true }).splitOnType();
  const elements: ProcessingElement[] = [];
  for (const [type, noun] of [['multiply', 'multiplier'] as const, ['add', 'adder'] as const]) {
    const split = await byType.get(type)?.splitOnExecutionTime({ strategy: 'left-edge-min-pe-to-mem' });
    split?.collections.forEach(({ processes }, index) => {
      elements.push({ name: `${noun}_${index}`, type, operations: processes.map(({ name }) => got(nodes, name)) });
    });
  }

  const terminals = new Map<GraphNode, Terminal>(graph.nodes.map((node) => [node, node]));
  for (const element of elements) for (const node of element.operations) terminals.set(node, element);
  const finishOf = (node: GraphNode) => {
    const type = unitTypeOf(node);
    return got(startTimes, node) + (type ? latencies[type] : 0);
  };

  const readers: Datapath['readers'] = [];
  const reads = new Map<GraphNode, Read[]>();
  for (const user of graph.nodes) {
    const terminal = got(terminals, user);
    user.operands.forEach(({ node, delays }, operand) => {
      let port = readers.findIndex((reader) => reader.terminal === terminal && reader.operand === operand);
      if (port < 0) port = readers.push({ terminal, operand }) - 1;
      append(reads, node, { port, lifetime: got(startTimes, user) + delays * period - finishOf(node) });
    });
  }

  const stored = graph.nodes.filter((node) => reads.has(node));
  const writers = [...new Set(stored.map((node) => got(terminals, node)))];
  const variables = stored.map((node) =>
    memoryVariable({
      name: node.name,
      writeTime: finishOf(node) % period,
      writePort: writers.indexOf(got(terminals, node)),
      reads: got(reads, node),
    }),
  );
  return {
    elements,
    variables: new ProcessCollection(variables, period, { cyclic: true }),
    writers,
    readers,
    wordLength: largest(graph.nodes.map((node) => node.wordLength)),
  };
}
