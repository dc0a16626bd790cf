// Tells from GHDL's wording whether an error is about the dialect, and not a mistake under every standard.
import type { Diagnostic } from '../../base/diagnostic.js';
import type { Cure } from '../common/simulator.js';

/** What VHDL-2008 added to the standard packages, and older code declares for itself. */
const addedNames =
  'to_[bho]?string|minimum|maximum|[bhos]_?(read|write)|justify|tee|flush|(boolean|integer|real|time)_vector';

const wordings: [Cure, string[]][] = [
  [
    'relaxed',
    [
      '-frelaxed',
      'shared variable must be a protected type',
      'pure function|cannot call \\(impure\\)|violate pure rule|resolution .* must be pure',
      'prefix of array attribute must be an object',
      'does not conform with specification',
      'is not of class|attribute expression for .* must be locally static|must appear immediately within|not in the same immediate scope',
      'is not visible here',
      'formal conversion must be fully constrained',
      "signal parameter can't be of kind bus|variable formal can't be a file",
      'individual association with open|declares both an anonymous type|^IN port .* must be connected',
      // An aggregate in brackets, or one whose element is a concatenation. These may also be older code.
      'type of element (is ambiguous|not compatible)|others. choice not allowed',
    ],
  ],
  // VHDL-87's file declarations, which 93c still takes.
  ['older', ['mode allowed only in vhdl ?87|mode is not allowed in vhdl ?93|vhdl ?87 only']],
  [
    'maybe-older',
    [
      'due to conflicts',
      `no declaration for "(${addedNames})"`,
      "can't resolve overload|is overloaded|ambiguous|many interpretations",
      'redeclaration of (function|procedure)|body of .* already defined',
      'type of element not compatible|not compatible with the expected type',
      '"others" choice not allowed|\'others\' choice not allowed',
      `hides library|identifier "(${addedNames})" already used`,
    ],
  ],
  ['newer', ['vhdl.?(20)?0[028]|--std=0[028]', "can(not|'t) be read", 'not found in library "(std|ieee)"']],
];

const patterns = wordings.map(([cure, texts]) => ({ cure, pattern: new RegExp(texts.join('|'), 'i') }));

export function cureFor({ message, related = [] }: Diagnostic, isRelaxed = false): Cure | undefined {
  const text = [message, ...related.map((note) => note.message)].join('\n');
  return patterns.find(({ cure, pattern }) => !(isRelaxed && cure === 'relaxed') && pattern.test(text))?.cure;
}
