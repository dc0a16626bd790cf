// Decides which variables a binding is polymorphic in, and what becomes of the constraints on the others.
import { CompileError, known } from '../errors.js';
import type { Binding } from '../resolve/terms.js';
import type { Solver, Wanted } from './solver.js';
import { naturals, variablesOf, type Variable } from './types.js';

const innerVariables = ({ types, at }: Pick<Wanted, 'types' | 'at'>, level: number): Variable[] =>
  variablesOf(types, at).filter((one) => !one.rigid && one.level > level);

/** Adds the variables that share a constraint with those in the set, which may come to decide them. */
function connect(variables: Set<Variable>, links: Variable[][]): void {
  for (let before = -1; variables.size !== before;) {
    before = variables.size;
    for (const link of links) if (link.some((one) => variables.has(one))) link.forEach((one) => variables.add(one));
  }
}

/**
 * Leaves in the solver the constraints that the enclosing binding may still decide, and takes out those on `general`.
 * Nothing can decide the rest: a number among them is an Integer, as in Haskell, and a size is an error.
 */
function divide(solver: Solver, general: Set<Variable>): Wanted[] {
  const { level, wanted } = solver;
  const links = wanted.map((one) => innerVariables(one, level));
  connect(general, links);
  const isOpenOutside = (one: Wanted) => variablesOf(one.types).some((part) => !part.rigid && part.level <= level);
  const outer = new Set(links.filter((_, index) => isOpenOutside(known(wanted[index]))).flat());
  connect(outer, links);

  const taken: Wanted[] = [];
  solver.wanted = wanted.filter((one, index) => {
    const inner = known(links[index]);
    if (inner.some((part) => general.has(part))) taken.push(one);
    else if (inner.length === 0 || inner.some((part) => outer.has(part))) {
      for (const part of inner) part.level = level;
      return true;
    } else if (one.requirement === 'Known' || one.requirement === 'Equal') {
      throw new CompileError(one.at, `nothing tells the size that ${one.what} has here`, {
        hint: 'give its type, as in `(x :: Unsigned D8)`',
      });
    }
    return false;
  });
  return taken;
}

export function settleSigned(solver: Solver): void {
  divide(solver, new Set());
}

export function generalise(group: Binding[], solver: Solver): void {
  const { level } = solver;
  const { at } = known(group[0]).binder;
  const types = group.map(({ binder }) => known(binder.scheme).type);
  const general = new Set(innerVariables({ types, at }, level));

  if (group.some(({ restricted }) => restricted)) {
    const links = solver.wanted.filter((one) => one.requirement !== 'Natural').map((one) => innerVariables(one, level));
    const constrained = new Set(links.flat());
    const fixed = new Set([...general].filter((one) => constrained.has(one) || group.some(({ pattern }) => pattern)));
    connect(fixed, links);
    for (const one of fixed) {
      one.level = level;
      general.delete(one);
    }
  }

  const constraints = divide(solver, general).filter((one) => one.requirement !== 'Natural');
  for (const { binder, variables } of group) {
    const { type } = known(binder.scheme);
    variables.push(...general);
    binder.scheme = { variables, constraints: [...constraints, ...naturals(type)], type };
  }
}
