// Judges whether a step has failed because it is not strict VHDL-2008, or because it is wrong.
import type { Step } from '../backends/common/backend.js';
import type { Cure, CureFinder } from '../backends/common/simulator.js';
import { textOf, tokensOf } from '../backends/common/tokens.js';
import { type Diagnostic, isError } from '../base/diagnostic.js';
import { suitability } from '../model/graph/file-marks.js';
import type { Refusal } from './refusals.js';

/** Reserved since VHDL-93, by the standard or by PSL. */
const laterWords = new Set(
  `assume assume_guarantee context cover default fairness force inherit parameter property protected release restrict
  restrict_guarantee sequence strong vmode vprop vunit`.split(/\s+/),
);

/** What comes before and after a name where it is declared, and never around one of those words. */
const beforeName = /^(signal|constant|variable|type|subtype|function|procedure|entity|component|package|alias|file)$/;
const afterName = /^[:,)]$/;

/** Whether the line with the error, or the next with any code, declares a name that VHDL-2008 reserves. */
function declaresReservedWord(root: string, step: Step, { line = 0 }: Diagnostic): boolean {
  const unit = step.units.findLast(({ from }) => from.line <= line) ?? step.units[0];
  const tokens = unit && !step.file.origin ? tokensOf(textOf(root, step), unit) : [];
  const last = tokens.find((token) => token.line > line)?.line ?? line;
  return tokens.some(
    (token, at) =>
      token.line >= line &&
      token.line <= last &&
      laterWords.has(token.text) &&
      (beforeName.test(tokens[at - 1]?.text ?? '') || afterName.test(tokens[at + 1]?.text ?? '')),
  );
}

/** From the scan alone, so it misses much. It only saves a trial that would fail. */
function needs2008({ units, file }: Step): boolean {
  return (
    file.lenient === true ||
    units.some(
      ({ kind, expanded, instantiates, references }) =>
        kind === 'context' ||
        expanded ||
        instantiates ||
        references.some(({ kind: use, path }) => use === 'context' || (path[0] === 'std' && path[1] === 'env')),
    )
  );
}

/** What might cure the errors of `step`. Undefined for an ordinary mistake. */
export function diagnose(
  root: string,
  step: Step,
  diagnostics: Diagnostic[],
  cureFor: CureFinder,
): Pick<Refusal, 'relaxed' | 'older'> | undefined {
  const errors = diagnostics.filter(isError);
  const [first] = errors;
  if (!first) return undefined;
  const curedBy = (cure: Cure) => errors.find((error) => cureFor(error) === cure);
  const mayBeOlder = !needs2008(step);
  const sure = mayBeOlder && (curedBy('older') ?? (declaresReservedWord(root, step, first) && first));
  if (sure) return { older: { error: sure, diagnostics, isSure: true } };
  const relaxed = step.relaxed ? undefined : curedBy('relaxed');
  if (relaxed) return { relaxed };
  const isListedAsOlder = step.file.mentions?.some(({ std = '' }) => /^(87|93)/.test(std));
  // A package that is named for VHDL-2008 has a variant for VHDL-93, which may declare other things.
  const usesVariant = step.after.some(({ file }) => !file.borrowed && suitability(file, '08') > 0);
  const isLikely = mayBeOlder && (isListedAsOlder || usesVariant || cureFor(first, step.relaxed) === 'maybe-older');
  return isLikely ? { older: { error: first, diagnostics, isSure: false } } : undefined;
}

/** Whether what VHDL-93 says of the code is more to the point than the error that led to trying it. */
export function isOlderCode(
  { error, isSure }: NonNullable<Refusal['older']>,
  said: readonly Diagnostic[],
  isCured: boolean,
  cureFor: CureFinder,
): boolean {
  const getsNoFurther = ({ file, line }: Diagnostic) => file === error.file && line === error.line;
  const isNewer = said.filter(isError).some((other) => cureFor(other) === 'newer' || getsNoFurther(other));
  return (isSure || isCured) && !isNewer;
}
