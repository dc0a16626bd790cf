// The keys of the config. Their comments are what an editor shows, and a mistake names the key and its line.
import type { Place } from '../base/diagnostic.js';
import { UsageError } from '../base/errors.js';
import {
  check,
  converted,
  flags,
  globs,
  mapped,
  named,
  type Read,
  section,
  text,
  withDefault,
  type Written,
} from './key.js';
import { library } from './library-keys.js';
import type { KeyPath } from './locate.js';
import { plugins } from './plugin-keys.js';
import { simKeys } from './sim-keys.js';
import { coverageKeys } from './coverage-keys.js';
import { foreignKeys, freehdlKeys, ghdlKeys } from './simulator-keys.js';
import { slurmKeys, tests } from './tests.js';
import {
  type Optimization,
  type Standard,
  toBackend,
  toJobs,
  toLibraryName,
  toOptimization,
  toStandard,
} from './values.js';

const flagList = withDefault(flags, []);

export const configKeys = {
  /** The VHDL standard of the whole build. By default `08`, or 93c for a top that needs it, and `93` on FreeHDL. */
  std: converted<Standard | 87 | 93 | 19 | 1987 | 1993 | 2000 | 2002 | 2008 | 2019, Standard>(toStandard),
  /** By default, whatever `ghdl` on PATH is. `auto` takes, for each top, the one that should finish first. */
  backend: converted<string>(String),
  /** `none` for a quicker build, or `full` for a quicker simulation. By default, the simulator's own choice. */
  optimize: converted<Optimization>(toOptimization),
  /** The files of each library. By default every VHDL file is taken, and its library inferred from how it is used. */
  libraries: mapped(named(toLibraryName, library), (libraries) =>
    Object.entries(libraries).map(([name, entry]) => ({ name, ...entry })),
  ),
  /** Files that no library takes. */
  exclude: withDefault(globs, []),
  /** What `hdlx sim` runs when none is named: `unit`, `library.unit` or `library.entity(architecture)`. */
  top: text('the name of a unit'),
  /** How a top is simulated. */
  sim: withDefault(section(simKeys), {}),
  /** Settings for testbenches, and further tops for `hdlx test` to run. */
  tests: withDefault(tests, []),
  /** For `hdlx test --coverage`. */
  coverage: section(coverageKeys),
  /** For `hdlx test --executor slurm`. */
  slurm: withDefault(section(slurmKeys), {}),
  /** GHDL's common options. The rest go in `flags`. */
  ghdl: withDefault(section(ghdlKeys), {}),
  /** FreeHDL's options. */
  freehdl: withDefault(section(freehdlKeys), {}),
  /** Native code that runs inside GHDL. These files never go to the C frontend. */
  foreign: section(foreignKeys),
  /** Passed to the simulator as they are, one argument an item. */
  flags: withDefault(section({ analyze: flagList, elaborate: flagList, run: flagList }), {}),
  /** How many tools run at once. By default, one for each core. */
  jobs: converted<number>(toJobs),
  /** Where hdlx keeps what it builds. By default `.hdlx`. */
  buildDir: text('a folder'),
  /** The built-in plugins need no entry, and come after these. */
  plugins: withDefault(plugins, []),
};

export type WrittenConfig = Written<typeof configKeys>;
export type CheckedConfig = Read<typeof configKeys>;

/** The keys, with `backend` held to the names that the registry of simulators has. */
export const keysFor = (backends: readonly string[]) => ({
  ...configKeys,
  backend: converted<string>(toBackend(backends)),
});

function sectionOf(key: string): string | undefined {
  const [name] = Object.entries({ sim: simKeys, ghdl: ghdlKeys }).find(([, keys]) => Object.hasOwn(keys, key)) ?? [];
  return name && `put it under "${name}"`;
}

/** Without `backends`, any name is taken for one. */
export function checkConfig(
  input: unknown,
  locate: (keys: KeyPath, value: unknown) => Place = () => ({}),
  backends?: readonly string[],
): CheckedConfig {
  const config = section(backends ? keysFor(backends) : configKeys, sectionOf);
  return check(config, input, ({ keys, value, isUnknownKey, cause, hint }) => {
    const name = keys
      .map((key) => (typeof key === 'number' ? `[${key}]` : `.${key}`))
      .join('')
      .slice(1);
    const message = isUnknownKey ? `unknown config key "${name}"` : `${name || 'the config'}: ${cause}`;
    return new UsageError(message, { ...locate(keys, value), hint });
  });
}
