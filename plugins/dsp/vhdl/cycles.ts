// The schedule counter, and the multiplexers and tables that it drives.
import * as vhdl from 'hdlx/emit';
import type { Expression, Range, Statement, Value } from 'hdlx/emit';
import { ascending, best, groupBy, range } from '../library/lists.js';
import { upTo, type Design } from './design.js';

/** A value that is needed in one cycle of the period. */
export interface Need {
  cycle: number;
  value: Expression;
}

/** `0 to 3 | 7` */
function choicesOf(cycles: readonly number[]): Range[] {
  const stretches: [first: number, last: number][] = [];
  for (const cycle of ascending(cycles)) {
    const last = stretches.at(-1);
    if (last?.[1] === cycle - 1) last[1] = cycle;
    else stretches.push([cycle, cycle]);
  }
  return stretches.flatMap(([first, last]) => (last - first > 1 ? [vhdl.to(first, last)] : ascending([first, last])));
}

const keyOf = (value: Expression) =>
  JSON.stringify(value, (_, part: unknown) => (typeof part === 'bigint' ? String(part) : part));

/** A multiplexer. In the other cycles it gives `otherwise`, or else whatever is needed most often. */
export function select(cycle: () => string, needs: readonly Need[], otherwise?: Expression): Value {
  const groups = [...groupBy(needs, (need) => keyOf(need.value)).values()];
  const usual = otherwise ?? best(groups, (group) => [-group.length])?.[0]?.value;
  if (usual === undefined) throw new RangeError('a multiplexer needs an input');
  const arms = groups.flatMap((group) => {
    const { value = usual } = group[0] ?? {};
    return keyOf(value) === keyOf(usual) ? [] : { choices: choicesOf(group.map((need) => need.cycle)), value };
  });
  if (arms.length === 0) return usual;
  return { kind: 'selected', subject: cycle(), arms: [...arms, { choices: 'others', value: usual }] };
}

export const isExpression = (value: Value): value is Expression =>
  typeof value !== 'object' || (value.kind !== 'selected' && value.kind !== 'conditional');

/** `signal` goes up by `step`, and from `last` back to 0. */
export function advance(signal: Expression, last: number, step = 1): Statement {
  const next = vhdl.assign(signal, vhdl.binary('+', signal, step));
  return vhdl.ifThen(vhdl.binary('=', signal, last), [vhdl.assign(signal, 0)], [next]);
}

/** The cycle of the period. The hardware appears only if something asks for it. */
export class Counter {
  private signals: string[] | undefined;

  /** With `lead`, there are also copies that run up to that many cycles early. */
  constructor(
    private readonly design: Design,
    readonly period: number,
    private readonly lead = 0,
  ) {}

  readonly cycle = (): string => this.ahead(0);

  ahead(cycles: number): string {
    return (this.signals ??= this.build())[cycles] ?? this.cycle();
  }

  /** Runs `body` at the end of each period, or that many cycles before it. */
  atEnd(body: Statement[], early = 0): Statement[] {
    return this.period === 1 ? body : [vhdl.ifThen(vhdl.binary('=', this.ahead(early), this.period - 1), body)];
  }

  /** The item of `values` for the present cycle. Any value will do where there is none. */
  lookup(wish: string, values: readonly (number | undefined)[]): Expression {
    return onlyValue(values) ?? vhdl.call(this.design.numbers(wish, filled(values, this.period)), this.cycle());
  }

  private build(): string[] {
    const { design, period } = this;
    const names = range(this.lead + 1).map((lead) =>
      design.signal(lead ? `cycle_plus_${lead}` : 'cycle', upTo(period - 1), lead % period),
    );
    const body = names.map((name, lead) => {
      const earlier = names[lead + 1];
      return earlier ? vhdl.assign(name, earlier) : advance(name, period - 1);
    });
    const resets = names.map((name, lead) => [name, lead % period] as const);
    design.onEdge('schedule_counter', body, resets);
    return names;
  }
}

/** The value of a table whose entries all agree. */
export function onlyValue(values: readonly (number | undefined)[]): number | undefined {
  const first = values.find((value) => value !== undefined) ?? 0;
  return values.every((value) => value === undefined || value === first) ? first : undefined;
}

export const filled = (values: readonly (number | undefined)[], length: number): number[] =>
  range(length).map((index) => values[index] ?? 0);
