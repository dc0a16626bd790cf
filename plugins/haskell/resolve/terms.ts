// The language with its names resolved and its sugar gone. Inference fills in the fields marked as its own.
import type { At, CompileError } from '../errors.js';
import type { Fixity } from '../syntax/tree.js';
import type { Constructor, Scheme, Type, Variable } from '../types/types.js';

/** One variable. Every use of it refers to this object. */
export interface Binder {
  name: string;
  at: At;
  fixity?: Fixity;
  /** Set for the names of a module, `let` or `where`. */
  binding?: Binding;
  /** The constructors that have a field of this name. */
  fieldOf?: Constructor[];
  /** For a method: what the instances define it as. */
  overloads?: Binding[];
  /** Inference. */
  scheme?: Scheme;
}

export type Term = { at: At } & (
  | { kind: 'use'; binder: Binder; /** Inference: what the variables of its scheme stand for. */ types?: Type[] }
  | { kind: 'constructor'; constructor: Constructor }
  | { kind: 'number'; value: bigint; /** Inference. */ type?: Type }
  | { kind: 'undefined' }
  | { kind: 'apply'; head: Term; args: Term[] }
  /** Each clause has a pattern for each argument. */
  | { kind: 'function'; clauses: Clause[] }
  | { kind: 'case'; subject: Term; clauses: Clause[] }
  | { kind: 'if'; condition: Term; yes: Term; no: Term }
  | { kind: 'let'; block: Block; body: Term }
  | { kind: 'list' | 'vector'; items: Term[] }
  /** `$(vTH ...)`. An Int in it becomes a literal, which is any number, by way of `literals`. */
  | { kind: 'splice'; value: Term; literals: Term; /** Inference. */ holdsInts?: boolean }
  /** The type has no variables of its own. */
  | { kind: 'typed'; value: Term; type: Type }
);

export type Pattern = { at: At } & (
  | { kind: 'any' }
  | { kind: 'bind'; binder: Binder; inner: Pattern }
  | { kind: 'constructor'; constructor: Constructor; fields: Pattern[] }
  /** `test` is a function that compares with the literal. */
  | { kind: 'test'; test: Term }
  | { kind: 'lazy'; inner: Pattern }
  | { kind: 'typed'; inner: Pattern; type: Type }
);

export type Guard = { kind: 'match'; pattern?: Pattern; value: Term } | { kind: 'let'; block: Block };

export interface Clause {
  patterns: Pattern[];
  where?: Block;
  options: { guards: Guard[]; value: Term }[];
}

/** `name = term`, or `pattern = term`, where `binder` stands for the whole value. */
export interface Binding {
  binder: Binder;
  block: Block;
  pattern?: Pattern;
  /** The variables of the pattern. */
  parts: Binder[];
  signature?: Scheme;
  /** Undefined for a primitive, a method with no default, and after an error. */
  term?: Term;
  /** Has no arguments, so Haskell's monomorphism restriction applies. */
  restricted: boolean;
  /** The bindings that it mentions, of its own block or of a module. */
  uses: Set<Binding>;
  error?: CompileError;
  /** For the prelude, which is resolved and checked only as far as a design uses it. */
  resolveLater?: () => void;
  /** Inference: the variables that it is generalised over. */
  variables: Variable[];
}

/** Bindings that see each other. */
export interface Block {
  kind: 'local' | 'module' | 'prelude';
  bindings: Binding[];
  /** The one being resolved. */
  current?: Binding;
}

export const clause = (patterns: Pattern[], value: Term): Clause => ({ patterns, options: [{ guards: [], value }] });
export const lambda = (at: At, patterns: Pattern[], body: Term): Term => ({
  kind: 'function',
  at,
  clauses: [clause(patterns, body)],
});
export const apply = (head: Term, ...args: Term[]): Term => ({ kind: 'apply', at: head.at, head, args });
export const anything = (at: At): Pattern => ({ kind: 'any', at });
export const bindTo = (binder: Binder): Pattern => ({
  kind: 'bind',
  at: binder.at,
  binder,
  inner: anything(binder.at),
});
export const use = (binder: Binder, at: At): Term => ({ kind: 'use', at, binder });
/** A variable that the user cannot name. */
export const hidden = (at: At): Binder => ({ name: '', at });

export function addBinding(block: Block, binder: Binder, more: Partial<Binding> = {}): Binding {
  const binding: Binding = { binder, block, parts: [], restricted: false, uses: new Set(), variables: [], ...more };
  for (const bound of [binder, ...binding.parts]) bound.binding = binding;
  block.bindings.push(binding);
  return binding;
}
