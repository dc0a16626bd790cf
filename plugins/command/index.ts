// The `command` plugin: runs any generator on each matching file, and builds the VHDL that it writes or prints.
import path from 'node:path';
import type { Plugin } from 'hdlx/plugin';
import { checkOptions, listOf, type CommandOptions } from './options.js';

export type { CommandOptions };

export function command(options: CommandOptions): Plugin {
  checkOptions(options);
  return {
    name: options.name ?? path.basename(options.command[0] ?? ''),
    options,
    files: listOf(options.files),
    transpile: async (source, context) => (await import('./generate.js')).generate(options, source, context),
  };
}
