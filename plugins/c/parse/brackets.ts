// Follows the brackets, of which the grammar reports a mismatch far from its cause.
import type { Token } from '../preprocess/tokens.js';
import { limits, refuse, refuseNesting } from '../refusal.js';

const closers = new Map([...'([{'].map((opener, index) => [opener, ')]}'.charAt(index)]));

export class Brackets {
  /** Each with the indent of its statement. */
  private readonly open: { token: Token; indent: number }[] = [];
  private indent = 0;
  /** The first `{` whose `}` is further left than its statement, and the first `}` that is further right. */
  private outdented: Token | undefined;
  private indented: Token | undefined;

  get depth(): number {
    return this.open.length;
  }

  get innermost(): string | undefined {
    return this.open.at(-1)?.token.text;
  }

  follow(token: Token): void {
    const { text, column } = token;
    const startsLine = token.after === 'newline';
    if (startsLine && this.innermost !== '(') this.indent = column;
    if (closers.has(text) && this.open.push({ token, indent: this.indent }) > limits.nesting)
      refuseNesting(token, limits.nesting);
    if (text !== ')' && text !== ']' && text !== '}') return;

    const opener = this.open.pop() ?? refuseUnopened((text === '}' && this.indented) || token);
    if (closers.get(opener.token.text) !== text) {
      if (opener.token.text === '{') refuseUnopened(token);
      refuseUnclosed(opener.token);
    }
    if (text !== '}' || !startsLine) return;
    if (column < opener.indent) this.outdented ??= opener.token;
    if (column > opener.indent) this.indented ??= token;
    if (this.depth === 0 && column === opener.indent) this.outdented = this.indented = undefined;
  }

  end(): void {
    const unclosed = this.open.at(-1)?.token;
    if (unclosed) refuseUnclosed((unclosed.text === '{' && this.outdented) || unclosed);
  }
}

function refuseUnopened(closer: Token): never {
  refuse(closer, `syntax error: this ${closer.text} closes nothing`, 'remove it, or add the bracket that opens it');
}

function refuseUnclosed(opener: Token): never {
  refuse(opener, `syntax error: this ${opener.text} is never closed`, `add ${closers.get(opener.text)}`);
}
