// Turns what GHDL prints while analysing and linking into diagnostics at the user's own files.
import path from 'node:path';
import type { Diagnostic, Place } from '../../base/diagnostic.js';
import { readIfPresent } from '../../base/files.js';
import { decodeOutput } from '../../base/lines.js';
import type { Settings } from '../../config/settings.js';
import type { Plan, Step } from '../common/backend.js';
import type { Staging } from '../common/staging.js';
import { clauseHint, operatorHint } from '../common/use-clauses.js';
import { beginnerHint, instanceHint } from './beginner-hints.js';
import { hintFor } from './hints.js';
import { withPlainName, wording } from './wording.js';

export interface Message {
  diagnostic: Diagnostic;
  /** The step whose file the message is about. */
  step: Step | undefined;
}

const consequence = /was not analysed$/;
const tabStop = 8;
const pslHint = 'hdlx checks `-- psl` comments: correct this one, or set `ghdl: { psl: false }` to ignore them all';

const bindingHint = "give the component's declaration the ports and generics that the entity has";

const isSamePlace = (a: Place, b: Place) => a.file === b.file && a.line === b.line && a.column === b.column;

/** GHDL prints each possible meaning of an ambiguous name as an error of its own. */
function listsCandidates(previous: Diagnostic | undefined, message: string): boolean {
  const isListing = previous?.related?.some((part) => wording.candidatesHeading.test(part.message)) ?? false;
  return wording.candidatesHeading.test(message) || (isListing && wording.candidate.test(message));
}

export class MessageReader {
  readonly #lines = new Map<string, string[]>();

  constructor(
    private readonly settings: Settings,
    private readonly plan: Plan,
    private readonly staging: Staging,
  ) {}

  /** GHDL counts bytes and expands tabs; editors count characters. */
  #characterColumn(name: string, line: number, column: number): number {
    const lines =
      this.#lines.get(name) ??
      readIfPresent(path.resolve(this.settings.root, name))
        ?.toString('latin1')
        .split(/\r\n?|\n/);
    if (!lines) return column;
    this.#lines.set(name, lines);
    const text = lines[line - 1] ?? '';
    let bytes = 0;
    for (let at = 1; at < column && bytes < text.length; bytes++) {
      at += text[bytes] === '\t' ? tabStop - ((at - 1) % tabStop) : 1;
    }
    return decodeOutput(Buffer.from(text.slice(0, bytes), 'latin1')).length + 1;
  }

  /** Lines with neither place nor severity, such as the linker's, are errors only when the tool failed. */
  read(output: string, failed: boolean): Message[] {
    const messages: Message[] = [];
    for (const text of output.split(/\r?\n/).filter((line) => line.trim() !== '')) {
      const message = this.#readLine(withPlainName(text), failed);
      if (wording.closing.test(message.diagnostic.message)) continue;
      const previous = messages.at(-1)?.diagnostic;
      const { severity, hint: _hint, ...rest } = message.diagnostic;
      const continues =
        severity === 'note' ||
        wording.continuation.test(rest.message) ||
        (!rest.file && !previous?.file) ||
        listsCandidates(previous, rest.message);
      const [, instance] = wording.bindingHeading.exec(previous?.message ?? '') ?? [];
      if (previous && instance && !continues) {
        const cause = `instance ${instance} does not fit its entity: ${rest.message}`;
        Object.assign(previous, { message: cause, hint: bindingHint });
      } else if (previous && (continues || (previous.hint === bindingHint && isSamePlace(previous, rest)))) {
        (previous.related ??= []).push({ ...rest, message: rest.message.trim() });
        Object.assign(previous, { ...hintFor(rest.message, this.settings), ...previous });
      } else if (!(previous?.severity === 'error' && consequence.test(rest.message))) {
        messages.push(message);
      }
    }
    return messages;
  }

  #hint(message: string, step: Step | undefined, source: string): { hint?: string } {
    const [, name, operator] = wording.undeclared.exec(message) ?? [];
    const hint = name
      ? (instanceHint(name, source) ?? clauseHint(name, step, this.plan))
      : (hintFor(message, this.settings).hint ??
        beginnerHint(message, source) ??
        (operator && operatorHint(operator, step)));
    return hint ? { hint } : {};
  }

  #readLine(text: string, failed: boolean): Message {
    const describe = (severity: string, message: string, step?: Step, source = '') => ({
      severity: severity as Diagnostic['severity'],
      message: this.staging.userText(message),
      ...(message.endsWith('[-Whide]') && { cause: 'a declaration hides another of its name [-Whide]' }),
      ...this.#hint(message, step, source),
    });
    const [, name, line, column, severity, message = ''] = wording.located.exec(text) ?? [];
    const fallback = failed ? 'error' : 'warning';
    if (name === undefined) {
      const [, bareSeverity, bareMessage = text] = wording.unlocated.exec(text) ?? [];
      return { step: undefined, diagnostic: describe(bareSeverity ?? fallback, bareMessage) };
    }
    const place = this.staging.userPlace(name, Number(line), this.#characterColumn(name, Number(line), Number(column)));
    const step = this.staging.stepAt(name);
    const source = decodeOutput(Buffer.from(this.#lines.get(name)?.[Number(line) - 1] ?? '', 'latin1'));
    const diagnostic = { ...place, ...describe(severity ?? fallback, message, step, source) };
    const isInComment = /^\s*--\s*psl\b/i.test(source);
    return { step, diagnostic: isInComment ? { ...diagnostic, hint: pslHint } : diagnostic };
  }
}
