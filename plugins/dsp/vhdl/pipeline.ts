// A table by cycle, cut into small ones with a tree of registered multiplexers behind them.
// It is read ahead of time and reset to what it would hold by then, so the data is not delayed.
import * as vhdl from 'hdlx/emit';
import type { Expression, Statement } from 'hdlx/emit';
import { at, largest, range } from '../library/lists.js';
import { filled, onlyValue, type Counter } from './cycles.js';
import { upTo, type Design, type Reset } from './design.js';

export interface Pipeline {
  /** Levels of multiplexers. */
  depth: number;
  muxSize: number;
  /** Entries in each small table. */
  leafSize: number;
  /** The small tables, each level and the address itself all have a register. */
  lead: number;
}

/** Levels for which the period is too short are left out. */
export function planPipeline(period: number, wishedDepth: number, muxSize: number): Pipeline {
  let depth = muxSize > 1 ? wishedDepth : 0;
  while (depth > 0 && 2 * muxSize ** depth > period) depth--;
  let leafSize = 2;
  while (leafSize * muxSize ** depth < period) leafSize *= 2;
  return { depth, muxSize, leafSize, lead: depth + 2 };
}

/** The item of `values` for the next cycle. */
export function lookAhead(
  design: Design,
  counter: Counter,
  { depth, muxSize, leafSize, lead }: Pipeline,
  wish: string,
  values: readonly (number | undefined)[],
): Expression {
  const constant = onlyValue(values);
  if (constant !== undefined) return constant;
  const entries = filled(values, muxSize ** depth * leafSize);
  const element = upTo(largest(entries));

  const body: Statement[] = [];
  const resets: Reset[] = [];
  const index = design.scope.name('i');
  let previous = '';
  for (const level of range(depth + 1)) {
    const width = muxSize ** (depth - level);
    const span = leafSize * muxSize ** level;
    const contentsAt = (cycle: number) =>
      vhdl.aggregate(range(width).map((part) => at(entries, part * span + (cycle % span))));
    const initial = contentsAt((lead - 1 - level) % counter.period);
    const type = design.arrayType(`${wish}_${level}`, width, element);
    const stage = design.signal(`${wish}_${level}`, type, initial);

    const time = counter.ahead(lead - level);
    if (level === 0) {
      // The small tables are the columns of one. As its rows, they crash the synthesis of GHDL 2.
      const table = design.table(wish, type, range(leafSize).map(contentsAt));
      body.push(vhdl.assign(stage, vhdl.call(table, vhdl.binary('mod', time, leafSize))));
    } else {
      const digit = vhdl.binary('mod', vhdl.binary('/', time, span / muxSize), muxSize);
      const value = vhdl.call(previous, vhdl.binary('+', vhdl.binary('*', index, muxSize), digit));
      const load = vhdl.assign(vhdl.call(stage, index), value);
      body.push({ kind: 'for', name: index, range: vhdl.to(0, width - 1), body: [load] });
    }
    resets.push([stage, initial]);
    previous = stage;
  }
  design.onEdge(`${wish}_pipeline`, body, resets);
  return vhdl.call(previous, 0);
}
