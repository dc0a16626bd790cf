// What to do about the GHDL messages that people most often get stuck on.

const relaxed = 'other tools accept this: pass --relaxed, or set `ghdl: { relaxed: true }`';

const hints: [pattern: RegExp, hint: string][] = [
  [/shared variable must be a protected type/, `${relaxed}; or build as VHDL-93 with --std 93c`],
  [/-frelaxed|pure function .* cannot|universal integer bound must be/, relaxed],
  [/-fsynopsys/, 'remove `synopsys: false` from the config'],
  [/-fexplicit/, 'set `ghdl: { explicit: true }`, or use numeric_std'],
  [/vhdl.?(20)?08|--std=08/i, 'build with --std 08'],
  [
    /cannot find resource library/,
    'add the library to `libraries` in the config, with its sources or as `precompiled`',
  ],
  [
    /identifier (is )?expected instead of '(default|context|force|release|parameter|property|sequence|protected|cover|assume|restrict)'/,
    'VHDL-2008 reserves this word: rename it, or build with --std 93c',
  ],
  [
    /unhandled type for generic override/,
    "GHDL overrides only integers, enumerations and strings: take the value as a string, and convert it with real'value or time'value",
  ],
  [
    /unknown foreign VHPIDIRECT/,
    'list its C file under `foreign.vhpidirect`; on mcode, also name the library: "VHPIDIRECT libforeign.so name"',
  ],
  [/undefined reference to/, 'for a VHPIDIRECT function, list its C file under `foreign.vhpidirect` in the config'],
  [/has changed and must be reanalysed/, 'the file was saved while GHDL was starting: run the command again'],
  [/declaration of a too large object/, 'raise the limit by adding `-- --max-stack-alloc=0`'],
  [
    /stopped by --stop-delta|--stop-delta/,
    'a signal keeps changing without time passing: look for a combinational loop',
  ],
];

export function hintFor(message: string): { hint?: string } {
  const hint = hints.find(([pattern]) => pattern.test(message))?.[1];
  return hint ? { hint } : {};
}
