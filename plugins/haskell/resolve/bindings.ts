// Gathers the equations and signatures of a module, `let` or `where` into bindings, and resolves their right sides.
import { CompileError, guardingDepth, known } from '../errors.js';
import { isConstructorName } from '../syntax/tree.js';
import type { Declaration, Equation, Expression, Name, SignatureSyntax, Statement } from '../syntax/tree.js';
import { resolveExpression } from './expressions.js';
import { bindersOf, resolvePattern } from './patterns.js';
import type { Scope } from './scope.js';
import { addBinding, hidden } from './terms.js';
import type { Binder, Binding, Block, Clause, Guard, Term } from './terms.js';
import { resolveSignature } from './types.js';

/** Resolves the value on the right of an equation: as an expression, or in a `proc` as a command. */
export type ResolveValue = (value: Expression, scope: Scope) => Term;

/** The name that an equation defines, and its arguments. Undefined when its left side is a pattern. */
export function defined(left: Expression): { name: Name; args: Expression[] } | undefined {
  if (left.kind === 'name')
    return isConstructorName(left.name) || left.name === '_' ? undefined : { name: left, args: [] };
  if (left.kind === 'apply') {
    const head = defined(left.head);
    return head && { name: head.name, args: [...head.args, ...left.args] };
  }
  if (left.kind !== 'row') return undefined;
  const split = left.operators.findIndex(({ name }) => !isConstructorName(name));
  const name = left.operators[split];
  const side = (from: number, to: number): Expression => ({
    ...left,
    operands: left.operands.slice(from, to + 1),
    operators: left.operators.slice(from, to),
  });
  return name && { name, args: [side(0, split), side(split + 1, Infinity)] };
}

export function resolveClause(equation: Equation, args: Expression[], outer: Scope, value: ResolveValue): Clause {
  let scope = outer.inner();
  const patterns = args.map((arg) => resolvePattern(arg, scope));
  const where = equation.where.length > 0 ? localBlock(equation.where, (scope = scope.inner())) : undefined;
  const options = equation.options.map((option) => {
    const guarded = resolveGuards(option.guards, scope);
    return { guards: guarded.guards, value: value(option.value, guarded.scope) };
  });
  return { patterns, where, options };
}

function resolveGuards(statements: Statement[], outer: Scope): { guards: Guard[]; scope: Scope } {
  let scope = outer;
  const guards = statements.map((statement): Guard => {
    if (statement.kind === 'rec') throw new CompileError(statement.at, '`rec` belongs in a `proc`');
    if (statement.kind === 'let')
      return { kind: 'let', block: localBlock(statement.declarations, (scope = scope.inner())) };
    const value = resolveExpression(statement.value, scope);
    return {
      kind: 'match',
      value,
      pattern: statement.pattern && resolvePattern(statement.pattern, (scope = scope.inner())),
    };
  });
  return { guards, scope };
}

/** Declares its names in `scope`. */
export function localBlock(declarations: Declaration[], scope: Scope): Block {
  const block: Block = { kind: 'local', bindings: [] };
  declareBlock(declarations, block, scope)();
  return block;
}

/** Declares the names, and gives what resolves the right sides, for when all names of the block are in scope. */
export function declareBlock(declarations: Declaration[], block: Block, scope: Scope): () => void {
  const definitions = new Map<Binding, { equation: Equation; args: Expression[] }[]>();
  const signatures = new Map<Binder, SignatureSyntax>();
  const own = block.kind === 'local' ? scope.values : scope.module.own.values;

  let last: Binding | undefined;
  for (const equation of declarations.filter((declaration) => declaration.kind === 'equation')) {
    const { name, args = [] } = defined(equation.left) ?? {};
    if (!name) {
      const pattern = resolvePattern(equation.left, scope);
      last = addBinding(block, hidden(equation.at), { pattern, parts: bindersOf(pattern), restricted: true });
    } else if (last?.binder.name !== name.name || args.length === 0) {
      last = addBinding(block, scope.declare(name), {
        restricted: args.length === 0 && scope.module.restrictsMonomorphism,
      });
    }
    const clauses = definitions.get(last) ?? [];
    if (clauses[0] && clauses[0].args.length !== args.length)
      throw new CompileError(equation.at, `the equations of \`${name?.name}\` have different numbers of arguments`);
    clauses.push({ equation, args });
    definitions.set(last, clauses);
  }

  for (const declaration of declarations) {
    if (declaration.kind === 'equation') continue;
    for (const name of declaration.names) {
      const needsNoBody = block.kind === 'prelude' || (declaration.kind === 'signature' && declaration.isMethod);
      if (needsNoBody && !own.has(name.name)) definitions.set(addBinding(block, scope.declare(name)), []);
      const binder = own.get(name.name);
      const target = declaration.kind === 'fixity' ? (binder ?? scope.module.own.constructors.get(name.name)) : binder;
      if (!target) throw new CompileError(name.at, `\`${name.name}\` has a ${declaration.kind}, but no definition`);
      if (declaration.kind === 'fixity') target.fixity = declaration.fixity;
      else if (signatures.has(known(binder))) throw new CompileError(name.at, `\`${name.name}\` has two signatures`);
      else signatures.set(known(binder), declaration.signature);
    }
  }

  function resolve(binding: Binding): void {
    const written = signatures.get(binding.binder);
    const signed = scope.inner();
    if (written) binding.binder.scheme = binding.signature = resolveSignature(written, signed);
    for (const part of binding.parts) {
      const type = signatures.get(part);
      if (type) part.scheme = { ...resolveSignature({ ...type, context: [] }, scope.inner()), variables: [] };
    }
    const inner = written?.scoped ? signed : scope;
    const equations = known(definitions.get(binding));
    const clauses = equations.map(({ equation, args }) => resolveClause(equation, args, inner, resolveExpression));
    if (clauses.length > 0) binding.term = { kind: 'function', at: binding.binder.at, clauses };
  }

  return () => {
    for (const binding of definitions.keys()) {
      if (block.kind === 'prelude') binding.resolveLater = () => within(binding, () => resolve(binding));
      else within(binding, () => resolve(binding));
    }
  };
}

/** An error in a module's binding is kept with it, so that those in the others are found too. */
export function within(binding: Binding, work: () => void): void {
  const { block } = binding;
  block.current = binding;
  try {
    if (block.kind === 'local') work();
    else guardingDepth(binding.binder.at, work);
  } catch (error) {
    if (block.kind !== 'module' || !(error instanceof CompileError)) throw error;
    binding.error = error;
  } finally {
    block.current = undefined;
  }
}
