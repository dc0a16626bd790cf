// The types that a config file may import from hdlx.
export type {
  GitLibraryConfig,
  Globs,
  LibraryConfig,
  PathLibraryConfig,
  PrecompiledLibraryConfig,
  SourceLibraryConfig,
} from './library-keys.js';
export type { PluginEntry } from './plugin-keys.js';
export type { GenericValue, SimConfig } from './sim-keys.js';
export type { ForeignConfig } from './simulator-keys.js';
export type { SlurmConfig, TestConfig } from './tests.js';
