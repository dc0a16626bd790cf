// `class State(Enum)`, and the package that holds a file's enumerations.
import * as vhdl from 'hdlx/emit';
import type { Enumeration } from '../model/types.js';
import { fail } from '../problems.js';
import { lastName, type At, type Node, type NodeOf, type StatementOf } from '../syntax/tree.js';

/** Names of std and ieee that a literal of the same name would make invisible. */
const standardNames = 'fs ps ns us ms sec min hr time real now severity_level delay_length x01 x01z ux01 ux01z'.split(
  ' ',
);

export const isEnumBase = (node: Node) => /^(?:Int)?Enum$/.test(lastName(node) ?? '');

export const literalText = (node: Node | undefined) =>
  node?.kind === 'string' && node.parts.every((part) => typeof part === 'string') ? node.parts.join('') : undefined;

function enumeration(name: string, at: At, members: { name: string; at: At; value?: Node }[]): Enumeration {
  const result: Enumeration = { at, name, members: [], values: [] };
  const [names, values] = [new Set<string>(), new Set<bigint>()];
  if (members.length === 0) fail(at, `${name} has no members`);
  for (const member of members) {
    const given = member.value?.kind === 'integer' ? member.value.value : undefined;
    const value = given ?? (result.values.at(-1) ?? 0n) + 1n;
    if (member.value && given === undefined && member.value.kind !== 'string' && member.value.kind !== 'call') {
      fail(member.at, 'the value of a member must be auto() or a plain number');
    }
    if (names.has(member.name.toLowerCase())) fail(member.at, `${name} has two members named ${member.name}`);
    if (values.has(value)) fail(member.at, `${name} has two members with the value ${value}`);
    names.add(member.name.toLowerCase());
    values.add(value);
    result.members.push(member.name);
    result.values.push(value);
  }
  return result;
}

/** The values of `IDLE, RUN = 0, 1` or `IDLE, RUN = range(2)`. */
function unpacked(node: Node | undefined, count: number): Node[] | undefined {
  if (node?.kind === 'list') return node.items;
  if (node?.kind !== 'call' || lastName(node.callee) !== 'range' || node.args.length !== 1) return undefined;
  const stop = node.args[0]?.value;
  if (stop?.kind !== 'integer' || stop.value !== BigInt(count)) return undefined;
  return Array.from({ length: count }, (_, index) => ({ ...stop, value: BigInt(index) }));
}

export function enumClass({ name, at, body }: StatementOf<'class'>): Enumeration {
  const members = body.flatMap((statement) => {
    const misuse = () => fail(statement.at, 'an enumeration can hold only members', 'write IDLE = auto()');
    if (statement.kind !== 'assign') return misuse();
    const [target] = statement.targets;
    const names = target?.kind === 'list' ? target.items : [target];
    const values = target?.kind === 'list' ? unpacked(statement.value, names.length) : [statement.value];
    if (values?.length !== names.length) return misuse();
    return names.map((each, index) =>
      each?.kind === 'name' ? { name: each.name, at: each.at, value: values[index] } : misuse(),
    );
  });
  return enumeration(name, at, members);
}

/** `State = Enum("State", "IDLE RUN")`, or with a list of names. */
export function enumCall(name: string, { at, args }: NodeOf<'call'>): Enumeration {
  const given = args.length === 2 ? args[1]?.value : undefined;
  const words =
    given?.kind === 'list'
      ? given.items.map(literalText)
      : literalText(given)
          ?.split(/[\s,]+/)
          .filter(Boolean);
  const misuse = () => fail(at, 'Enum takes a name and its members', `write Enum("${name}", "IDLE RUN")`);
  return enumeration(
    name,
    at,
    (words ?? misuse()).map((word) => ({ name: word ?? misuse(), at })),
  );
}

/** Gives each enumeration its VHDL names. */
export function enumPackage(library: string, name: string, enumerations: readonly Enumeration[]): vhdl.Unit {
  const scope = new vhdl.Scope();
  for (const word of [name, ...standardNames]) scope.reserve(word);
  const types = enumerations.map((each) => scope.name(`${each.name}_type`));
  const declarations = enumerations.map((each, index): vhdl.Declaration => {
    // Two types may share a literal.
    const own = new vhdl.Scope(scope);
    each.home = {
      library,
      package: name,
      type: types[index] ?? '',
      literals: each.members.map((member) => own.name(member)),
    };
    return { kind: 'enumeration', name: each.home.type, literals: each.home.literals, at: each.at.line };
  });
  return { kind: 'package', name, declarations, at: enumerations[0]?.at.line };
}
