// The config as the rest of hdlx sees it: merged with the command line, with defaults filled in.
import type { Wanted } from './origin.js';
import type { CheckedConfig } from './schema.js';
import type { Standard } from './values.js';

export type { SimSettings } from './sim-keys.js';
export type { ForeignSettings, FreehdlSettings, GhdlSettings } from './simulator-keys.js';
export { type AssertLevel, assertLevels, type Optimization, type Standard, standards } from './values.js';

export interface SourceLibrary {
  /** In lower case. */
  name: string;
  /** Globs, relative to the root. */
  sources: string[];
  exclude: string[];
  /** Extra flags for the analysis of this library. */
  flags: string[];
  /** The config says `flags: []`, so hdlx does not relax the rules for it by a guess. */
  noFlags?: true;
}

/** A library from elsewhere, found on the disk. One name may come several times, with other globs. */
export interface ImportedLibrary extends SourceLibrary {
  /** Absolute: the other project's root. */
  folder: string;
  /** It takes what that project would with no `libraries`. */
  whole?: true;
  /** It is VUnit, OSVVM or UVVM, whose own layout says which files count. */
  framework?: true;
  /** Absolute: the checkout, for a library from git without `trust`. */
  untrusted?: string;
}

export interface PrecompiledLibrary {
  name: string;
  /** Absolute. */
  folder: string;
}

/** A key of the config is here as it was read, unless this declares it anew. */
export interface Settings extends Omit<CheckedConfig, 'libraries' | 'backend'> {
  /** Absolute: the config's folder, or else the working folder. */
  root: string;
  /** Absolute: the config file, then each file that it imports. Empty without a config. */
  configFiles: string[];
  /** Absolute: `.hdlx` under the root, unless the user moves it. */
  buildDir: string;
  /** Absolute. Undefined under `--no-cache`. */
  cacheDir: string | undefined;
  backend?: string | undefined;
  /** `--backend auto`: a build chooses for each top, and `backend` is for all else. */
  choosesBackend?: true | undefined;
  std: Standard;
  /** The user has chosen `std`, so hdlx may not guess another. */
  stdIsGiven?: true | undefined;
  /** Such as `-3fa9c1`. It ends the name of the simulator's folder, to keep one part of a plan apart from the others. */
  variant?: string;
  /** The build is for `hdlx test --coverage`. */
  countsLines?: true | undefined;
  jobs: number;
  /** Undefined when libraries are to be inferred. */
  libraries: SourceLibrary[] | undefined;
  precompiled: PrecompiledLibrary[];
  /** The config's entries with `git` or `path`. */
  elsewhere: Wanted[];
  /** What those entries bring, their own dependencies included. */
  imported: ImportedLibrary[];
}
