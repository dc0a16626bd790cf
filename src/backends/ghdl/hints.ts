// What to do about the GHDL messages that people most often get stuck on.
import type { Settings } from '../../config/settings.js';

const relaxed = 'other tools accept this: pass --relaxed, or set `ghdl: { relaxed: true }`';

function isRelaxed({ ghdl, flags, std }: Settings): boolean {
  return Boolean(ghdl.relaxed) || std === '93c' || flags.analyze.some((flag) => flag.startsWith('-frelaxed'));
}

/** The test, where there is one, says whether the advice can still be taken. */
const hints: [pattern: RegExp, hint: string, applies?: (settings: Settings) => boolean][] = [
  [
    /shared variable must be a protected type/,
    `${relaxed}; or build as VHDL-93 with --std 93c`,
    (settings) => !isRelaxed(settings),
  ],
  [/-frelaxed|pure function .* cannot|universal integer bound must be/, relaxed, (settings) => !isRelaxed(settings)],
  [/-fsynopsys/, 'remove `synopsys: false` from the config'],
  [/-fexplicit/, 'set `ghdl: { explicit: true }`, or use numeric_std', ({ ghdl }) => !ghdl.explicit],
  [/vhdl.?(20)?08|--std=08/i, 'build with --std 08', ({ std }) => std !== '08' && std !== '19'],
  [
    /cannot find resource library/,
    'add the library to `libraries` in the config, with its sources or as `precompiled`',
  ],
  [
    /identifier (is )?expected instead of '(default|context|force|release|parameter|property|sequence|protected|cover|assume|restrict)'/,
    'VHDL-2008 reserves this word: rename it, or build with --std 93c',
  ],
  [
    /unhandled (type for generic override|override for generic)/,
    "give the value with hdlx's own -g, before any `--`: it can set generics that GHDL cannot",
  ],
  [/unknown foreign VHPIDIRECT/, 'this backend cannot link C code: run `hdlx setup ghdl-llvm` and pass --backend llvm'],
  [
    /undefined (reference to|symbol)/i,
    'in the config, list the C file that defines it under `foreign.vhpidirect`, or its library under `foreign.linkFlags`',
  ],
  [
    /cannot load VHPIDIRECT shared library/,
    'build it, or have hdlx do so: name it without a folder, and set `foreign.library` and `foreign.vhpidirect` in the config',
  ],
  [/ a non-open(ed)? file$/, "see whether `file_open` has failed: a relative path starts at the project's root"],
  [/has changed and must be reanalysed/, 'the file was saved while GHDL was starting: run the command again'],
  [/declaration of a too large object/, 'raise the limit by adding `-- --max-stack-alloc=0`'],
  [/--stop-delta/, 'a signal keeps changing without time passing: look for a combinational loop'],
];

export function hintFor(message: string, settings: Settings): { hint?: string } {
  const hint = hints.find(([pattern, , applies]) => pattern.test(message) && (applies?.(settings) ?? true))?.[1];
  return hint ? { hint } : {};
}
