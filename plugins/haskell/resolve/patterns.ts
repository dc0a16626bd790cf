// Reads an expression as a pattern, and declares its variables.
import { CompileError, type At } from '../errors.js';
import { isConstructorName, type Expression, type Name } from '../syntax/tree.js';
import { constructors, tuple, variable, type Constructor } from '../types/types.js';
import { groupRow } from './fixity.js';
import type { Scope } from './scope.js';
import { anything, apply, bindTo, type Pattern } from './terms.js';
import { resolveType } from './types.js';

export function constructorNamed(name: Name, scope: Scope): Constructor | undefined {
  if (name.name.startsWith(',')) return tuple(name.name.length + 1);
  return isConstructorName(name.name) ? scope.global('constructors', name) : undefined;
}

export function fieldPosition(constructor: Constructor, { name, at }: Name): number {
  const position = constructor.fields.findIndex((field) => field.name === name);
  if (position < 0) throw new CompileError(at, `\`${constructor.name}\` has no field \`${name}\``);
  return position;
}

function built(at: At, constructor: Constructor, fields: Pattern[]): Pattern {
  const { length } = constructor.fields;
  if (fields.length === length) return { kind: 'constructor', at, constructor, fields };
  throw new CompileError(
    at,
    `\`${constructor.name}\` has ${length} field${length === 1 ? '' : 's'}, not ${fields.length}`,
  );
}

export function resolvePattern(syntax: Expression, scope: Scope): Pattern {
  const { at } = syntax;
  const inner = (part: Expression) => resolvePattern(part, scope);
  switch (syntax.kind) {
    case 'name': {
      const constructor = constructorNamed(syntax, scope);
      if (constructor) return built(at, constructor, []);
      return syntax.name === '_' ? anything(at) : bindTo(scope.declare(syntax));
    }
    case 'number':
      return { kind: 'test', at, test: apply(scope.builtIn('==', at), syntax) };
    case 'row':
      return inner(groupRow(syntax, scope));
    case 'as':
      return { kind: 'bind', at, binder: scope.declare(syntax.name), inner: inner(syntax.pattern) };
    case 'lazy':
      return { kind: 'lazy', at, inner: inner(syntax.pattern) };
    case 'tuple':
      return built(at, tuple(syntax.items.length), syntax.items.map(inner));
    case 'list':
      return syntax.items
        .map(inner)
        .reduceRight((rest, item) => built(at, constructors[':'], [item, rest]), built(at, constructors['[]'], []));
    case 'typed': {
      const type = resolveType(syntax.signature.type, scope, () => variable(Infinity));
      return { kind: 'typed', at, inner: inner(syntax.value), type };
    }
    case 'apply': {
      const constructor = syntax.head.kind === 'name' && constructorNamed(syntax.head, scope);
      if (constructor) return built(at, constructor, syntax.args.map(inner));
      break;
    }
    case 'record': {
      const constructor = syntax.base.kind === 'name' && constructorNamed(syntax.base, scope);
      if (!constructor) break;
      const given = new Map(syntax.fields.map(({ name, value }) => [fieldPosition(constructor, name), inner(value)]));
      const rest = (name?: string) => (syntax.wildcard && name ? bindTo(scope.declare({ name, at })) : anything(at));
      return built(
        at,
        constructor,
        constructor.fields.map(({ name }, position) => given.get(position) ?? rest(name)),
      );
    }
  }
  const isVector = syntax.kind === 'apply' && syntax.head.kind === 'name' && syntax.head.name === '+>';
  throw new CompileError(at, 'this is not a pattern', {
    hint: isVector ? 'take a vector apart with `vhead` and `vtail`' : undefined,
  });
}

/** The variables of a pattern, from left to right. */
export function bindersOf(pattern: Pattern): (Pattern & { kind: 'bind' })['binder'][] {
  if (pattern.kind === 'constructor') return pattern.fields.flatMap(bindersOf);
  return [
    ...(pattern.kind === 'bind' ? [pattern.binder] : []),
    ...('inner' in pattern ? bindersOf(pattern.inner) : []),
  ];
}
