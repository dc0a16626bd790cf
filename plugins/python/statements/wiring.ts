// Connects the generics and ports of one instance. What VHDL-93 would not take as an actual goes through a signal.
import * as vhdl from 'hdlx/emit';
import type { Expression } from 'hdlx/emit';
import { noteDrive } from '../analysis/drivers.js';
import type { Formal, Signature } from '../design/signatures.js';
import { assignable, convert, sameSize, toValue } from '../expressions/convert.js';
import { evaluate } from '../expressions/evaluate.js';
import { find } from '../expressions/lookup.js';
import { as, heldAs, isVector } from '../expressions/vectors.js';
import type { Frame } from '../model/frame.js';
import { minus, namesIn, simplify, substitute } from '../model/sizes.js';
import { describe, isSignal, Stage, type Target, type Thing, type Value } from '../model/things.js';
import { isLogic, sizesOf, substituteIn, type Type } from '../model/types.js';
import { fail } from '../problems.js';
import { spell, type At, type Node } from '../syntax/tree.js';
import { store, target } from './assignments.js';
import { restingValue } from './declarations.js';

/** For a type that only VHDL knows: the simulator checks it. */
function unchecked(frame: Frame, thing: Thing, formal: Formal, at: At): Expression {
  if (formal.mark === 'string' && thing.kind === 'text') return vhdl.text(thing.text);
  // A member of an enumeration that a package declares.
  if (thing.kind === 'text' && formal.mark.includes('.') && vhdl.isLegalName(thing.text)) {
    return formal.mark.replace(/\w+$/, thing.text);
  }
  const number =
    thing.kind === 'real'
      ? thing.value
      : thing.kind === 'value' && thing.known !== undefined
        ? Number(thing.known)
        : undefined;
  if (formal.mark === 'time' && number !== undefined) return vhdl.time(BigInt(Math.round(number * 1000)), 'ps');
  if (formal.mark === 'real' && number !== undefined) {
    const scale =
      Number.isInteger(number) && Math.abs(number) < 2 ** 31 ? 1 : 2 ** (30 - Math.ceil(Math.log2(Math.abs(number))));
    const factor = vhdl.binary('**', vhdl.call('real', 2), -Math.log2(scale) || 0);
    return scale === 1
      ? vhdl.call('real', number)
      : vhdl.binary('*', vhdl.call('real', Math.round(number * scale)), factor);
  }
  const operand = toValue(frame, thing, at);
  return operand.bare ?? operand.code;
}

export class Wiring {
  /** The assignments to and from the signals that adapt an actual to its port. */
  readonly adapters: vhdl.Statement[] = [];
  readonly #generics = new Map<string, Expression>();
  #delaysInputs = false;

  constructor(
    private readonly frame: Frame,
    private readonly signature: Signature,
    private readonly label: string,
  ) {}

  generic(formal: Formal, node: Node | undefined): Expression | undefined {
    const { frame } = this;
    if (!node) {
      if (formal.value !== undefined)
        this.#generics.set(
          formal.vhdlName,
          substitute(formal.value, (name) => this.#generics.get(name)),
        );
      return undefined;
    }
    const thing = evaluate(frame, node);
    const type = this.#typeOf(formal, thing, node.at);
    const given =
      type &&
      convert(frame, thing, type, { at: node.at, name: `the generic ${formal.name} of ${this.signature.name}` });
    const code = given ? this.#spelt(given, formal) : unchecked(frame, thing, formal, node.at);
    if (frame.unit.stageOf(code) > Stage.generate)
      fail(node.at, `the generic ${formal.name} needs a constant, not ${spell(node)}`);
    if (given?.type.kind === 'integer') this.#generics.set(formal.vhdlName, given.known ?? simplify(code));
    return code;
  }

  /**
   * A `Bit` on a `Std_logic` input, or the reverse, is late by a delta, and may be a clock. The other inputs must then
   * be as late. A conversion in the port map would add no delta, but crashes GHDL's synthesis.
   */
  noteLateInput({ mode, type }: Formal, node: Node): void {
    if (mode !== 'in' || !type || !isLogic(type) || node.kind !== 'name') return;
    const thing = find(this.frame, node.name, 'value');
    this.#delaysInputs ||= thing?.kind === 'value' && isLogic(thing.type) && thing.type.kind !== type.kind;
  }

  port(formal: Formal, node: Node): Expression {
    const { frame } = this;
    const { at } = node;
    const name = `the port ${formal.name} of ${this.signature.name}`;
    const place = formal.mode === 'in' ? undefined : target(frame, node);
    const thing = formal.mode === 'out' && place ? place : evaluate(frame, node);
    const type = this.#typeOf(formal, thing, at);
    if (place && (!type || this.#fits(place, type, formal))) {
      noteDrive(frame, { at, part: place.part, floats: formal.mode === 'inout' }, {});
      return place.code;
    }
    if (!type) return unchecked(frame, thing, formal, at);
    if (formal.mode === 'inout')
      fail(
        at,
        `type mismatch: ${name} is an inout, so ${spell(node)} must have just its type`,
        `it is ${describe(thing)}`,
      );
    if (place) {
      // For the message that a mismatch deserves: the port is what has to be matched.
      if (place.type.kind !== 'integer' && type.kind !== 'integer') convert(frame, place, type, { at, name });
      const adapter = this.#adapter(formal, type, at);
      this.adapters.push(store(frame, place, adapter, at, spell(node)));
      return adapter.code;
    }
    if (thing.kind === 'value' && !this.#delaysInputs && this.#fits(thing, type, formal)) return thing.code;
    const given = thing.kind === 'choice' ? undefined : convert(frame, thing, type, { at, name });
    if (given && type.kind !== 'array' && frame.unit.stageOf(given.code) <= Stage.generate)
      return this.#spelt(given, formal);
    const adapter = this.#adapter(formal, type, at);
    const isForeign = adapter.held !== undefined && adapter.held !== frame.unit.mark(type, at);
    const converted = isForeign ? (given ?? convert(frame, thing, type, { at, name })) : undefined;
    this.adapters.push(
      converted
        ? vhdl.assign(adapter.code, this.#spelt(converted, formal), frame.unit.origin(at))
        : store(frame, adapter, thing, at, name),
    );
    return adapter.code;
  }

  #spelt(given: Value, { mark }: Formal): Expression {
    if (isVector(given)) return given.bare ?? as(given, mark);
    return given.type.kind === 'array' ? (given.bare ?? vhdl.call(mark, given.code)) : assignable(given);
  }

  /** The formal's type with this instance's generics. A size that cannot be told is taken from the actual. */
  #typeOf({ type, name }: Formal, actual: Thing, at: At): Type | undefined {
    if (!type) return undefined;
    const isTold = [...namesIn(...sizesOf(type))].every((name) => this.#generics.has(name) || name.startsWith('hdlx_'));
    if (isTold) return substituteIn(type, this.#generics);
    if (type.kind === 'integer') return { kind: 'integer' };
    const own = toValue(this.frame, actual, at).type;
    if (own.kind === 'array' && type.kind === 'array') return own;
    if (type.kind !== 'vector') return undefined;
    if (own.kind === 'integer') {
      fail(at, `the width of ${name} of ${this.signature.name} cannot be told here`, 'write to_unsigned(n, width)');
    }
    return { ...type, width: own.kind === 'vector' ? own.width : 1n };
  }

  /** Whether VHDL-93 takes it as an actual just as it is. */
  #fits(actual: Value, type: Type, formal: Formal): boolean {
    const { frame } = this;
    const wire = actual.part?.wire;
    if (
      !wire ||
      !isSignal(wire) ||
      frame.unit.wiresIn(actual.code).some((each) => each !== wire && each.stage > Stage.generate)
    )
      return false;
    if (actual.part?.steps.some(({ offset }) => frame.unit.stageOf(offset) > Stage.generate)) return false;
    const own = actual.type;
    if (isVector(actual))
      return type.kind === 'vector' && heldAs(actual) === formal.mark && sameSize(frame, actual.type.width, type.width);
    if (own.kind === 'enum') return type.kind === 'enum' && type.enumeration === own.enumeration;
    if (own.kind !== 'integer' || type.kind !== 'integer') return own.kind === type.kind && own.kind !== 'array';
    // VHDL-93 and GHDL want the bounds of a port and its actual to be the same.
    return (
      type.low === undefined ||
      [minus(own.low ?? 0n, type.low), minus(own.high ?? 0n, type.high ?? 0n)].every((gap) => gap === 0n)
    );
  }

  #adapter(formal: Formal, type: Type, at: At): Target {
    const { unit, scope, declarations } = this.frame;
    const name = scope.name(`${this.label}_${formal.name}`);
    const hasMark = type.kind === 'vector' || type.kind === 'array';
    const indexes =
      type.kind === 'vector'
        ? [vhdl.downto(minus(type.width, 1n), 0)]
        : type.kind === 'array'
          ? [vhdl.to(type.low, type.high)]
          : [];
    const subtype = !hasMark
      ? unit.subtype(type, at)
      : formal.isConstrained
        ? formal.mark
        : { name: formal.mark, indexes };
    const value = type.kind === 'array' ? undefined : restingValue(type);
    declarations.push({ kind: 'signal', name, type: subtype, value, at: unit.origin(at) });
    const signal = unit.wire({
      role: 'signal',
      at,
      name,
      vhdlName: name,
      type,
      stage: Stage.running,
      depth: this.frame.guards.length,
      mark: hasMark ? formal.mark : undefined,
    });
    return hasMark ? { ...signal, held: formal.mark } : signal;
  }
}
