// What a config may hold. A mistake is a UsageError that names the key, where it is written, and what was expected.
import * as v from 'valibot';
import { command, type CommandOptions } from '../../plugins/command/index.js';
import type { Place } from '../diagnostic.js';
import { HdlxError, UsageError } from '../errors.js';
import type { Plugin } from '../plugin/interface.js';
import { parseTime } from '../sim/time.js';
import type { KeyPath } from './locate.js';
import { didYouMean } from './suggest.js';
import * as values from './values.js';

/** A valibot message is one string, so a hint rides after this. */
const hintMark = '\0';

const expected = (what: string) => (issue: v.BaseIssue<unknown>) => `expected ${what}, not ${shown(issue.input)}`;

function shown(value: unknown): string {
  if (Array.isArray(value)) return 'a list';
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'string') return JSON.stringify(value);
  return isObject(value) ? 'an object' : String(value);
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** A step that converts a value with a function that throws. */
function convert<Input, Output>(conversion: (input: Input) => Output) {
  return v.rawTransform<Input, Output>(({ dataset, addIssue, NEVER }) => {
    try {
      return conversion(dataset.value);
    } catch (error) {
      const hint = error instanceof HdlxError ? error.diagnostic.hint : undefined;
      addIssue({ message: (error as Error).message + hintMark + (hint ?? '') });
      return NEVER;
    }
  });
}

const converted = <Output>(conversion: (input: unknown) => Output) => v.pipe(v.unknown(), convert(conversion));

/** Null counts as absent: it is what YAML makes of a key with nothing after it. */
const object = v.pipe(
  v.custom<Record<string, unknown>>(isObject, expected('an object')),
  v.transform((input) => Object.fromEntries(Object.entries(input).filter(([, value]) => value !== null))),
);

function section<Entries extends v.ObjectEntries>(entries: Entries, elsewhere?: (key: string) => string | undefined) {
  const known = Object.keys(entries);
  const message = ({ expected, input }: v.StrictObjectIssue) => {
    if (expected !== 'never') return 'this key is required';
    const key = String(input);
    return `unknown key${hintMark}${elsewhere?.(key) ?? didYouMean(key, known) ?? `the keys here are ${known.join(', ')}`}`;
  };
  return v.pipe(object, v.strictObject(entries, message));
}

const text = (what: string) => v.pipe(v.string(expected(what)), v.nonEmpty(expected(what)));
const toggle = v.optional(v.boolean(expected('true or false')));
const flags = v.optional(v.array(text('a flag'), expected('a list of flags')));
const globs = v.lazy((input) =>
  typeof input === 'string'
    ? v.pipe(
        text('a glob'),
        v.transform((glob) => [glob]),
      )
    : v.array(text('a glob'), expected('a glob or a list of globs')),
);

const sourceLibrary = section({ sources: globs, exclude: v.optional(globs), flags }, (key) =>
  didYouMean(key, ['precompiled']),
);
const library = v.lazy((input) => {
  if (!isObject(input))
    return v.pipe(
      globs,
      v.transform((sources) => ({ sources, exclude: [], flags: [] })),
    );
  if ('precompiled' in input) return section({ precompiled: text('a folder') });
  return v.pipe(
    sourceLibrary,
    v.transform(({ sources, exclude = [], flags = [] }) => ({ sources, exclude, flags })),
  );
});

/** VHDL's names ignore case, so two keys may name one thing. */
function named<Value extends v.GenericSchema>(toName: (key: string) => string, value: Value) {
  const distinct = (input: Record<string, unknown>) => {
    const keys = Object.keys(input);
    const names = keys.map((key) => key.toLowerCase());
    const twice = keys.find((key, index) => names.indexOf(key.toLowerCase()) < index);
    if (twice) throw new UsageError(`"${twice}" is there twice: VHDL names ignore case`);
    return input;
  };
  return v.pipe(
    v.custom<Record<string, unknown>>(isObject, expected('an object')),
    convert(distinct),
    v.record(v.pipe(v.string(), convert(toName)), value),
  );
}

const dump = v.optional(v.union([v.boolean(), text('a path')], expected('a path, true or false')));

const simKeys = {
  stopTime: v.optional(converted((time) => parseTime(String(time)))),
  vcd: dump,
  fst: dump,
  ghw: dump,
  generics: v.optional(named((name) => values.toIdentifier('generic', name), converted(values.toGenericValue))),
  assertLevel: v.optional(converted(values.toAssertLevel)),
};

const ghdlKeys = {
  relaxed: toggle,
  explicit: toggle,
  synopsys: toggle,
  psl: toggle,
  warnings: v.optional(
    v.pipe(
      object,
      v.record(
        v.pipe(
          v.string(),
          v.regex(/^[a-z][a-z0-9-]*$/, expected('the name of a warning without -W, such as "unused"')),
        ),
        v.union([v.boolean(), v.literal('error')], expected('true, false or "error"')),
      ),
    ),
  ),
  synBinding: toggle,
  timeResolution: v.optional(converted(values.oneOf('time resolution', ['auto', 'fs', 'ps', 'ns', 'us', 'ms', 'sec']))),
  ieeeAsserts: v.optional(converted(values.oneOf('choice', ['enable', 'disable', 'disable-at-0']))),
  serial: toggle,
};

function toPlugin(entry: unknown): Plugin {
  if (typeof entry === 'function')
    throw new UsageError('expected a plugin, not a function', { hint: `call it: ${entry.name || 'plugin'}()` });
  if (!isObject(entry)) throw new UsageError(`expected a plugin, not ${shown(entry)}`);
  if (!('transpile' in entry)) {
    if ('command' in entry) return command(entry as unknown as CommandOptions);
    throw new UsageError('a plugin needs a "transpile" function, or a "command" to run');
  }
  if (typeof entry.transpile !== 'function') throw new UsageError('"transpile" must be a function');
  if (typeof entry.name !== 'string' || !entry.name) throw new UsageError('a plugin needs a "name"');
  if (!v.is(v.array(v.string()), entry.files))
    throw new UsageError(`the plugin "${entry.name}" needs "files", a list of globs`);
  return entry as unknown as Plugin;
}

const plugins = v.pipe(
  v.array(v.unknown(), expected('a list of plugins')),
  v.transform((entries): unknown[] => entries.flat(20).filter(Boolean)),
  v.array(converted(toPlugin)),
);

const schema = section(
  {
    std: v.optional(converted(values.toStandard)),
    backend: v.optional(converted(values.toBackend)),
    libraries: v.optional(
      v.pipe(
        named(values.toLibraryName, library),
        v.transform((libraries) => Object.entries(libraries).map(([name, library]) => ({ name, ...library }))),
      ),
    ),
    exclude: v.optional(globs),
    top: v.optional(text('the name of a unit')),
    sim: v.optional(section(simKeys)),
    ghdl: v.optional(section(ghdlKeys)),
    flags: v.optional(section({ analyze: flags, elaborate: flags, run: flags })),
    jobs: v.optional(converted(values.toJobs)),
    buildDir: v.optional(text('a folder')),
    plugins: v.optional(plugins),
  },
  (key) =>
    Object.hasOwn(simKeys, key)
      ? `put it under "sim"`
      : Object.hasOwn(ghdlKeys, key)
        ? `put it under "ghdl"`
        : undefined,
);

export type CheckedConfig = v.InferOutput<typeof schema>;

export function checkConfig(config: unknown, locate: (keys: KeyPath) => Place): CheckedConfig {
  const result = v.safeParse(schema, config);
  if (result.success) return result.output;
  // A misspelt key also leaves a required one missing; the misspelling is the cause.
  const unknownKey = result.issues.find(({ type, expected }) => type === 'strict_object' && expected === 'never');
  const issue = unknownKey ?? result.issues[0];
  const keys = (issue.path ?? []).map(({ key }) => key as string | number);
  const name = keys
    .map((key) => (typeof key === 'number' ? `[${key}]` : `.${key}`))
    .join('')
    .slice(1);
  const [cause, hint] = issue.message.split(hintMark);
  const message = unknownKey ? `unknown config key "${name}"` : `${name || 'the config'}: ${cause}`;
  throw new UsageError(message, { ...locate(keys), hint: hint || undefined });
}
