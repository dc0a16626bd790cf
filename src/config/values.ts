// Checks of single values that both the config and the command line can set. Each throws a UsageError.
import { UsageError } from '../base/errors.js';
import { didYouMean } from './suggest.js';

export const standards = ['87', '93', '93c', '00', '02', '08', '19'] as const;
export type Standard = (typeof standards)[number];

export const assertLevels = ['note', 'warning', 'error', 'failure', 'none'] as const;
export type AssertLevel = (typeof assertLevels)[number];

export const optimizations = ['none', 'full'] as const;
export type Optimization = (typeof optimizations)[number];

export function oneOf<const Choice extends string>(
  what: string,
  choices: readonly Choice[],
): (value: unknown) => Choice {
  return (value) => {
    const text = String(value);
    const choice = choices.find((candidate) => candidate === text.toLowerCase());
    if (choice !== undefined) return choice;
    const hint = didYouMean(text, choices) ?? `choose from ${choices.join(', ')}`;
    throw new UsageError(`unknown ${what} "${text}"`, { hint });
  };
}

export const toBackend = (names: readonly string[]) => oneOf('backend', [...names, 'auto']);
export const toOptimization = oneOf('optimisation', optimizations);
export const toAssertLevel = oneOf('assertion level', assertLevels);

/** Also takes the full year, and the 8 that YAML makes of `08`. */
export function toStandard(value: unknown): Standard {
  const digits = String(value)
    .replace(/^(19|20)(?=\d\d)/, '')
    .padStart(2, '0');
  const found = value === '' ? undefined : standards.find((standard) => standard === digits.toLowerCase());
  if (found) return found;
  throw new UsageError(`unknown VHDL standard "${String(value)}"`, { hint: `choose from ${standards.join(', ')}` });
}

export function toJobs(value: unknown): number {
  if (/^[1-9]\d*$/.test(String(value))) return Number(value);
  throw new UsageError(`the number of jobs must be a whole number from 1 up, not "${String(value)}"`);
}

const identifier = /^[a-zà-öø-ÿß](_?[a-zà-öø-ÿß\d])*$/i;
const identifierRule = 'a VHDL name starts with a letter, followed by letters, digits and single underscores inside';

/** In lower case, since VHDL's names ignore case. */
export function toIdentifier(what: string, name: string): string {
  if (identifier.test(name)) return name.toLowerCase();
  throw new UsageError(`"${name}" cannot be the name of a ${what}`, { hint: identifierRule });
}

export function toLibraryName(name: string): string {
  const library = toIdentifier('library', name);
  if (library === 'std')
    throw new UsageError('the library "std" belongs to the simulator', { hint: 'choose another name' });
  return library;
}

export function toGenericValue(value: unknown): string {
  if (['string', 'boolean', 'bigint'].includes(typeof value) || Number.isFinite(value)) return String(value);
  throw new UsageError('the value of a generic must be text, a number, true or false');
}
