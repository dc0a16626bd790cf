// `defineConfig`, whose type offers the name of each simulator in the registry.
import type { backendNames } from '../backends/registry.js';
import type { WrittenConfig } from '../config/schema.js';

export interface Config extends WrittenConfig {
  backend?: (typeof backendNames)[number] | 'auto';
}

/** Gives a config its type, so that editors complete and check it. */
export function defineConfig(config: Config): Config {
  return config;
}
