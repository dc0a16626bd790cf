// GHDL's flags as other people write them: in a fetched project's config, and in an editor's project file.
import type { WrittenConfig } from './schema.js';
import type { GhdlSettings, Settings } from './settings.js';

/** Whether a flag only changes what VHDL is accepted. Others can name a program to run or a file to write. */
export function isLanguageFlag(flag: string): boolean {
  return /^(-f(relaxed(-rules)?|explicit|synopsys|psl)|-C|--(mb-comments|(no-)?vital-checks|ieee=\w+|warn-[a-z-]+)|-W[a-z-]+(=[a-z-]+)?)$/.test(
    flag,
  );
}

const switches = { relaxed: '-frelaxed', explicit: '-fexplicit', synopsys: '-fsynopsys', psl: '-fpsl' } as const;
const switchNames = Object.keys(switches) as (keyof typeof switches)[];

/** The flags that a language server needs to read the sources as the build does. */
export function editorFlags({ std, ghdl, precompiled }: Settings, usesSynopsys: boolean): string[] {
  const wanted: GhdlSettings = usesSynopsys ? { synopsys: true, explicit: true, ...ghdl } : ghdl;
  return [
    `--std=${std}`,
    '--mb-comments',
    ...switchNames.filter((name) => wanted[name]).map((name) => switches[name]),
    ...precompiled.map(({ folder }) => `-P${folder}`),
  ];
}

/** What a list of analysis flags says, in the config's terms. */
export function readFlags(flags: readonly string[]): Pick<WrittenConfig, 'ghdl'> & { std?: string; library?: string } {
  const valueOf = (option: string) => flags.findLast((flag) => flag.startsWith(option))?.slice(option.length);
  const given = flags.map((flag) => (flag === '--ieee=synopsys' ? switches.synopsys : flag.replace(/-rules$/, '')));
  const on = switchNames.filter((name) => given.includes(switches[name]));
  const ghdl = on.length > 0 ? Object.fromEntries(on.map((name) => [name, true])) : undefined;
  return { std: valueOf('--std='), library: valueOf('--work='), ghdl };
}
