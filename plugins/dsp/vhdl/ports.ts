// The ports of a storage entity.
import type { Port } from 'hdlx/emit';
import type { ProcessCollection } from '../library/collection.js';
import { ascending } from '../library/lists.js';
import type { MemoryVariable } from '../library/process.js';
import type { Need } from './cycles.js';
import { wordType } from './design.js';

export const inputPort = (port: number): string => `p_${port}_in`;
export const outputPort = (port: number): string => `p_${port}_out`;

/** What an output must show in one cycle. */
export interface Delivery extends Need {
  port: number;
}

export function portNumbers({ processes }: ProcessCollection<MemoryVariable>) {
  return {
    inputs: ascending(processes.map((variable) => variable.writePort)),
    outputs: ascending(processes.flatMap((variable) => variable.reads.map((read) => read.port))),
  };
}

export function dataPorts(variables: ProcessCollection<MemoryVariable>, wordLength: number): Port[] {
  const { inputs, outputs } = portNumbers(variables);
  const type = wordType(wordLength);
  return [
    ...inputs.map((port): Port => ({ name: inputPort(port), mode: 'in', type })),
    ...outputs.map((port): Port => ({ name: outputPort(port), mode: 'out', type })),
  ];
}
