// How each version of GHDL words what hdlx needs to understand. test/sim/recorded holds the output that this is tested on.
// "Interpreted" means mcode and llvm-jit from 4.0, which elaborate by interpretation and report as the analyser does.

/** GHDL opens its own messages with its path, which may hold blanks and a drive letter. This leaves `ghdl:`. */
export function withPlainName(line: string): string {
  if (!line.includes('ghdl')) return line;
  return line.replace(/^(?:(?:[A-Za-z]:)?[\\/][^:]*[\\/]|[^\s:]*)ghdl[\w.-]*:(?!\d)/, 'ghdl:');
}

export const wording = {
  /** `tb.vhd:6:1:@10ns:(assertion error): text`. The interpreted elaboration gives no time, and writes `assert`. */
  report:
    /^(.+?):(\d+):\d+:(?:@(\d{1,19}(?:[fpnum]s|sec)):)?\((?:report|assert|assertion|psl [a-z ]+?) (note|warning|error|failure)\): ?(.*)$/,
  /** The message that follows a report which stops the run. The last form is the interpreted elaboration's. */
  stoppedByReport: /^(assertion|report|psl [a-z ]+) failed|^error due to assertion failure/,
  /** What only the interpreted elaboration refuses. */
  tooStrict: /^cannot use signal value during elaboration|^range of formal ".+" is different from formal range/,
  stoppedInElaboration: /error due to assertion failure/,
  finish: /^simulation (?:finished|stopped) @(\d+\w+)(?: with status (-?\d+))?/,
  stopTime: /^simulation stopped by --stop-time(?: @(\d+\w+))?/,
  stopDelta: /^simulation stopped (?:@(\d+\w+) )?by --stop-delta/,
  /** Under `--disp-time`. */
  now: /Now is (\d+[a-z]+) \+\d+$/,

  /** The run-time library's messages, after `withPlainName`. Some builds have no name to put first. */
  fromRuntime: /^(?:ghdl)?:(error|info|warning|internal error): (.*)$/,
  /** The analyser's messages, which a run on mcode gives too. */
  located: /^(.+?):(\d+):(\d+):(?:(warning|error|note):)? ?(.*)$/,
  unlocated: /^(?:ghdl:)?(?:(warning|error|note):)? ?(.*)$/,
  /** A message that only adds to the one before it, although it may be marked as an error. */
  continuation: /^[(\s]|^previous declaration: /,
  /** The errors that follow it, at the same place, say how the component and its entity differ. */
  bindingHeading: /^for default port binding of component instance "(.+)":$/,
  /** For an ambiguous name. Each of its meanings follows. */
  candidatesHeading: /^possible interpretations are:/,
  candidate: /^((\w+ )?(sub)?type|function|procedure|enumeration literal|constant|signal|variable) \S+( \[.*\])?$/,
  undeclared: /^no declaration for "(.+)"|^no function declarations for operator "(.+)"/,
  /** The place at the end of a failed check. A negative timeout has `at tb.vhd line 6`. */
  placed: /^(.*) at (.+?)(?::| line )(\d+)(?::\d+)?$/,
  /** Failures that come with no name first: a misused file, and on LLVM, GCC and 2.0 a value that `'value` cannot read. */
  bareFailure:
    /^'value: |^((read|write|flush) called on|endfile with) a (non-open(ed)?|read-only|write-only) file$|^read: end of file reached$/,
  missingFile: /^cannot open file(?: "(.*)"|: (.*))$/,
  /** The last line after a failure in the simulation proper. A failed elaboration does not have it. */
  failedRunning: /^simulation failed$/,
  closing: /^(compilation error|importation has failed due to compilation error|error during elaboration)$/,

  /** The process that failed: `in process .tb(sim).P0` on 2.0, `instance: /tb/P0` later. */
  process: /^(?:in process|\s+instance:) ?(.*)$/,
  /** A line of a backtrace. Only mcode prints them, and 5.0 does not. */
  frame: /^ {2}from: (.*?)(?: at (\S+):(\d+))?$|^ called from: /,

  /** An unresolved signal with two drivers. The second form is the interpreted elaboration's, and has a place. */
  severalDrivers: /^several sources for unresolved signal|^too many drivers for (?:signal|port) "(.+)"/,
  /** Its path, on stderr: the first form on 2.0, the second later, followed by a line for each process. */
  drivenSignal: /^for signal: (\S+)|^Signal (\S+) is driven by/,

  /** A generic of the top that has no value. 2.0 has only the first form for strings, and misspells it. */
  openGeneric: /top.level generic '(.+)' must be overrid+en|generic "(.+)" has no default value/,
  refusedGeneric: new RegExp(
    [
      // The run-time library.
      "(value not in range for|cannot find in top entity|override of) (generic )?'",
      '^unhandled type for generic',
      // The interpreted elaboration.
      '^(unhandled )?override for generic "',
      '^no generic ".*" for -g',
      '^incorrect character ".*" in string',
    ].join('|'),
  ),
  badRunOption: /^unknown run option|^bad (value|argument|unit)|^missing (value|argument|'=')/,
  badOption:
    /^ghdl:(?:error:)? (unknown (?:language standard|command option|option|warning).*|bad (?:warning|option).*)/i,
  nullAccess: /^NULL access dereferenced|^the simulator ended with SIG(ABRT|SEGV)/,
  bug: /GHDL Bug occurred/,
  /** 2.0 does not catch a division by zero: it dies of this signal, on mcode with a report of a bug. */
  divisionByZero: /\bSIGFPE\b/,
} as const;
