// The small language that is evaluated into a circuit. It is lazy, and passes types where a value is polymorphic.
import type { At } from '../errors.js';
import type { Binder, Binding } from '../resolve/terms.js';
import type { Constructor, Type, Variable } from '../types/types.js';

/** `at` is undefined in the prelude, whose work counts as that of the user's line that called it. */
export type Core =
  | { kind: 'local'; binder: Binder }
  | { kind: 'global'; binder: Binder; binding: Binding; types: Type[]; at?: At }
  | { kind: 'instance'; generic: Core; types: Type[] }
  | { kind: 'number'; value: bigint; type: Type; at?: At }
  | { kind: 'undefined' }
  | { kind: 'lambda'; binder: Binder; body: Core }
  | { kind: 'apply'; head: Core; args: Core[]; at?: At }
  /** Recursive. */
  | { kind: 'let'; definitions: Definition[]; body: Core }
  | { kind: 'if'; condition: Core; yes: Core; no: Core; at?: At }
  | { kind: 'construct'; constructor: Constructor; fields: Core[] }
  | { kind: 'is'; constructor: Constructor; subject: Core }
  | { kind: 'field'; constructor: Constructor; position: number; subject: Core }
  | { kind: 'list' | 'vector'; items: Core[] };

export interface Definition {
  binder: Binder;
  /** Those that it is polymorphic in. */
  variables: Variable[];
  value: Core;
  /** Set for a name that the user chose. */
  at?: At;
}
