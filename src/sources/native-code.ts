// Finds the C and C++ files that define the functions which a hierarchy calls through VHPIDIRECT.
import path from 'node:path';
import { decodeText } from '../base/decode.js';
import type { Diagnostic } from '../base/diagnostic.js';
import type { Guess } from '../base/events.js';
import { projectPath, readIfPresent } from '../base/files.js';
import { reach } from '../base/graph-algorithms.js';
import { hash } from '../base/hash.js';
import { isWithin } from '../base/paths.js';
import type { ForeignSettings, Settings } from '../config/settings.js';
import { best, closeness } from '../model/graph/nearness.js';
import type { Hierarchy } from '../model/graph/plan.js';
import { topName } from '../model/graph/top.js';
import { excluder } from './globs.js';
import { namesIn } from './repository.js';

export interface NativeCode {
  /** Undefined when the project defines none of the functions, which may then be the C library's. */
  foreign: ForeignSettings | undefined;
  guesses: Guess[];
  ties: Diagnostic[];
}

const endings = ['.c', '.cc', '.cpp', '.cxx'];
const headerEnding = /\.h(h|pp|xx)?$/;

/** The libraries behind well-known headers. */
const libraryFlags: [header: RegExp, flags: string[]][] = [
  [/^c?math(\.h)?$/, ['-lm']],
  [/^(pthread\.h|thread)$/, ['-lpthread']],
  [/^zlib\.h$/, ['-lz']],
  [/^png\.h$/, ['-lpng']],
  [/^gmp\.h$/, ['-lgmp']],
  [/^n?curses\.h$/, ['-lncurses']],
  [/^openssl\/ssl\.h$/, ['-lssl']],
  [/^openssl\//, ['-lcrypto']],
  [/^X11\//, ['-lX11']],
  [/^SDL2\//, ['-lSDL2']],
];

const standardHeader =
  /^(std\w+|strings?|assert|ctype|errno|float|limits|inttypes|time|signal|setjmp|unistd|fcntl|poll|termios|dlfcn|(sys|arpa|net\w*|linux)\/.*)\.h$/;

/** Firmware often has its own versions of these. */
const isSystemHeader = (name: string) =>
  standardHeader.test(name) || libraryFlags.some(([header]) => header.test(name));

/** Designs call these in the C library. A function of that name in the project is some firmware's own. */
const standardFunction =
  /^(s?rand(om)?|[ds]rand48|[mc]alloc|free|exit|abort|system|time|clock|u?sleep|get(env|pid|char)|put(s|char)|printf|atoi|str(len|cmp|cpy)|mem(cpy|set)|f?(open|close|read|write|abs|mod|min|max)|ceil|floor|round|trunc|log(2|10)?|exp|sqrt|cbrt|pow|a?(sin|cos|tan)[h2]?)$/;

const commentOrString = /\/\*[^]*?\*\/|\/\/.*|("(?:\\.|[^"\\\n])*")/g;

function defines(code: string, name: string): boolean {
  const heading = new RegExp(String.raw`(?:^|[;{}])([^;{}()\n]*)\b${name}\s*\([^;{}]*\)\s*\{`, 'gm');
  return code.includes(name) && [...code.matchAll(heading)].some(([, before = '']) => !/\bstatic\b/.test(before));
}

const includes = (code: string, quote: '"' | '<') =>
  [...code.matchAll(/^\s*#\s*include\s*(["<])([^">\n]+)/gm)].flatMap(([, open, name = '']) =>
    open === quote ? name : [],
  );

export class NativeSources {
  /** From the root. */
  readonly #files: string[];
  readonly #headers: string[];
  readonly #code = new Map<string, string>();

  /** `folders` are those that were searched for VHDL. */
  constructor(
    private readonly settings: Settings,
    folders: readonly string[],
  ) {
    const { root, buildDir, exclude, imported } = settings;
    const others = [buildDir, ...imported.flatMap(({ untrusted }) => untrusted ?? [])];
    const isExcluded = excluder(root, exclude);
    const all = [...new Set(folders)]
      .filter((folder) => !others.some((other) => isWithin(other, folder)))
      .flatMap((folder) => namesIn(folder).map((name) => projectPath(root, path.join(folder, name))))
      .sort();
    this.#files = all.filter((file) => endings.includes(path.extname(file)) && !isExcluded(file));
    this.#headers = all.filter((file) => headerEnding.test(file));
  }

  /** Without comments. */
  #codeOf(file: string): string {
    const code =
      this.#code.get(file) ??
      decodeText(readIfPresent(path.resolve(this.settings.root, file)) ?? Buffer.alloc(0)).replace(
        commentOrString,
        '$1',
      );
    this.#code.set(file, code);
    return code;
  }

  /** A program with a `main` of its own is firmware or a tool, unless it is there to start the simulation. */
  #isProgram(file: string): boolean {
    return defines(this.#codeOf(file), 'main') && !this.#codeOf(file).includes('ghdl_main');
  }

  /** The project's headers that a file includes. One that is not beside it has the `folder` to search. */
  #headersOf(file: string): { header: string; folder?: string }[] {
    const code = this.#codeOf(file);
    return [...includes(code, '"'), ...includes(code, '<').filter((name) => !isSystemHeader(name))].flatMap((name) => {
      const beside = path.posix.join(path.posix.dirname(file), name);
      if (this.#headers.includes(beside) && code.includes(`"${name}"`)) return { header: beside };
      const namesakes = this.#headers.filter((other) => `/${other}`.endsWith(`/${name}`));
      const [header, rival] = best(namesakes, (other) => closeness({ path: file }, { path: other }));
      return header && !rival ? { header, folder: `./${header.slice(0, -name.length)}` } : [];
    });
  }

  /** The headers that a file includes, and for a header, the source of the same name. */
  #companionsOf(file: string): string[] {
    const sources = endings.map((ending) => file.replace(headerEnding, ending));
    return [
      ...this.#headersOf(file).map(({ header }) => header),
      ...sources.filter((source) => this.#files.includes(source) && !this.#isProgram(source)),
    ];
  }

  #settingsFor(definers: readonly string[]): ForeignSettings {
    const all = [...reach(definers, (file) => this.#companionsOf(file))];
    const vhpidirect = this.#files.filter((file) => all.includes(file));
    const searched = new Set(all.flatMap((file) => this.#headersOf(file)).flatMap(({ folder }) => folder ?? []));
    const headers = all.flatMap((file) => includes(this.#codeOf(file), '<'));
    const linkFlags = libraryFlags.flatMap(([header, flags]) =>
      headers.some((name) => header.test(name)) ? flags : [],
    );
    // Tops with different C code are built side by side, so each has a library of its own.
    const library = `libforeign-${hash(vhpidirect.join('\0')).slice(0, 8)}.so`;
    return { vhpidirect, library, vpi: {}, compileFlags: [...searched].map((folder) => `-I${folder}`), linkFlags };
  }

  codeFor({ top, steps }: Hierarchy): NativeCode {
    const found: NativeCode = { foreign: undefined, guesses: [], ties: [] };
    const taken = new Set<string>();
    for (const caller of new Set(steps.map(({ file }) => file))) {
      for (const { name, line } of caller.scan.foreignCalls ?? []) {
        if (standardFunction.test(name)) continue;
        const definers = this.#files.filter((file) => defines(this.#codeOf(file), name) && !this.#isProgram(file));
        const nearest = best(definers, (file) => closeness(caller, { path: file }));
        const stem = path.parse(caller.path).name;
        const [file, rival] = best(nearest, (other) => Number(path.parse(other).name.startsWith(stem)));
        const place = { file: caller.path, line };
        if (file && rival) {
          const message = `the C function ${name} is defined more than once: ${nearest.join(', ')}`;
          const hint = 'list the right file under `foreign.vhpidirect` in the config, or `exclude` the others';
          found.ties.push({ severity: 'error', ...place, message, hint });
        } else if (file && !taken.has(file)) {
          taken.add(file);
          const message = `${file} is linked into the simulation: it defines ${name}, which ${caller.path} calls`;
          found.guesses.push({ kind: 'foreign', subject: caller.path, message, ...place, top: topName(top) });
        }
      }
    }
    return { ...found, foreign: taken.size > 0 && found.ties.length === 0 ? this.#settingsFor([...taken]) : undefined };
  }
}

/** Whether the user has a say in what is linked or loaded, so that hdlx must not guess. `args` follow `--`. */
export function namesNativeCode({ foreign, flags }: Settings, args: readonly string[] = []): boolean {
  const given = [...flags.elaborate, ...flags.run, ...args];
  return foreign !== undefined || given.some((flag) => /^(-Wl,|--load|--LINK)/.test(flag));
}
