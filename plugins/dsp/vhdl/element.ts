// A processing element: one adder or multiplier, which serves a different operation in each cycle of the period.
import * as vhdl from 'hdlx/emit';
import type { Expression, Port } from 'hdlx/emit';
import type { ProcessingElement } from '../library/datapath.js';
import { bitsFor } from '../library/fixed-point.js';
import { exactFractionalBits, type GraphNode } from '../library/graph.js';
import { at, count, got, largest, range } from '../library/lists.js';
import type { Schedule } from '../library/schedule.js';
import { quantised, resized } from './arithmetic.js';
import { select } from './cycles.js';
import { Design, upTo, wordType, zeros } from './design.js';

export const operandPorts = ['a', 'b'];

export interface ElementContext {
  schedule: Schedule;
  wordLength: number;
  /** The name of the package of `arithmeticPackage`. */
  arithmetic: string;
}

/** The low bits that are zero in every constant, and so need no room in the multiplier. */
function spareBits(operations: readonly GraphNode[]): number {
  const all = operations.reduce((bits, { coefficient = 0n }) => bits | coefficient, 0n);
  return all === 0n ? 0 : (all & -all).toString(2).length - 1;
}

export function elementUnits(name: string, element: ProcessingElement, context: ElementContext, line: number) {
  const { schedule, wordLength, arithmetic } = context;
  const { graph, period } = schedule;
  const { operations, type } = element;
  const latency = schedule.latencies[type];
  const word = wordType(wordLength);
  const operands = operandPorts.slice(0, largest(operations.map((node) => node.operands.length)));
  const ports: Port[] = [
    ...['clk', 'en'].map((port): Port => ({ name: port, mode: 'in', type: 'std_logic' })),
    ...(operations.length > 1 ? [{ name: 'cycle', mode: 'in', type: upTo(period - 1) } as const] : []),
    ...operands.map((port): Port => ({ name: port, mode: 'in', type: word })),
    { name: 'result', mode: 'out', type: word },
  ];
  const design = new Design(name, ports);
  const cycleOf = (node: GraphNode, later = 0) => (got(schedule.startTimes, node) + later) % period;
  const byOperation = (valueOf: (node: GraphNode) => Expression, later = 0) =>
    select(
      () => 'cycle',
      operations.map((node) => ({ cycle: cycleOf(node, later), value: valueOf(node) })),
    );

  const spare = spareBits(operations);
  const constantOf = ({ coefficient = 0n }: GraphNode) => coefficient >> BigInt(spare);
  /** An adder first lines up the binary points. */
  const shiftOf = (node: GraphNode, index: number) =>
    type === 'add' ? exactFractionalBits(graph, node) - at(node.operands, index).node.fractionalBits : 0;
  const widthOf = (index: number) =>
    largest(
      operations.map((node) => {
        const operand = node.operands[index];
        return operand ? operand.node.wordLength + shiftOf(node, index) : Math.max(2, bitsFor(constantOf(node)));
      }),
    );
  const width = type === 'add' ? Math.max(widthOf(0), widthOf(1)) + 1 : widthOf(0) + widthOf(1);

  function operand(wish: string, index: number): string {
    const length = type === 'add' ? width : widthOf(index);
    const value = byOperation((node) => {
      if (index >= node.operands.length) return vhdl.numeric('signed', constantOf(node), length);
      const whole = vhdl.call('signed', at(operandPorts, index));
      const sized = length === wordLength ? whole : resized(whole, length);
      return shiftOf(node, index) > 0 ? vhdl.call('shift_left', sized, shiftOf(node, index)) : sized;
    });
    return design.wire(wish, vhdl.vector('signed', length), value, zeros);
  }
  const [left, right] = [operand('left', 0), operand('right', 1)];
  const exact = byOperation((node) =>
    vhdl.binary(type === 'multiply' ? '*' : node.type === 'add' ? '+' : '-', left, right),
  );

  const stages = design.signal(
    'stages',
    design.arrayType('stages', latency, vhdl.vector('signed', width)),
    vhdl.others(zeros),
  );
  const stage = (index: number) => vhdl.call(stages, index);
  design.onEdge(
    'pipeline',
    range(latency).map((index) => vhdl.assign(stage(index), index === 0 ? exact : stage(index - 1))),
  );
  const result = byOperation((node) => {
    const fractionalBits = exactFractionalBits(graph, node) - (node.coefficient === undefined ? 0 : spare);
    return quantised(arithmetic, stage(latency - 1), fractionalBits, node, wordLength);
  }, latency);
  design.body.push(vhdl.assign('result', result));

  const duties = operations
    .toSorted((a, b) => cycleOf(a) - cycleOf(b))
    .map((node) => `  cycle ${cycleOf(node)}: ${node.name}`);
  const comment = [`Gives each result ${count(latency, 'cycle')} after its operands.`, ...duties].join('\n');
  return { ports, units: design.units(line, comment) };
}
