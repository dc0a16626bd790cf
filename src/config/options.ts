// What the command line, or a caller of the API, sets over the config.
import type { SimConfig } from './define.js';
import type { AssertLevel, GhdlSettings, Optimization, Standard } from './settings.js';

/** Editors offer the known values; other text is refused when the options are read. */
type Checked<Known extends string> = Known | (string & {});

/** Paths are relative to `cwd`. */
export interface ProjectOptions {
  /** Where the search for a config starts. By default, the working folder. */
  cwd?: string;
  /** A config file to use without searching. */
  config?: string;
  /** As for `--backend`. */
  backend?: string;
  std?: Checked<Standard>;
  optimize?: Checked<Optimization>;
  /** How many tools run at once. */
  jobs?: number | string;
  /** False skips the user's cache folder. */
  cache?: boolean;
  buildDir?: string;
  /** For `test`: measure which lines run. */
  coverage?: boolean;
  /** The same, and fail below this percentage. */
  coverageThreshold?: number | string;
  ghdl?: GhdlSettings;
  sim?: Omit<SimConfig, 'assertLevel'> & { assertLevel?: Checked<AssertLevel> };
}
