// Storage in inferred RAM.
import * as vhdl from 'hdlx/emit';
import type { Expression, Ram } from 'hdlx/emit';
import type { StorageOptions } from '../allocate.js';
import { resolvePorts } from '../library/conflicts.js';
import { at, got, groupBy, mod, range } from '../library/lists.js';
import type { Memory, MemoryAllocation } from '../library/memories.js';
import type { MemoryVariable } from '../library/process.js';
import { Addresses, type Place } from './addresses.js';
import { Counter, isExpression, select, type Need } from './cycles.js';
import { wordType, zeros, type Design } from './design.js';
import { planPipeline } from './pipeline.js';
import { inputPort, type Delivery } from './ports.js';

/** One address of a RAM, and what goes through it. */
interface RamPort {
  accesses: Map<number, Place>;
  writes: { cycle: number; from: number }[];
  reads: { time: number; to: number }[];
}

/** Builds the memories, and tells what each output shows when. */
export function buildMemories(design: Design, { memories, direct }: MemoryAllocation, options: StorageOptions) {
  const { period } = direct;
  const { addressPipelineDepth, addressMuxSize = 4, inputRegisters, outputRegisters } = options;
  const pipeline = addressPipelineDepth ? planPipeline(period, addressPipelineDepth, addressMuxSize) : undefined;
  const counter = new Counter(design, period, pipeline?.lead);
  const word = wordType(options.wordLength);
  const [inputDelay, outputDelay] = [inputRegisters ? 1 : 0, outputRegisters ? 1 : 0];

  const delayed = new Map<string, string>();
  function delay(signal: string, cycles: number): string {
    if (cycles === 0) return signal;
    if (!delayed.has(signal)) delayed.set(signal, design.signal(`${signal}_held`, word, zeros));
    return delay(got(delayed, signal), cycles - 1);
  }

  const deliveries: Delivery[] = direct.processes.flatMap(({ startTime, writePort, reads }) => {
    const value = delay(inputPort(writePort), inputDelay + outputDelay);
    return reads.map(({ port }) => ({ port, value, cycle: (startTime + inputDelay + outputDelay) % period }));
  });

  memories.forEach((memory, index) => {
    const name = `memory_${index}`;
    const addresses = new Addresses(design, counter, pipeline, name, memory);
    const ports = portsOf(memory, options, inputDelay);
    const writes: Ram['writes'][number][] = [];
    const reads: Ram['reads'][number][] = [];
    ports.forEach((port, number) => {
      const prefix = ports.length > 1 ? `${name}_port_${number}` : name;
      const address = addresses.generate(`${prefix}_address`, port.accesses);
      if (port.writes.length > 0) {
        const needs = port.writes.map(({ cycle, from }) => ({ cycle, value: delay(inputPort(from), inputDelay) }));
        const data = select(counter.cycle, needs);
        const source = isExpression(data) ? data : design.wire(`${prefix}_in`, word, data);
        writes.push({ address, data: source, when: writeCondition(design, counter, `${prefix}_write`, needs) });
      }
      if (port.reads.length === 0) return;
      const value = design.signal(`${prefix}_out`, word, outputRegisters ? zeros : undefined);
      reads.push({ address, target: value, asynchronous: !outputRegisters });
      for (const { time, to } of port.reads) deliveries.push({ port: to, value, cycle: (time + outputDelay) % period });
    });

    const ram = vhdl.ram(design.scope, {
      name,
      words: memory.cells,
      word,
      initial: vhdl.others(zeros),
      clock: 'clk',
      enable: vhdl.isHigh('en'),
      writes,
      reads,
      vivadoStyle: options.vivadoRamStyle,
      quartusStyle: options.quartusRamStyle,
    });
    design.declarations.push(...ram.declarations);
    design.body.push(...ram.body);
  });

  const holds = [...delayed].map(([signal, held]) => vhdl.assign(held, signal));
  if (holds.length > 0) design.onEdge('input_registers', holds);
  return { counter, deliveries };
}

function writeCondition(design: Design, counter: Counter, wish: string, writes: Need[]): Expression | undefined {
  if (writes.length === counter.period) return undefined;
  const high = writes.map(({ cycle }) => ({ cycle, value: vhdl.character('1') }));
  return vhdl.isHigh(design.wire(wish, 'std_logic', select(counter.cycle, high, vhdl.character('0'))));
}

/** In each cycle, writes take the ports from the first up and reads from the last down, so they never meet. */
function portsOf(memory: Memory, options: StorageOptions, delay: number): RamPort[] {
  const { period, processes } = memory.variables;
  const { totalPorts } = resolvePorts(options);
  const ports = range(totalPorts).map((): RamPort => ({ accesses: new Map(), writes: [], reads: [] }));

  function take(order: RamPort[], variable: MemoryVariable, time: number): RamPort {
    const { ring, offset } = got(memory.places, variable);
    const { size, step } = at(memory.rings, ring);
    const free = order.findIndex(({ accesses }) => !accesses.has(time % period));
    const port = at(order, free);
    // By a later period, the ring has turned.
    port.accesses.set(time % period, { ring, offset: mod(offset - step * Math.floor(time / period), size) });
    return port;
  }
  const reversed = ports.toReversed();
  for (const variable of processes) {
    const start = variable.startTime + delay;
    take(ports, variable, start).writes.push({ cycle: start % period, from: variable.writePort });
    for (const [lifetime, reads] of groupBy(variable.reads, (read) => read.lifetime)) {
      const time = start + lifetime;
      take(reversed, variable, time).reads.push(...reads.map(({ port }) => ({ time, to: port })));
    }
  }
  return shareAddresses(ports.filter((port) => port.accesses.size > 0));
}

/** A port that only reads joins one that only writes if they never want different addresses, as in a transposer. */
function shareAddresses(ports: RamPort[]): RamPort[] {
  const agree = (a: RamPort, b: RamPort) =>
    [...a.accesses].every(([cycle, place]) => {
      const { ring, offset } = b.accesses.get(cycle) ?? place;
      return ring === place.ring && offset === place.offset;
    });
  return ports.filter((reader) => {
    const writer = reader.writes.length === 0 && ports.find((port) => port.reads.length === 0 && agree(reader, port));
    if (!writer) return true;
    writer.reads = reader.reads;
    for (const [cycle, place] of reader.accesses) writer.accesses.set(cycle, place);
    return false;
  });
}
