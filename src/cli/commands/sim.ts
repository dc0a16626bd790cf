import { Option, type Usage } from 'clipanion';
import { simulate, type SimulateOptions } from '../../api/simulate.js';
import { UsageError } from '../../errors.js';
import { HdlxCommand } from '../command.js';

function parseGeneric(text: string): [string, string] {
  const [, name, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (name === undefined || value === undefined) throw new UsageError(`-g takes NAME=VALUE, not "${text}"`);
  return [name, value];
}

export default class SimCommand extends HdlxCommand {
  static override paths = [['sim']];
  static override usage: Usage = {
    description: 'Build a top and simulate it',
    details: `
      A top is unit, library.unit or library.entity(architecture). Without one, hdlx takes the config's top,
      or else the only testbench. What follows -- goes to the simulator.`,
    examples: [
      ['Run the only testbench', '$0 sim --stop-time 1us'],
      ['Dump waves to a file', '$0 sim uart_tb --vcd uart.vcd'],
      ['Set a generic', '$0 sim fifo_tb -g depth=16'],
      ['Pass a flag to GHDL', '$0 sim uart_tb -- --disp-tree'],
    ],
  };

  stopTime = Option.String('--stop-time', { description: 'TIME: Stop at this simulated time, such as 1us or 2.5ms' });
  vcd = Option.String('--vcd', { tolerateBoolean: true, description: '[FILE]: Dump waves as VCD' });
  fst = Option.String('--fst', { tolerateBoolean: true, description: '[FILE]: Dump waves as FST, which is smaller' });
  ghw = Option.String('--ghw', {
    tolerateBoolean: true,
    description: '[FILE]: Dump waves as GHW, which has records and enumerations',
  });
  generics = Option.Array('-g,--generic', [], { description: 'NAME=VALUE: Set a generic of the top' });
  assertLevel = Option.String('--assert-level', {
    description: 'LEVEL: Fail at this severity: note, warning, error (default), failure or none',
  });
  top = Option.String({ name: 'top', required: false });

  protected override readonly passesArguments = true;

  protected get simulateOptions(): SimulateOptions {
    const { stopTime, vcd, fst, ghw, assertLevel, top } = this;
    const generics = Object.fromEntries(this.generics.map(parseGeneric));
    return { ...this.options, top, args: this.context.passed, sim: { stopTime, vcd, fst, ghw, assertLevel, generics } };
  }

  protected run() {
    return simulate({ ...this.simulateOptions, stdin: true });
  }
}
