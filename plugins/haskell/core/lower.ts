// Lowers typed terms to the core: patterns become tests and fields, and clauses and guards become conditions.
import { known, type At } from '../errors.js';
import {
  hidden,
  type Binder,
  type Binding,
  type Block,
  type Clause,
  type Pattern,
  type Term,
} from '../resolve/terms.js';
import { constructors } from '../types/types.js';
import type { Core, Definition } from './core.js';

const dontCare: Core = { kind: 'undefined' };
const never: Core = { kind: 'construct', constructor: constructors.False, fields: [] };
const local = (binder: Binder): Core => ({ kind: 'local', binder });
const lambdas = (binders: Binder[], body: Core): Core =>
  binders.reduceRight((inner: Core, binder) => ({ kind: 'lambda', binder, body: inner }), body);
const withDefinitions = (definitions: Definition[], body: Core): Core =>
  definitions.length > 0 ? { kind: 'let', definitions, body } : body;

/** The definitions of a module's binding: its name, and the variables of its pattern. */
export function lowerBinding(binding: Binding): Definition[] {
  return new Lowering(binding.block.kind !== 'prelude').binding(binding);
}

class Lowering {
  constructor(private readonly isUsers: boolean) {}

  binding({ binder, term, variables, pattern, block }: Binding): Definition[] {
    const definitions = [{ ...this.define(binder, this.term(known(term))), variables }];
    const whole: Core =
      block.kind === 'local' ? local(binder) : { kind: 'global', binder, binding: known(binder.binding), types: [] };
    if (pattern) this.pattern(pattern, whole, [], definitions);
    return definitions;
  }

  private place(at: At): At | undefined {
    return this.isUsers ? at : undefined;
  }

  private define(binder: Binder, value: Core): Definition {
    return { binder, variables: [], value, at: binder.name ? this.place(binder.at) : undefined };
  }

  private block({ bindings }: Block, body: Core): Core {
    return withDefinitions(
      bindings.flatMap((binding) => this.binding(binding)),
      body,
    );
  }

  private term(term: Term): Core {
    const at = this.place(term.at);
    switch (term.kind) {
      case 'use': {
        const { binder, types = [] } = term;
        const { binding } = binder;
        if (binding && binding.block.kind !== 'local') return { kind: 'global', binder, binding, types, at };
        return types.length > 0 ? { kind: 'instance', generic: local(binder), types } : local(binder);
      }
      case 'constructor': {
        const fields = term.constructor.fields.map(() => hidden(term.at));
        return lambdas(fields, { kind: 'construct', constructor: term.constructor, fields: fields.map(local) });
      }
      case 'number':
        return { kind: 'number', value: term.value, type: known(term.type), at };
      case 'undefined':
        return dontCare;
      case 'apply': {
        const { head } = term;
        const args = term.args.map((arg) => this.term(arg));
        if (head.kind === 'constructor' && head.constructor.fields.length === args.length)
          return { kind: 'construct', constructor: head.constructor, fields: args };
        return { kind: 'apply', head: this.term(head), args, at: this.place(head.at) };
      }
      case 'function': {
        const [first, second] = term.clauses;
        // A lone clause binds its plain variables directly.
        const direct = (pattern: Pattern) => (!second && pattern.kind === 'bind' ? pattern.binder : hidden(term.at));
        const args = known(first).patterns.map(direct);
        return lambdas(args, this.clauses(term.clauses, args));
      }
      case 'case': {
        const subject = hidden(term.at);
        return withDefinitions([this.define(subject, this.term(term.subject))], this.clauses(term.clauses, [subject]));
      }
      case 'if':
        return {
          kind: 'if',
          at,
          condition: this.term(term.condition),
          yes: this.term(term.yes),
          no: this.term(term.no),
        };
      case 'let':
        return this.block(term.block, this.term(term.body));
      case 'list':
      case 'vector':
        return { kind: term.kind, items: term.items.map((item) => this.term(item)) };
      case 'splice': {
        const value = this.term(term.value);
        return term.holdsInts ? { kind: 'apply', head: this.term(term.literals), args: [value], at } : value;
      }
      case 'typed':
        return this.term(term.value);
    }
  }

  /** What no clause matches is a don't-care. */
  private clauses(clauses: Clause[], subjects: Binder[]): Core {
    return clauses.reduceRight((rest: Core, { patterns, where, options }) => {
      const lower = (otherwise: Core) =>
        this.match(patterns, subjects.map(local), otherwise, () => {
          const body = options.reduceRight((next, option) => this.option(option, next), otherwise);
          return where ? this.block(where, body) : body;
        });
      const isGuarded = options.some(({ guards }) => guards.length > 0);
      return isGuarded ? this.shared(rest, known(options[0]).value.at, lower) : lower(rest);
    }, dontCare);
  }

  private option({ guards, value }: Clause['options'][number], rest: Core): Core {
    const lower = (otherwise: Core) =>
      guards.reduceRight((yes: Core, guard): Core => {
        if (guard.kind === 'let') return this.block(guard.block, yes);
        const subject = this.term(guard.value);
        if (!guard.pattern)
          return { kind: 'if', at: this.place(guard.value.at), condition: subject, yes, no: otherwise };
        const { pattern } = guard;
        return this.shared(subject, pattern.at, (once) => this.match([pattern], [once], otherwise, () => yes));
      }, this.term(value));
    return guards.length > 1 ? this.shared(rest, value.at, lower) : lower(rest);
  }

  /** Names a value that `use` mentions several times, so that it is built once. */
  private shared(value: Core, at: At, use: (name: Core) => Core): Core {
    if (value.kind === 'undefined' || value.kind === 'local') return use(value);
    const binder = hidden(at);
    return withDefinitions([this.define(binder, value)], use(local(binder)));
  }

  private match(patterns: Pattern[], subjects: Core[], otherwise: Core, body: () => Core): Core {
    const tests: Core[] = [];
    const definitions: Definition[] = [];
    patterns.forEach((pattern, index) => this.pattern(pattern, known(subjects[index]), tests, definitions));
    const yes = withDefinitions(definitions, body());
    if (tests.length === 0) return yes;
    const condition = tests.reduceRight((later, test) => ({ kind: 'if', condition: test, yes: later, no: never }));
    return { kind: 'if', at: this.place(known(patterns[0]).at), condition, yes, no: otherwise };
  }

  private pattern(pattern: Pattern, subject: Core, tests: Core[], definitions: Definition[]): void {
    if (pattern.kind === 'bind' && !(subject.kind === 'local' && subject.binder === pattern.binder))
      definitions.push(this.define(pattern.binder, subject));
    else if (pattern.kind === 'test')
      tests.push({ kind: 'apply', head: this.term(pattern.test), args: [subject], at: this.place(pattern.at) });
    else if (pattern.kind === 'constructor') {
      const { constructor } = pattern;
      if (constructor.owner.constructors.length > 1) tests.push({ kind: 'is', constructor, subject });
      pattern.fields.forEach((field, position) =>
        this.pattern(field, { kind: 'field', constructor, position, subject }, tests, definitions),
      );
    }
    if ('inner' in pattern) this.pattern(pattern.inner, subject, pattern.kind === 'lazy' ? [] : tests, definitions);
  }
}
