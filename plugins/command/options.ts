// The options of the `command` plugin. They are plain data, so a JSON or YAML config can hold them.
import { UsageError } from 'hdlx/plugin';

export interface CommandOptions {
  /**
   * The program, then its arguments. No shell takes part, and the working folder is the project root.
   * `{input}` is the source, `{name}` its base name without the extension, `{outDir}` an empty folder for
   * what the program writes, and `{output}` is `{outDir}/{name}.vhd`. A program that writes no VHDL there prints it.
   */
  command: readonly string[];
  /** Globs for the sources. One with no `/` matches in every folder. */
  files: string | readonly string[];
  /** Globs for other files that the program reads. Files named in `command` need no entry. */
  inputs?: string | readonly string[];
  /** Added to the program's environment. */
  env?: Readonly<Record<string, string>>;
  /** For messages. By default, the program's name. */
  name?: string;
}

export const placeholders = ['input', 'name', 'outDir', 'output'] as const;
export type Placeholder = (typeof placeholders)[number];

const isText = (value: unknown): boolean => typeof value === 'string';
const isList = (value: unknown): boolean => Array.isArray(value) && Boolean(value[0]) && value.every(isText);
const isGlobs = (value: unknown): boolean => [value].flat().every((glob) => isText(glob) && glob !== '');
const isTable = (value: unknown): boolean => typeof value === 'object' && Object.values(value ?? [0]).every(isText);

const rules: Record<keyof CommandOptions, [holds: (value: unknown) => boolean, expected: string]> = {
  command: [isList, 'a list of the program and its arguments, such as ["python3", "gen.py", "{input}"]'],
  files: [(value) => isList([value].flat()) && isGlobs(value), 'a glob or a list of globs, such as "*.rom"'],
  inputs: [(value) => value === undefined || isGlobs(value), 'a glob or a list of globs'],
  env: [(value) => value === undefined || isTable(value), 'an object of strings'],
  name: [(value) => value === undefined || isText(value), 'a string'],
};

/** Options come from JSON and JavaScript, where no compiler has checked them. */
export function checkOptions(options: CommandOptions): void {
  const unknown = Object.keys(options).find((key) => !Object.hasOwn(rules, key));
  if (unknown) {
    throw new UsageError(`a command has no option "${unknown}"`, { hint: `it takes ${Object.keys(rules).join(', ')}` });
  }
  for (const [key, [holds, expected]] of Object.entries(rules)) {
    if (!holds(options[key as keyof CommandOptions])) throw new UsageError(`"${key}" must be ${expected}`);
  }
}

export const listOf = (globs: string | readonly string[] = []): readonly string[] =>
  typeof globs === 'string' ? [globs] : globs;
