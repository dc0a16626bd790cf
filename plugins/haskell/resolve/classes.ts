// Classes and instances. A method is a binding whose body is the default, and an instance gives it another for one type.
import { CompileError, known } from '../errors.js';
import type { ClassSyntax, Equation, Expression, InstanceSyntax } from '../syntax/tree.js';
import { substitute, variable, type Head, type Scheme } from '../types/types.js';
import { defined, resolveClause, within } from './bindings.js';
import { resolveExpression } from './expressions.js';
import { declareOnce, type Class, type Scope } from './scope.js';
import { addBinding, type Binder, type Term } from './terms.js';
import { resolveSignature } from './types.js';

const numMethods = ['+', '-', '*', 'negate', 'abs', 'signum', 'fromInteger'];

/** After the module's bindings, among which are the methods. */
export function declareClasses(classes: ClassSyntax[], scope: Scope): void {
  const { own } = scope.module;
  for (const { name, parameter, declarations } of classes) {
    const names = declarations.flatMap((one) => (one.kind === 'signature' ? one.names : []));
    const methods = names.map((method) => known(own.values.get(method.name)));
    for (const method of methods) method.overloads = [];
    declareOnce(own.classes, name.name, name.at, { parameter, methods });
  }
}

/** Gives the types that the instances make numbers. */
export function declareInstances(instances: InstanceSyntax[], scope: Scope): Head[] {
  return instances.flatMap((instance) => {
    const { name, type } = instance;
    const own = scope.find('classes', name);
    if (!own && name.name !== 'Num') {
      throw new CompileError(name.at, `hdlx cannot compile an instance of \`${name.name}\``, {
        hint: 'it takes those of Num and of your own classes; derive Eq, Ord, Enum and Bounded',
      });
    }
    const methods = numMethods.map((method) => known(scope.module.builtIn.values.get(method)));
    declareInstance(instance, own ?? { parameter: 'a', methods }, scope);
    const resolved = resolveSignature({ scoped: false, context: [], type }, scope.inner()).type;
    return !own && resolved.kind === 'applied' ? [resolved.head] : [];
  });
}

function declareInstance({ name, type, equations }: InstanceSyntax, { parameter, methods }: Class, scope: Scope): void {
  function overload(method: Binder, at: Binder['at'], body: (inner: Scope) => Term): void {
    if (!method.scheme) method.binding?.resolveLater?.();
    const binding = addBinding(scope.module.block, { name: method.name, at });
    within(binding, () => {
      if (method.binding?.error) throw method.binding.error;
      const inner = scope.inner();
      const instance = resolveSignature({ scoped: true, context: [], type }, inner);
      binding.binder.scheme = binding.signature = specialised(known(method.scheme), parameter, instance);
      binding.term = body(inner);
    });
    (method.overloads ??= []).push(binding);
    method.binding?.uses.add(binding);
  }

  const byMethod = new Map<Binder, { equation: Equation; args: Expression[] }[]>();
  for (const equation of equations) {
    const { name: given, args = [] } = defined(equation.left) ?? {};
    const method = methods.find((one) => one.name === given?.name);
    if (!method) throw new CompileError(equation.at, `this is not a method of \`${name.name}\``);
    const clauses = byMethod.get(method) ?? [];
    if (clauses[0] && clauses[0].args.length !== args.length)
      throw new CompileError(equation.at, `the equations of \`${method.name}\` have different numbers of arguments`);
    byMethod.set(method, [...clauses, { equation, args }]);
  }
  for (const [method, written] of byMethod) {
    const { at } = known(written[0]).equation;
    overload(method, at, (inner) => {
      const clauses = written.map(({ equation, args }) => resolveClause(equation, args, inner, resolveExpression));
      return { kind: 'function', at, clauses };
    });
  }

  // The prelude has `negate` in terms of `-`, and an instance may have it the other way round.
  const [minus, negate] = ['-', 'negate'].map((method) => known(scope.module.builtIn.values.get(method)));
  if (minus && negate && byMethod.has(negate) && !byMethod.has(minus))
    overload(minus, name.at, () => scope.builtIn('_minus', name.at));
}

/** The type of a method, with that of an instance for the variable of its class. */
function specialised(method: Scheme, parameter: string, instance: Scheme): Scheme {
  const others = new Map(
    method.variables.filter(({ rigid }) => rigid !== parameter).map((one) => [one, variable(0, one.rigid)]),
  );
  const replacements = new Map(method.variables.map((one) => [one, others.get(one) ?? instance.type]));
  return {
    variables: [...instance.variables, ...others.values()],
    constraints: [],
    type: substitute(method.type, replacements),
  };
}
