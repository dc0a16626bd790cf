import { testbench } from '../support/designs.js';
import type { Result } from '../support/index.js';

/** A file for each testbench: its statements, and maybe the rest of it. */
export function benches(designs: Record<string, string | [string, Parameters<typeof testbench>[1]]>) {
  return Object.fromEntries(
    Object.entries(designs).map(([name, design]) => {
      const [statements, rest] = typeof design === 'string' ? [design] : design;
      return [`${name}.vhd`, testbench(statements, { name, ...rest })];
    }),
  );
}

export const forever = 'report "alive"; loop wait for 1 ns; end loop;';

/** Blocks without using the processor, until someone writes to the pipe `gate`. */
export const waitsAtGate: Parameters<typeof benches>[0][string] = [
  'report "alive"; file_open(f, "gate", read_mode);',
  { context: 'use std.textio.all;', declarations: 'file f : text;' },
];

export const clocked = { declarations: 'signal clk : bit;', body: 'clk <= not clk after 5 ns;' };

/** Prints a line as OSVVM and VUnit do, with no report. */
export const print = (text: string) => `std.textio.write(std.textio.output, "${text}" & LF);`;

export const testsOf = ({ events }: Pick<Result, 'events'>) => events.filter(({ type }) => type === 'test');

/** By name, without the library `work`. */
export const results = (run: Pick<Result, 'events'>) =>
  Object.fromEntries(testsOf(run).map((event) => [event.name.replace(/^work\./, ''), event]));

export const statuses = (run: Pick<Result, 'events'>) =>
  Object.fromEntries(Object.entries(results(run)).map(([name, { status }]) => [name, status]));

export const names = (run: Pick<Result, 'events'>) => Object.keys(results(run)).sort();
