// Hindley-Milner inference. It notes in each term the types that the later stages need.
import { CompileError, guardingDepth, known, type At } from '../errors.js';
import type { Binder, Binding, Block, Clause, Pattern, Term } from '../resolve/terms.js';
import { generalise, settleSigned } from './generalise.js';
import { groupsOf } from './groups.js';
import { showType } from './show.js';
import { Solver, type Subject } from './solver.js';
import { applied, arrow, arrows, bool, constructorScheme, heads, isTuple, plainScheme, prune, size } from './types.js';
import { substitute, variable, variablesOf, type Scheme, type Type } from './types.js';

/** What the user wrote, where it became a private name of the prelude. */
const written = new Map([
  ['_feed', '-<'],
  ['_vTH', 'vTH'],
  ['_literals', 'vTH'],
]);

function describe(term: Term): string {
  if (term.kind === 'splice') return 'this vector';
  if (term.kind === 'number') return `the number ${term.value}`;
  if (term.kind === 'use' && term.binder.name) return `\`${written.get(term.binder.name) ?? term.binder.name}\``;
  if (term.kind === 'constructor')
    return isTuple(term.constructor.owner) ? 'this tuple' : `\`${term.constructor.name}\``;
  if (term.kind === 'apply' && term.head.kind === 'constructor' && isTuple(term.head.constructor.owner))
    return 'this tuple';
  if (term.kind === 'apply' && /^`/.test(describe(term.head))) return `the result of ${describe(term.head)}`;
  return `this ${['function', 'list', 'vector'].includes(term.kind) ? term.kind : 'expression'}`;
}

const subjectOf = (term: Term): Subject => ({ at: term.at, what: describe(term) });

export class Inference {
  readonly solver = new Solver();
  private readonly checkedLate = new Set<Binding>();

  /** An error is kept with its binding, which the others then take to have any type. */
  checkModule(block: Block): void {
    const { solver } = this;
    const waiting = [solver.wanted];
    for (const group of groupsOf(block)) {
      const first = known(group[0]);
      solver.wanted = [];
      try {
        if (!group.some(({ error }) => error)) {
          guardingDepth(first.binder.at, () => this.inferGroup(group));
          waiting.push(solver.wanted);
          continue;
        }
      } catch (error) {
        if (!(error instanceof CompileError)) throw error;
        first.error = error;
        solver.level = 0;
      }
      const any = variable(1);
      for (const { binder, parts, signature } of group)
        for (const one of [binder, ...parts]) one.scheme = signature ?? { ...plainScheme(any), variables: [any] };
    }
    solver.wanted = waiting.flat();
  }

  /** Readies a binding of the prelude for use. */
  checkLate(binding: Binding): void {
    if (binding.block.kind !== 'prelude' || this.checkedLate.has(binding)) return;
    this.checkedLate.add(binding);
    this.schemeOf(binding.binder);
    this.inferGroup([binding]);
  }

  schemeOf(binder: Binder): Scheme {
    if (!binder.scheme) binder.binding?.resolveLater?.();
    return known(binder.scheme);
  }

  instantiate({ variables, constraints, type }: Scheme, subject: Subject): { type: Type; types: Type[] } {
    if (variables.length === 0) return { type, types: [] };
    const fresh = new Map(variables.map((one) => [one, this.solver.fresh()]));
    for (const { requirement, types } of constraints)
      this.solver.wanted.push({ ...subject, requirement, types: types.map((part) => substitute(part, fresh)) });
    return { type: substitute(type, fresh), types: [...fresh.values()] };
  }

  private inferBlock(block: Block): void {
    for (const group of groupsOf(block)) this.inferGroup(group);
  }

  private inferGroup(group: Binding[]): void {
    const { solver } = this;
    const outer = solver.wanted;
    solver.wanted = [];
    solver.level++;
    const { signature, term } = known(group[0]);
    if (signature) {
      for (const one of signature.variables) one.level = solver.level;
      known(group[0]).variables.push(...signature.variables);
      if (term) this.check(term, signature.type);
    } else {
      for (const { binder, pattern } of group) {
        binder.scheme = plainScheme(solver.fresh());
        if (pattern) this.checkPattern(pattern, binder.scheme.type);
      }
      for (const binding of group) this.check(known(binding.term), known(binding.binder.scheme).type);
    }
    solver.simplify();
    solver.level--;
    if (signature) settleSigned(solver);
    else generalise(group, solver);
    for (const wanted of solver.wanted) outer.push(wanted);
    solver.wanted = outer;
  }

  private check(term: Term, expected: Type): void {
    const { solver } = this;
    switch (term.kind) {
      case 'undefined':
        return;
      case 'number':
        term.type = expected;
        solver.wanted.push({ ...subjectOf(term), requirement: 'Num', types: [expected] });
        return;
      case 'function': {
        const { args, result } = this.split(expected, known(term.clauses[0]).patterns.length, term.at, 'this function');
        return term.clauses.forEach((clause) => this.checkClause(clause, args, result));
      }
      case 'case': {
        const subject = this.infer(term.subject);
        return term.clauses.forEach((clause) => this.checkClause(clause, [subject], expected));
      }
      case 'if':
        this.check(term.condition, bool);
        this.check(term.yes, expected);
        return this.check(term.no, expected);
      case 'let':
        this.inferBlock(term.block);
        return this.check(term.body, expected);
      case 'apply':
        if (this.checkTuple(term, expected)) return;
    }
    solver.unify(expected, this.infer(term), subjectOf(term));
  }

  /** Part by part, so that a message is about the part that is wrong. */
  private checkTuple({ head, args }: Term & { kind: 'apply' }, expected: Type): boolean {
    const type = prune(expected);
    if (head.kind !== 'constructor' || type.kind !== 'applied' || type.head !== head.constructor.owner) return false;
    if (!(isTuple(type.head) || type.head === heads.State) || args.length !== type.args.length) return false;
    args.forEach((arg, index) => this.check(arg, known(type.args[index])));
    return true;
  }

  private infer(term: Term): Type {
    switch (term.kind) {
      case 'use': {
        const { binder } = term;
        const scheme = this.schemeOf(binder);
        const { type, types } = this.instantiate(scheme, subjectOf(term));
        // Inside its own group, a binding is used at the variables that it will be generalised over.
        term.types = scheme.variables.length > 0 ? types : (binder.binding?.variables ?? []);
        return type;
      }
      case 'constructor':
        return this.instantiate(constructorScheme(term.constructor), subjectOf(term)).type;
      case 'apply': {
        const { args, result } = this.split(
          this.infer(term.head),
          term.args.length,
          term.head.at,
          describe(term.head),
          true,
        );
        term.args.forEach((arg, index) => this.check(arg, known(args[index])));
        return result;
      }
      case 'list':
      case 'vector': {
        const item = this.solver.fresh();
        for (const one of term.items) this.check(one, item);
        return term.kind === 'list' ? applied(heads['[]'], item) : applied(heads.Vector, size(term.items.length), item);
      }
      case 'splice': {
        const [length, item] = [this.solver.fresh(), this.solver.fresh()];
        const type = applied(heads.Vector, length, item);
        this.check(term.value, type);
        const found = prune(item);
        term.holdsInts = found.kind === 'applied' && (found.head === heads.Int || found.head === heads.Integer);
        if (!term.holdsInts) return type;
        const result = this.solver.fresh();
        this.check(term.literals, arrow(type, result));
        return result;
      }
      case 'typed':
        this.check(term.value, term.type);
        return term.type;
      default: {
        const type = this.solver.fresh();
        this.check(term, type);
        return type;
      }
    }
  }

  /** The types of the first `count` arguments of a function, and of what is left. */
  private split(type: Type, count: number, at: At, what: string, isCall = false): { args: Type[]; result: Type } {
    const args: Type[] = [];
    let result = prune(type);
    for (; args.length < count;) {
      if (result.kind === 'applied' && result.head === heads['->']) {
        args.push(known(result.args[0]));
        result = prune(known(result.args[1]));
        continue;
      }
      if (!this.solver.match(result, arrow(this.solver.fresh(), this.solver.fresh()), { at, what })) {
        result = prune(result);
        continue;
      }
      const given = `${what} ${isCall ? 'is given' : 'takes'} ${count} argument${count === 1 ? '' : 's'}`;
      const isComponent = result.kind === 'applied' && result.head === heads.Comp;
      throw new CompileError(at, `${given}, but its type is ${showType(arrows(args, result))}`, {
        hint: isComponent ? 'a component gets its input with `-<` in a `proc`, or from another with `>>>`' : undefined,
      });
    }
    return { args, result };
  }

  private checkClause({ patterns, where, options }: Clause, args: Type[], result: Type): void {
    patterns.forEach((pattern, index) => this.checkPattern(pattern, known(args[index])));
    if (where) this.inferBlock(where);
    for (const { guards, value } of options) {
      for (const guard of guards) {
        if (guard.kind === 'let') this.inferBlock(guard.block);
        else if (guard.pattern) this.checkPattern(guard.pattern, this.infer(guard.value));
        else this.check(guard.value, bool);
      }
      this.check(value, result);
    }
  }

  private checkPattern(pattern: Pattern, expected: Type): void {
    const { solver } = this;
    const subject = { at: pattern.at, what: 'this pattern' };
    if (pattern.kind === 'bind') {
      const { binder } = pattern;
      if (binder.scheme) solver.unify(expected, binder.scheme.type, { at: pattern.at, what: `\`${binder.name}\`` });
      binder.scheme = plainScheme(expected);
    } else if (pattern.kind === 'typed') {
      for (const one of variablesOf([pattern.type])) one.level = Math.min(one.level, solver.level);
      solver.unify(expected, pattern.type, subject);
    } else if (pattern.kind === 'test') this.check(pattern.test, arrow(expected, bool));
    else if (pattern.kind === 'constructor') {
      const { type } = this.instantiate(constructorScheme(pattern.constructor), subject);
      const { args, result } = this.split(type, pattern.fields.length, pattern.at, subject.what);
      solver.unify(expected, result, subject);
      pattern.fields.forEach((field, index) => this.checkPattern(field, known(args[index])));
    }
    if ('inner' in pattern) this.checkPattern(pattern.inner, expected);
  }
}
