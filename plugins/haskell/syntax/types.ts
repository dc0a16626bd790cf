// Parses types, signatures and the declarations of types (Haskell 2010, 4.1 and 4.2).
import { CompileError } from '../errors.js';
import type { Token } from './lexer.js';
import type { Reader } from './reader.js';
import type { ConstructorSyntax, Name, SignatureSyntax, TypeDeclaration, TypeSyntax } from './tree.js';

export const nameOf = ({ at, text, qualifier }: Token): Name => ({ kind: 'name', at, name: text, qualifier });

const precedences: Record<string, number> = { '^': 8, '*': 7, ':*:': 7, '+': 6, ':+:': 6, '-': 6, ':-:': 6, '~': 3 };
const comparison = 4;

export function signature(reader: Reader): SignatureSyntax {
  const scoped = reader.accept('forall');
  if (scoped) while (!reader.accept('.')) reader.next();
  const context: TypeSyntax[] = [];
  let body = type(reader);
  for (; reader.accept('=>'); body = type(reader))
    context.push(...(body.kind === 'applied' && body.name === ',' ? body.args : [body]));
  return { scoped, context, type: body };
}

function type(reader: Reader): TypeSyntax {
  return reader.nested(() => {
    const left = operation(reader, 0);
    return reader.accept('->') ? { kind: 'applied', at: left.at, name: '->', args: [left, type(reader)] } : left;
  });
}

function operation(reader: Reader, weakest: number): TypeSyntax {
  let left = application(reader);
  for (let length = 0; reader.token.kind === 'operator'; reader.checkChain(++length)) {
    const { text, at } = reader.token;
    const precedence = precedences[text] ?? comparison;
    if (precedence < weakest) break;
    reader.next();
    const right = reader.nested(() => operation(reader, text === '^' ? precedence : precedence + 1));
    left = { kind: 'applied', at, name: text, args: [left, right] };
  }
  return left;
}

function startsAtom(reader: Reader): boolean {
  const { kind } = reader.token;
  return kind === 'variable' || kind === 'constructor' || kind === 'number' || reader.is('(') || reader.is('[');
}

function application(reader: Reader): TypeSyntax {
  const head = atom(reader);
  if (head.kind === 'applied') while (startsAtom(reader)) head.args.push(atom(reader));
  return head;
}

function atom(reader: Reader): TypeSyntax {
  if (!startsAtom(reader)) reader.fail('a type');
  const { kind, text, qualifier, at } = reader.next();
  if (kind === 'number') return { kind: 'size', at, value: Number(text.replaceAll('_', '')) };
  if (kind !== 'reserved') return { kind: 'applied', at, name: text, qualifier, args: [] };
  const closing = text === '(' ? ')' : ']';
  const args = reader.is(closing) ? [] : reader.separated(',', () => type(reader));
  if (reader.accept('::')) type(reader);
  reader.expect(closing);
  if (text === '[') return { kind: 'applied', at, name: '[]', args };
  return args.length === 1 && args[0] ? args[0] : { kind: 'applied', at, name: ',', args };
}

export function typeDeclaration(reader: Reader): TypeDeclaration {
  const keyword = reader.next();
  const head = signature(reader).type;
  const parameter = (arg: TypeSyntax) => (arg.kind === 'applied' && /^[\p{Ll}_]/u.test(arg.name) ? arg.name : '');
  if (head.kind !== 'applied' || !/^\p{Lu}/u.test(head.name) || !head.args.every(parameter))
    throw new CompileError(head.at, 'expected the name of a new type, then its variables');
  const name: Name = { kind: 'name', at: head.at, name: head.name };
  const parameters = head.args.map(parameter);
  reader.expect('=');
  if (keyword.text === 'type') return { kind: 'synonym', name, parameters, type: signature(reader).type };
  const constructors = reader.separated('|', () => constructor(reader));
  if (reader.is('deriving')) reader.skipItem();
  return { kind: 'data', name, parameters, constructors };
}

function constructor(reader: Reader): ConstructorSyntax {
  const lazily = (parse: (reader: Reader) => TypeSyntax) => {
    reader.accept('!');
    return parse(reader);
  };
  const { at } = reader.token;
  const parts = [lazily(atom)];
  while (startsAtom(reader) || reader.is('!')) parts.push(lazily(atom));
  const [head, ...args] = parts;
  if (head?.kind === 'applied' && reader.token.kind === 'operator' && reader.token.text.startsWith(':')) {
    const left = { ...head, args: [...head.args, ...args] };
    return { name: nameOf(reader.next()), fields: [{ type: left }, { type: lazily(application) }] };
  }
  if (head?.kind !== 'applied' || !/^\p{Lu}/u.test(head.name) || head.args.length > 0)
    throw new CompileError(at, 'expected the name of a constructor');
  const name: Name = { kind: 'name', at, name: head.name };
  if (args.length > 0 || !reader.is('{')) return { name, fields: args.map((field) => ({ type: field })) };

  const sameType = () => {
    const names = reader.separated(',', () => nameOf(reader.take('variable', 'the name of a field')));
    reader.expect('::');
    const shared = lazily(type);
    return names.map((field) => ({ name: field, type: shared }));
  };
  return { name, fields: reader.braced(() => (reader.is('}') ? [] : reader.separated(',', sameType).flat())) };
}
