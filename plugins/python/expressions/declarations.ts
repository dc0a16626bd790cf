// The calls that make types and declarations: `Unsigned(8)`, `Input("a", ...)` and the like.
import type { Expression } from 'hdlx/emit';
import { isLegalName } from 'hdlx/emit';
import type { Frame } from '../model/frame.js';
import { constantOf, difference, simplify } from '../model/sizes.js';
import { describe, Stage, type Declared, type Thing } from '../model/things.js';
import { boolean, fullInteger, highestInteger, stdLogic, vector, type Flavour, type Type } from '../model/types.js';
import { fail, limits } from '../problems.js';
import type { At, Node } from '../syntax/tree.js';
import { matchArguments, onlyArgument, type Call } from './calls.js';
import { integerCode, toNumber, toValue } from './convert.js';
import { evaluate } from './evaluate.js';
import { find } from './lookup.js';
import { isVector, reinterpret } from './vectors.js';

const simpleTypes: Record<string, Type> = {
  Bit: { kind: 'bit' },
  Std_logic: stdLogic,
  Boolean: boolean,
  bool: boolean,
  Integer: fullInteger,
  int: fullInteger,
};

function asType(thing: Thing | undefined): Type | undefined {
  return thing?.kind === 'type' ? thing.type : thing?.kind === 'builtin' ? simpleTypes[thing.name] : undefined;
}

function toType(thing: Thing, at: At): Type {
  return (
    asType(thing) ?? fail(at, `a type is needed here, not ${describe(thing)}`, 'such as Std_logic() or Unsigned(8)')
  );
}

/** Undefined for an annotation that fixes no type, such as `Unsigned` with no width. */
export function annotatedType(frame: Frame, node: Node): Type | undefined {
  if (node.kind === 'index' || node.kind === 'string') return undefined;
  // Such as `Final`, from the module typing.
  if (node.kind === 'name' && find(frame, node.name, 'owner')?.kind === 'missing') return undefined;
  const thing = evaluate(frame, node, 'owner');
  return thing.kind === 'builtin' || thing.kind === 'none' ? asType(thing) : toType(thing, node.at);
}

function size({ frame, at }: Call, thing: Thing): Expression {
  const number = toNumber(frame, thing, at);
  if (frame.unit.stageOf(number.code) === Stage.running)
    fail(at, 'a size cannot change during simulation', 'use a constant or a generic');
  return number.known === undefined ? simplify(number.code) : integerCode({ ...number, code: number.known }, at);
}

export function width(call: Call, thing: Thing): Expression {
  const bits = size(call, thing);
  const known = constantOf(bits) ?? 1n;
  return known >= 1n && known <= limits.size
    ? bits
    : fail(call.at, `a vector has 1 to ${limits.size} bits, not ${known}`);
}

function bounds(call: Call, from: Thing, to: Thing) {
  const [low, high] = [size(call, from), size(call, to)];
  if ((difference(high, low) ?? 0n) < 0n) fail(call.at, `${call.name} takes the lower bound first`);
  return { low, high };
}

const typeThing = (type: Type): Thing => ({ kind: 'type', type });

/** The original converter's names for parameters, and others that people try. */
const synonyms: Record<string, string> = {
  num_of_bits: 'width',
  start_range: 'low',
  stop_range: 'high',
  data_type: 'type',
  initial: 'value',
  init: 'value',
  default: 'value',
};

function canonical(call: Call): Call {
  const keywords = [...call.keywords].map(
    ([name, thing]) => [Object.hasOwn(synonyms, name) ? (synonyms[name] ?? name) : name, thing] as const,
  );
  return { ...call, keywords: new Map(keywords) };
}

function simple(call: Call, name: string): Thing {
  matchArguments(call, [], 0);
  return typeThing(simpleTypes[name] ?? stdLogic);
}

/** Given a vector, it converts, as `unsigned(v)` does in VHDL. */
const vectorType = (flavour: Flavour) => (call: Call) => {
  const given = onlyArgument(canonical(call), 'width');
  const operand = toValue(call.frame, given.kind === 'real' ? toNumber(call.frame, given, call.at) : given, call.at);
  return isVector(operand) ? reinterpret(operand, flavour) : typeThing(vector(flavour, width(call, operand)));
};

/** The name may be left out where an assignment gives it, and the type where a value does. */
const declaration =
  (role: Declared['role']) =>
  (given: Call): Declared => {
    const call = canonical(given);
    const [first] = call.positional;
    const label = first?.kind === 'text' ? first : call.keywords.get('name');
    const rest = call.positional.slice(label && label === first ? 1 : 0);
    call.keywords.delete('name');
    const mayInfer =
      (role === 'Generic' || role === 'Constant') && !asType(rest[0]) && !call.keywords.has('type') && rest.length < 2;
    const [type, value] = mayInfer
      ? [undefined, onlyArgument({ ...call, positional: rest })]
      : matchArguments({ ...call, positional: rest }, ['type', 'value'], 1);
    const name = label?.kind === 'text' ? label.text.trim() : undefined;
    return {
      kind: 'declared',
      at: call.at,
      role,
      name,
      type: type && toType(type, call.at),
      value: value?.kind === 'none' ? undefined : value,
    };
  };

export const declarations: Record<string, (call: Call, name: string) => Thing> = {
  Bit: simple,
  Std_logic: simple,
  Boolean: simple,
  Std_logic_vector: vectorType('std_logic_vector'),
  Unsigned: vectorType('unsigned'),
  Signed: vectorType('signed'),
  Integer(call) {
    const [low, high] = matchArguments(canonical(call), ['low', 'high'], 0);
    if (!low) return typeThing(fullInteger);
    return typeThing({
      kind: 'integer',
      ...(high ? bounds(call, low, high) : { low: size(call, low), high: highestInteger }),
    });
  },
  Array(call) {
    const [low, high, element] = matchArguments(canonical(call), ['low', 'high', 'type'], 3);
    return low && high && element
      ? typeThing({ kind: 'array', ...bounds(call, low, high), element: toType(element, call.at) })
      : { kind: 'none' };
  },
  Library(call) {
    const name = onlyArgument(call, 'name');
    if (name.kind === 'text' && (isLegalName(name.text) || name.text === 'work'))
      return { kind: 'library', name: name.text };
    return fail(call.at, `${describe(name)} is not the name of a VHDL library`);
  },
  Input: declaration('Input'),
  Output: declaration('Output'),
  Inout: declaration('Inout'),
  Signal: declaration('Signal'),
  Variable: declaration('Variable'),
  Constant: declaration('Constant'),
  Generic: declaration('Generic'),
};
