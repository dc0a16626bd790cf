// What the command line, or a caller of the API, sets over the config.
import type { GenericValue } from './define.js';
import type { AssertLevel, BackendName, GhdlSettings, Standard } from './settings.js';

/** Editors offer the known values; other text is refused when the options are read. */
type Checked<Known extends string> = Known | (string & {});

/** Paths are relative to `cwd`. */
export interface ProjectOptions {
  /** Where the search for a config starts. By default, the working folder. */
  cwd?: string;
  /** A config file to use without searching. */
  config?: string;
  backend?: Checked<BackendName>;
  std?: Checked<Standard>;
  /** How many tools run at once. */
  jobs?: number | string;
  /** False skips the user's cache folder. */
  cache?: boolean;
  buildDir?: string;
  ghdl?: GhdlSettings;
  sim?: {
    /** Such as `1us`. */
    stopTime?: string;
    /** A path, or true for the default place. */
    vcd?: string | boolean;
    fst?: string | boolean;
    ghw?: string | boolean;
    /** Such as `tb.dut.*`. */
    signals?: string[];
    /** Such as `500MB`. */
    maxDumpSize?: string | number;
    generics?: Record<string, GenericValue>;
    assertLevel?: Checked<AssertLevel>;
  };
}
