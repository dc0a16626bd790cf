// The `clash` plugin: gives the modules that import Clash.Prelude to the Clash compiler.
import { UsageError, type Plugin } from 'hdlx/plugin';

export interface ClashOptions {
  /** What starts Clash, such as `['stack', 'exec', 'clash', '--']`. No shell takes part; text is split at spaces. */
  command?: string | readonly string[];
  /** More arguments for Clash and GHC, such as `-fclash-inline-limit=50`. */
  flags?: string | readonly string[];
}

function words(key: string, value: unknown): string[] {
  const list: unknown = typeof value === 'string' ? value.split(/\s+/).filter(Boolean) : value;
  if (Array.isArray(list) && list.every((word) => typeof word === 'string')) return list;
  throw new UsageError(`"${key}" of clash must be a list of arguments`);
}

export function clash({ command = 'clash', flags = [], ...others }: ClashOptions = {}): Plugin {
  const [unknown] = Object.keys(others);
  if (unknown) throw new UsageError(`clash has no option "${unknown}"`, { hint: 'it takes command, flags' });
  const options = { command: words('command', command), flags: words('flags', flags) };
  if (!options.command[0]) throw new UsageError('"command" of clash must name a program');
  return {
    name: 'clash',
    options,
    files: ['*.hs'],
    claims: async ({ text }) => text.includes('Clash.') && (await import('./module.js')).isClash(text),
    provides: async ({ text }) => (await import('./module.js')).topNames(text),
    transpile: async (source, context) => (await import('./transpile.js')).transpile(options, source, context),
  };
}
