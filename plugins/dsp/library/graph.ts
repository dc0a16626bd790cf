// A signal-flow graph: checked, with its delays folded into the edges, and evaluated bit for bit.
import { DspError } from './errors.js';
import { quantise, toFixedPoint, type Format, type Quantisation } from './fixed-point.js';
import { at, count, got, largest, range } from './lists.js';

export type NodeType = 'input' | 'output' | 'add' | 'subtract' | 'multiply' | 'constantMultiply' | 'delay';

export interface NodeDescription extends Partial<Format> {
  type: NodeType;
  /** The names of the nodes that feed it. */
  inputs?: readonly string[];
  /** The constant of a `constantMultiply`. */
  value?: number;
  /** The cycle in which it takes the operands of sample 0. */
  startTime?: number;
}

export interface GraphDescription extends Partial<Quantisation> {
  /** With `fractionalBits`, the format of each node that has none of its own. */
  wordLength: number;
  fractionalBits?: number;
  /** The precision to which constants are rounded. By default, `wordLength - 1`. */
  coefficientFractionalBits?: number;
  nodes: Readonly<Record<string, NodeDescription>>;
}

/** The value of `node`, `delays` samples ago. Before sample 0, every value is 0. */
export interface Operand {
  node: GraphNode;
  delays: number;
}

export interface GraphNode extends Format {
  name: string;
  type: Exclude<NodeType, 'delay'>;
  operands: Operand[];
  /** Of a `constantMultiply`, with the graph's `coefficientFractionalBits`. */
  coefficient?: bigint;
  startTime?: number;
}

export interface SignalFlowGraph extends Quantisation {
  /** Each after those whose present value it needs. */
  nodes: GraphNode[];
  /** In the order of the description. */
  inputs: GraphNode[];
  outputs: GraphNode[];
  coefficientFractionalBits: number;
}

const arity = { input: 0, output: 1, delay: 1, constantMultiply: 1, add: 2, subtract: 2, multiply: 2 };

export function signalFlowGraph(description: GraphDescription): SignalFlowGraph {
  const {
    rounding = 'truncate',
    overflow = 'wrap',
    coefficientFractionalBits = description.wordLength - 1,
  } = description;
  const described = new Map(Object.entries(description.nodes));
  const nodes = new Map<string, GraphNode>();
  for (const [name, node] of described) {
    checkInputs(name, node, described);
    const { type, value, startTime } = node;
    if (type === 'delay') continue;
    const { wordLength = description.wordLength, fractionalBits = description.fractionalBits ?? 0 } = node;
    const coefficient = value === undefined ? undefined : toFixedPoint(value, coefficientFractionalBits);
    nodes.set(name, { name, type, wordLength, fractionalBits, operands: [], coefficient, startTime });
  }

  function operandFrom(first: string): Operand {
    const passed = new Set<string>();
    for (let name = first; ; name = at(got(described, name).inputs ?? [], 0)) {
      const node = nodes.get(name);
      if (node) return { node, delays: passed.size };
      if (passed.has(name)) {
        const loop = [...passed].slice([...passed].indexOf(name));
        throw new DspError(`nothing feeds this loop of delays: ${shownLoop(loop.reverse())}`, {
          field: ['nodes', name, 'inputs'],
        });
      }
      passed.add(name);
    }
  }
  for (const node of nodes.values()) node.operands = (got(described, node.name).inputs ?? []).map(operandFrom);

  const all = [...nodes.values()];
  const [inputs, outputs] = [all.filter((n) => n.type === 'input'), all.filter((n) => n.type === 'output')];
  const sorted = inOrderOfUse(all);
  for (const [type, found] of Object.entries({ input: inputs, output: outputs })) {
    if (found.length === 0) throw new DspError(`the graph has no node of type "${type}"`, { field: ['nodes'] });
  }
  return { nodes: sorted, inputs, outputs, rounding, overflow, coefficientFractionalBits };
}

function checkInputs(name: string, node: NodeDescription, all: ReadonlyMap<string, NodeDescription>): void {
  const { type, inputs = [] } = node;
  const field = ['nodes', name, 'inputs'];
  if (!Object.hasOwn(arity, type)) throw new DspError(`there is no type "${type}"`, { field: ['nodes', name, 'type'] });
  if (inputs.length !== arity[type]) {
    throw new DspError(`"${type}" takes ${count(arity[type], 'input')}, not ${inputs.length}`, { field });
  }
  if ((type === 'constantMultiply') !== Number.isFinite(node.value)) {
    throw new DspError('a "constantMultiply", and nothing else, has a value', { field: ['nodes', name, 'value'] });
  }
  inputs.forEach((input, index) => {
    const source = all.get(input);
    if (!source) throw new DspError(`there is no node "${input}"`, { field: [...field, index] });
    if (source.type !== 'output') return;
    throw new DspError(`${input} is an output, which feeds nothing`, {
      field: [...field, index],
      hint: `take what feeds it: "${source.inputs?.[0]}"`,
    });
  });
}

export function shownLoop(names: readonly string[]): string {
  const shown = names.length > 12 ? [...names.slice(0, 6), '...', ...names.slice(-5)] : names;
  return [...shown, names[0]].join(' -> ');
}

function inOrderOfUse(nodes: readonly GraphNode[]): GraphNode[] {
  const sorted = new Set<GraphNode>();
  for (const root of nodes) {
    const path = [root];
    for (let node = path.at(-1); node; node = path.at(-1)) {
      const needed = node.operands.find((operand) => operand.delays === 0 && !sorted.has(operand.node))?.node;
      if (!needed) {
        sorted.add(node);
        path.pop();
      } else if (path.includes(needed)) {
        const loop = [needed, ...path.slice(path.indexOf(needed) + 1).reverse()].map(({ name }) => name);
        throw new DspError(`this loop has no delay: ${shownLoop(loop)}`, {
          field: ['nodes', needed.name, 'inputs'],
          hint: 'put a node of type "delay" in it',
        });
      } else path.push(needed);
    }
  }
  return [...sorted];
}

/** The fractional bits of a node's result before it is quantised. */
export function exactFractionalBits(graph: SignalFlowGraph, { type, operands }: GraphNode): number {
  const [a = 0, b = 0] = operands.map((operand) => operand.node.fractionalBits);
  if (type === 'constantMultiply') return a + graph.coefficientFractionalBits;
  return type === 'multiply' ? a + b : Math.max(a, b);
}

/** The words of each output, for the words of each input. Each node computes exactly, then quantises to its format. */
export function evaluate(
  graph: SignalFlowGraph,
  inputs: Readonly<Record<string, readonly (bigint | number)[]>>,
): Record<string, bigint[]> {
  const given = new Map(Object.entries(inputs));
  const samples = largest([...given.values()].map((words) => words.length));
  const short = graph.inputs.find(({ name }) => given.get(name)?.length !== samples);
  if (short) throw new DspError(`the input ${short.name} needs ${count(samples, 'sample')}`);
  const history = new Map(graph.nodes.map((node) => [node, [] as bigint[]]));

  function valueOf(node: GraphNode, sample: number): bigint {
    if (node.type === 'input') return BigInt.asIntN(node.wordLength, BigInt(at(got(given, node.name), sample)));
    const bits = exactFractionalBits(graph, node);
    const [a = 0n, b = node.coefficient ?? 0n] = node.operands.map((operand) => {
      const word = got(history, operand.node)[sample - operand.delays] ?? 0n;
      const aligned = node.type === 'add' || node.type === 'subtract';
      return aligned ? word << BigInt(bits - operand.node.fractionalBits) : word;
    });
    const exact = { add: a + b, subtract: a - b, multiply: a * b, constantMultiply: a * b, output: a }[node.type];
    return quantise(exact, bits, node, graph);
  }
  for (const sample of range(samples)) for (const node of graph.nodes) got(history, node).push(valueOf(node, sample));
  return Object.fromEntries(graph.outputs.map((node) => [node.name, got(history, node)]));
}
