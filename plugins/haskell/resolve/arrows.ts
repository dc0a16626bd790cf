// Rewrites `proc` notation. A component is a function of an enable and its input, so commands become plain terms,
// and `rec` a `let`, which laziness lets feed back through registers.
import { CompileError, type At } from '../errors.js';
import type { Expression, Statement } from '../syntax/tree.js';
import { applied, constructors, heads } from '../types/types.js';
import { declareBlock, localBlock, within } from './bindings.js';
import { resolveCase, resolveExpression, resolveLet } from './expressions.js';
import { bindersOf, resolvePattern } from './patterns.js';
import type { Scope } from './scope.js';
import { addBinding, anything, apply, bindTo, clause, hidden, lambda, use } from './terms.js';
import type { Binder, Block, Pattern, Term } from './terms.js';

interface Proc {
  /** Where the components on the left of `-<` are resolved: the variables of the `proc` cannot hide them. */
  outside: Scope;
  /** True in the cycles in which the command is chosen. */
  enable: Binder;
}

const lazy = (inner: Pattern): Pattern => ({ kind: 'lazy', at: inner.at, inner });
const letOne = (pattern: Pattern, subject: Term, body: Term): Term => ({
  kind: 'case',
  at: subject.at,
  subject,
  clauses: [clause([lazy(pattern)], body)],
});

export function resolveProc({ at, pattern, body }: Expression & { kind: 'proc' }, outside: Scope): Term {
  const scope = outside.inner();
  const proc = { outside, enable: hidden(at) };
  const patterns = [bindTo(proc.enable), lazy(resolvePattern(pattern, scope))];
  return apply(
    { kind: 'constructor', at, constructor: constructors.Comp },
    lambda(at, patterns, command(body, scope, proc)),
  );
}

function command(syntax: Expression, scope: Scope, proc: Proc): Term {
  const { at } = syntax;
  switch (syntax.kind) {
    case 'feed': {
      const arrow = resolveArrow(syntax.arrow, syntax.seesVariables ? scope : proc.outside, scope);
      return apply(
        scope.builtIn('_feed', arrow.at),
        arrow,
        use(proc.enable, at),
        resolveExpression(syntax.input, scope),
      );
    }
    case 'do':
      return commands(at, syntax.statements, scope, proc);
    case 'let':
      return resolveLet(syntax, scope, (body, inner) => command(body, inner, proc));
    case 'if':
      return choice(at, scope, proc, (branch) => ({
        kind: 'if',
        at,
        condition: resolveExpression(syntax.condition, scope),
        yes: branch(syntax.yes, scope),
        no: branch(syntax.no, scope),
      }));
    case 'case':
      return choice(at, scope, proc, (branch) => resolveCase(syntax, scope, branch));
    default:
      throw new CompileError(at, 'expected a command, such as `component -< input`', {
        hint: 'for a plain value, write `returnA -< value`',
      });
  }
}

function resolveArrow(arrow: Expression, scope: Scope, inside: Scope): Term {
  try {
    return resolveExpression(arrow, scope);
  } catch (error) {
    if (scope === inside || !(error instanceof CompileError) || !error.message.startsWith('unknown name')) throw error;
    resolveExpression(arrow, inside);
    throw new CompileError(arrow.at, 'a component cannot use the variables of its `proc`', {
      hint: 'pass them as input, on the right of `-<`',
    });
  }
}

/** Only the chosen branch takes a step. So the choice is built twice: to number the branch, and to run it. */
function choice(
  at: At,
  scope: Scope,
  proc: Proc,
  build: (branch: (body: Expression, scope: Scope) => Term) => Term,
): Term {
  const number = (value: number): Term => ({
    kind: 'typed',
    at,
    value: { kind: 'number', at, value: BigInt(value) },
    type: applied(heads.Integer),
  });
  const chosen = hidden(at);
  let [numbered, built] = [0, 0];
  const branches = build((body, inner) => {
    const isChosen = apply(scope.builtIn('==', at), use(chosen, at), number(built++));
    const enable = hidden(at);
    const enabled = apply(scope.builtIn('&&', at), use(proc.enable, at), isChosen);
    return letOne(bindTo(enable), enabled, command(body, inner, { ...proc, enable }));
  });
  return letOne(
    bindTo(chosen),
    build(() => number(numbered++)),
    branches,
  );
}

function commands(start: At, [first, ...rest]: Statement[], scope: Scope, proc: Proc): Term {
  if (!first) throw new CompileError(start, 'a `proc` must end with a command, such as `returnA -< result`');
  const { at } = first;
  const local = scope.inner();
  const others = () => commands(at, rest, local, proc);
  if (first.kind === 'let') return { kind: 'let', at, block: localBlock(first.declarations, local), body: others() };
  if (first.kind === 'rec') return { kind: 'let', at, block: feedback(first.statements, local, proc), body: others() };
  const value = command(first.value, scope, proc);
  if (!first.pattern && rest.length === 0) return value;
  return letOne(first.pattern ? resolvePattern(first.pattern, local) : anything(at), value, others());
}

function feedback(nested: Statement[], scope: Scope, proc: Proc): Block {
  const flatten = (one: Statement): Statement[] => (one.kind === 'rec' ? one.statements.flatMap(flatten) : [one]);
  const statements = nested.flatMap(flatten);
  const block: Block = { kind: 'local', bindings: [] };
  const resolveLets = declareBlock(
    statements.flatMap((one) => (one.kind === 'let' ? one.declarations : [])),
    block,
    scope,
  );
  const runs = statements
    .filter((one) => one.kind === 'run')
    .map(({ at, pattern: written, value }) => {
      const pattern = written ? resolvePattern(written, scope) : anything(at);
      return {
        value,
        binding: addBinding(block, hidden(at), { pattern, parts: bindersOf(pattern), restricted: true }),
      };
    });
  resolveLets();
  for (const { binding, value } of runs) within(binding, () => (binding.term = command(value, scope, proc)));
  return block;
}
