// The address generators of one memory: a table by cycle, and for rotating addresses a counter of turns.
import * as vhdl from 'hdlx/emit';
import type { Expression } from 'hdlx/emit';
import type { Memory } from '../library/memories.js';
import { at, largest, range } from '../library/lists.js';
import { advance, type Counter } from './cycles.js';
import { upTo, type Design } from './design.js';
import { lookAhead, type Pipeline } from './pipeline.js';

/** Where an access goes in period 0. */
export interface Place {
  ring: number;
  offset: number;
}

export class Addresses {
  private rotation: ((ring: Expression, offset: Expression) => Expression) | undefined;

  constructor(
    private readonly design: Design,
    private readonly counter: Counter,
    private readonly pipeline: Pipeline | undefined,
    private readonly name: string,
    private readonly memory: Memory,
  ) {}

  /** The address of a port that makes these accesses, by cycle. */
  generate(wish: string, accesses: ReadonlyMap<number, Place>): Expression {
    const { design, counter, pipeline } = this;
    const { rings, cells } = this.memory;
    const cellOf = ({ ring, offset }: Place) => at(rings, ring).base + offset;
    const column = (suffix: string, valueOf: (place: Place) => number) => {
      const values = range(counter.period)
        .map((cycle) => accesses.get(cycle))
        .map((place) => place && valueOf(place));
      const name = `${wish}_${suffix}`;
      return pipeline ? lookAhead(design, counter, pipeline, name, values) : counter.lookup(name, values);
    };

    const rotates = [...accesses.values()].some(({ ring }) => at(rings, ring).step > 0);
    const address = rotates
      ? (this.rotation ??= this.buildRotation())(
          column('rings', (place) => place.ring),
          column('offsets', (place) => place.offset),
        )
      : column('cells', cellOf);
    if (typeof address === 'number') return address;
    if (!pipeline) return design.wire(wish, upTo(cells - 1), address);

    const first = cellOf(accesses.get(0) ?? { ring: 0, offset: 0 });
    const register = design.signal(wish, upTo(cells - 1), first);
    design.onEdge(`${wish}_register`, [vhdl.assign(register, address)], [[register, first]]);
    return register;
  }

  private buildRotation() {
    const { design, counter, name } = this;
    const { rings, cells } = this.memory;
    const early = this.pipeline ? 1 : 0;
    const longest = largest(rings.map((ring) => ring.size));
    const bases = design.numbers(
      `${name}_bases`,
      rings.map((ring) => ring.base),
      'The cells form rings. In each, the addresses move on by a step with every period.',
    );
    const sizes = design.numbers(
      `${name}_sizes`,
      rings.map((ring) => ring.size),
    );

    const type = design.arrayType(`${name}_turns`, rings.length, upTo(longest - 1));
    const initial = early >= counter.period ? vhdl.aggregate(rings.map((ring) => ring.step)) : vhdl.others(0);
    const turns = design.signal(`${name}_turns`, type, initial);
    const steps = rings.flatMap(({ size, step }, ring) =>
      step ? advance(vhdl.call(turns, ring), size - step, step) : [],
    );
    design.onEdge(`${name}_rotation`, counter.atEnd(steps, early), [[turns, initial]]);

    const rotated = design.scope.name(`${name}_cell`);
    const inner = new vhdl.Scope(design.scope);
    const [ring, offset, turn, place] = [
      inner.name('ring'),
      inner.name('offset'),
      inner.name('turn'),
      inner.name('place'),
    ];
    const size = vhdl.call(sizes, ring);
    design.declarations.push({
      kind: 'function',
      name: rotated,
      parameters: [
        { name: ring, type: upTo(rings.length - 1) },
        { name: offset, type: upTo(longest - 1) },
        { name: turn, type },
      ],
      returns: 'natural',
      declarations: [{ kind: 'variable', name: place, type: upTo(2 * cells) }],
      body: [
        vhdl.set(place, vhdl.binary('+', offset, vhdl.call(turn, ring))),
        vhdl.ifThen(vhdl.binary('>=', place, size), [vhdl.set(place, vhdl.binary('-', place, size))]),
        { kind: 'return', value: vhdl.binary('+', vhdl.call(bases, ring), place) },
      ],
    });
    return (inRing: Expression, atOffset: Expression) => vhdl.call(rotated, inRing, atOffset, turns);
  }
}
