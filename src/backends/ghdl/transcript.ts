// Reads a running simulation's output for how, when and why it ended.
import { type Diagnostic, isError } from '../../base/diagnostic.js';
import type { Exit } from '../../base/process.js';
import { parseTime } from '../../base/time.js';
import { type AssertLevel, assertLevels } from '../../config/settings.js';
import type { RunOutcome, RunRequest } from '../common/backend.js';
import { crash, type Driver } from './driver.js';
import { addBacktraceLine, checkFailure, deathBy, divisionByZero, type Report, reportFailure } from './failure.js';
import { withDrivers } from './several-drivers.js';
import { withPlainName, wording } from './wording.js';

const mostMessageLines = 20;
const longestPath = 300;
const mostErrorLines = 200;
const manyIeeeWarnings = 50;
/** Where GHDL puts the time once no event is left. */
export const endOfTime = 2n ** 63n - 1n;

export interface Listener extends Pick<RunRequest, 'onLine' | 'onReport' | 'stopTime' | 'live'> {
  assertLevel: AssertLevel;
  /** The simulation's own program, on LLVM and GCC. */
  executable?: string;
  /** The run has failed, but GHDL will go on with it. */
  onOverrun?(): void;
}

/** `time` is only what the output tells for certain. */
export interface Told extends RunOutcome {
  /** GHDL has reported a bug of its own, which this names. */
  bug?: string;
  /** It did so before the design had reported anything at a time. */
  isEarly?: boolean;
  /** The next run will start in another way, which may get further. */
  isWorthRepeating?: boolean;
  /** The command line or the config is at fault. */
  isMisuse?: boolean;
  /** It failed only once no event was left. */
  outOfEvents?: boolean;
}

/** From a pipe, or from a log in which the two are mixed. */
type Source = 'stdout' | 'stderr' | 'log';

export class Transcript {
  #end: RunOutcome['end'] = 'idle';
  #time: bigint | undefined;
  #lastReport: Report | undefined;
  /** What was printed after it: the rest of its message, if the simulation stops there. */
  #continued: string[] = [];
  /** The last report is grave enough to stop the run. */
  #isStopping = false;
  #hasTimedReport = false;
  #ieeeWarnings = 0;
  #failure: Diagnostic | undefined;
  /** It is the design that failed, and not its elaboration. */
  #hasRun = false;
  /** Failures that the exit code may not show. */
  #failsAnyway = false;
  /** A report during the interpreted elaboration, which ignores `--assert-level`, while its lines are still coming. */
  #overrun: Report | undefined;
  #bugReport: string | undefined;
  #drivenSignal: string | undefined;
  /** On mcode, each run elaborates first. */
  readonly #elaborationLines: string[] = [];
  /** GHDL's own lines about the failure. They are shown only if it turns out that the design printed them. */
  readonly #held: string[] = [];

  constructor(
    private readonly driver: Driver,
    private readonly listener: Listener,
  ) {}

  add(printed: string, source: Source): void {
    const { executable } = this.listener;
    const isOwn = executable !== undefined && printed.startsWith(`${executable}:`);
    const line = isOwn ? `ghdl${printed.slice(executable.length)}` : withPlainName(printed);
    if (this.#bugReport !== undefined || (source !== 'stdout' && wording.bug.test(line))) {
      this.#bugReport = `${this.#bugReport ?? ''}${line}\n`;
      return;
    }
    const reported = wording.report.exec(line);
    const hadFailed = this.#failure;
    if (reported && (reported[3] || source !== 'stdout')) this.#readReport(reported);
    else if (this.#readOwnLine(line, source)) return;
    else if (this.#continued.length < mostMessageLines) this.#continued.push(printed);
    const isRestated = this.#isStopping || (reported !== null && this.#failure !== hadFailed);
    this.listener.onLine(this.driver.staging.userText(isOwn ? line : printed), isRestated);
  }

  #readReport([, file = '', line, printedTime, severity = '', message = '']: RegExpExecArray): void {
    const { listener } = this;
    this.#closeOverrun();
    const time = printedTime ? parseTime(printedTime) : 0n;
    const { column: _column, ...place } = this.driver.staging.userPlace(this.#sourceEnding(file), Number(line));
    const report = { ...place, time: time === endOfTime ? undefined : time, severity, message };
    const isGrave = assertLevels.indexOf(severity as AssertLevel) >= assertLevels.indexOf(listener.assertLevel);
    listener.onReport?.({ ...report, time: report.time ?? this.#lastReport?.time ?? 0n });
    this.#lastReport = report;
    this.#hasTimedReport ||= printedTime !== undefined;
    this.#continued = [];
    this.#isStopping = isGrave && !this.#failure;
    if (message.includes('metavalue detected')) this.#ieeeWarnings++;
    if (!this.#isStopping || printedTime) return;
    this.#overrun = report;
    // GHDL says nothing after a lesser report, so there is no telling its further lines from the design's output.
    if (severity === 'note' || severity === 'warning') this.#closeOverrun();
    listener.onOverrun?.();
  }

  #closeOverrun(): void {
    if (this.#overrun) this.#failAt(this.#overrun);
    this.#failsAnyway ||= this.#overrun !== undefined;
    this.#overrun = undefined;
  }

  #failAt(report: Report): void {
    this.#isStopping = false;
    if (this.#failure) return;
    this.#failure = reportFailure(report, this.#continued);
    this.#time = report.time;
    this.#hasRun = true;
  }

  /** A report runs on from text that the design wrote without a line end, such as a row of dots. */
  #sourceEnding(text: string): string {
    for (let start = Math.max(0, text.length - longestPath); start < text.length; start++) {
      if (!/[\\/]/.test(text.charAt(start - 1)) && this.driver.staging.stepAt(text.slice(start)))
        return text.slice(start);
    }
    return text;
  }

  /** True for a line of GHDL's own that hdlx restates, in a diagnostic or in its closing line. */
  #readOwnLine(line: string, source: Source): boolean {
    const [, level, message = ''] = wording.fromRuntime.exec(line) ?? [];
    if (level === 'info' || level === 'warning') return this.#readRemark(message);
    if (level || (source !== 'stdout' && this.#readElaborationLine(line, source))) {
      if (level) this.#readError(level, message);
      return this.#hold(line);
    }
    if (this.#failure && addBacktraceLine(this.driver, this.#failure, line)) return this.#hold(line);
    if (this.#lastReport && line.startsWith(' called from: ')) return true;
    if (wording.bareFailure.test(line)) this.#failure ??= checkFailure(this.driver, line);

    const [, time, status = '0'] = wording.finish.exec(line) ?? [];
    if (time && !this.#failure && !this.#overrun) {
      [this.#end, this.#time] = ['finish', parseTime(time)];
      // An exit code holds only the low byte of the design's status.
      if (status !== '0')
        this.#failOutright({ severity: 'error', message: `the design stopped with status ${status}` });
    }
    return false;
  }

  #hold(line: string): true {
    if (this.#held.length < mostErrorLines) this.#held.push(line);
    return true;
  }

  #failOutright(failure: Diagnostic): void {
    this.#failure = failure;
    this.#hasRun = this.#failsAnyway = true;
  }

  #readRemark(message: string): boolean {
    this.#closeOverrun();
    const stopped = wording.stopTime.exec(message) ?? wording.stopDelta.exec(message);
    if (!stopped || this.#failure) return stopped !== null;
    this.#time = stopped[1] === undefined ? undefined : parseTime(stopped[1]);
    if (wording.stopTime.test(message)) this.#end = 'stop-time';
    // GHDL exits with 0 after too many delta cycles, although the design has hung.
    else this.#failOutright(checkFailure(this.driver, message));
    return true;
  }

  #readError(level: string, message: string): void {
    this.#closeOverrun();
    if (wording.failedRunning.test(message)) this.#hasRun = true;
    else if (wording.stoppedByReport.test(message) && this.#lastReport) this.#failAt(this.#lastReport);
    else if (level === 'internal error') this.#bugReport = `raised ${message}\n`;
    else if (!wording.closing.test(message) && !this.#failure) {
      this.#failure = checkFailure(this.driver, message);
      this.#time = undefined;
    }
  }

  #readElaborationLine(line: string, source: Source): boolean {
    const [, older, newer] = wording.drivenSignal.exec(line) ?? [];
    this.#drivenSignal ??= older ?? newer;
    if (older ?? newer ?? (this.#drivenSignal && line.startsWith('.'))) return true;

    const [, file, , , , message = ''] = wording.located.exec(line) ?? [];
    const isAboutSource = file !== undefined && (source === 'stderr' || this.driver.staging.stepAt(file));
    const isGhdls = line.startsWith('ghdl: ') || (source === 'stderr' && /^(error|warning): /.test(line));
    if (!isAboutSource && !isGhdls) return false;
    this.#closeOverrun();
    if (wording.stoppedByReport.test(message) && this.#lastReport) this.#failAt(this.#lastReport);
    else if (this.#elaborationLines.length < mostErrorLines) this.#elaborationLines.push(line);
    return true;
  }

  #remarks(failed: boolean): Diagnostic[] {
    const { messages, settings } = this.driver;
    const diagnostics = messages.read(this.#elaborationLines.join('\n'), failed).map(({ diagnostic }) => diagnostic);
    if (this.#ieeeWarnings < manyIeeeWarnings || !this.listener.live || settings.ghdl.ieeeAsserts) return diagnostics;
    const message = `the IEEE packages warned of metavalues ${this.#ieeeWarnings} times`;
    const hint = "to hide them, pass `-- --ieee-asserts=disable`, or set `ghdl: { ieeeAsserts: 'disable' }`";
    return [...diagnostics, { severity: 'note', message, hint }];
  }

  outcome({ exitCode, signal }: Exit): Told {
    this.#closeOverrun();
    if (exitCode === 0 && !this.#failsAnyway) {
      for (const line of this.#failure ? this.#held : []) this.listener.onLine(line);
      const time = this.#end === 'stop-time' ? (this.listener.stopTime ?? this.#time) : this.#time;
      return { end: this.#end, time: this.#end === 'idle' ? undefined : time, diagnostics: this.#remarks(false) };
    }
    const failed = { end: 'failure', time: undefined } as const;
    const bug = this.#bugReport && (/^raised .*/m.exec(this.#bugReport)?.[0] ?? 'it has found a bug of its own');
    if (wording.divisionByZero.test(bug ?? signal ?? '')) {
      return { ...failed, diagnostics: [...this.#remarks(false), checkFailure(this.driver, divisionByZero)] };
    }
    if (bug)
      return { ...failed, fault: 'crash', bug, isEarly: !this.#hasTimedReport, diagnostics: [crash(bug).diagnostic] };

    const said = [...this.#remarks(!this.#hasRun), this.#failure ?? []].flat();
    const diagnostics = said.map((each) => withDrivers(this.driver, each, this.#drivenSignal));
    // Windows has no signals. There a crash is an exit code such as 0xC0000005.
    const hasDied = !this.#failsAnyway && (exitCode === undefined || exitCode > 255 || exitCode < 0);
    if (hasDied || !diagnostics.some(isError)) {
      return { ...failed, fault: 'crash', diagnostics: [...diagnostics, deathBy({ exitCode, signal })] };
    }
    const { message = '' } = diagnostics.at(-1) ?? {};
    const [, quoted, missingFile = quoted] = wording.missingFile.exec(message) ?? [];
    const isMisuse = wording.refusedGeneric.test(message) || wording.badRunOption.test(message);
    if (!this.#hasRun) return { ...failed, fault: 'refused', diagnostics, missingFile, isMisuse };
    const outOfEvents = this.#lastReport !== undefined && this.#lastReport.time === undefined;
    return { ...failed, time: this.#time, diagnostics, outOfEvents, missingFile };
  }
}
