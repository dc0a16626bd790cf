// Defines and expands macros (C11 6.10.3).
import { limits, refuse, refuseNesting, type Position } from '../refusal.js';
import { spell, tokenize, type Token } from './tokens.js';

interface Macro {
  name: string;
  /** The last one takes the remaining arguments when `variadic`. */
  parameters?: string[];
  variadic: boolean;
  body: Token[];
  /** While its expansion is being read. */
  busy: boolean;
}

/** Tokens still to read, the next one last. A macro among them marks the end of its expansion. */
type Pending = (Token | Macro)[];

export class Macros {
  private readonly table = new Map<string, Macro>();
  private spent = 0;

  has(name: string): boolean {
    return this.table.has(name);
  }

  remove(name: string): void {
    this.table.delete(name);
  }

  /** Counts tokens against the limit, whether a file or a macro gave them. */
  spend(count: number, at: Position): void {
    this.spent += count;
    if (this.spent <= limits.tokens) return;
    refuse(at, `macros and includes expand beyond the limit of ${limits.tokens} tokens`, 'use a function or a loop');
  }

  /** `tokens` are what follows the `name` in a `#define`. */
  define(name: Token, tokens: Token[]): void {
    const macro: Macro = { name: name.text, variadic: false, body: tokens, busy: false };
    if (tokens[0]?.text === '(' && tokens[0].after === 'token') {
      const close = tokens.findIndex(({ text }) => text === ')');
      const list = spell(tokens.slice(1, close)).replace(/ ?([,.]) ?/g, '$1');
      macro.variadic = list.endsWith('...');
      macro.parameters = list ? list.split(',') : [];
      if (macro.variadic) macro.parameters.push(macro.parameters.pop()?.slice(0, -3) || '__VA_ARGS__');
      if (close < 0 || !macro.parameters.every((each) => /^[\p{L}_$][\p{L}\w$]*$/u.test(each))) {
        refuse(name, `syntax error in the parameters of the macro ${name.text}`, 'write #define NAME(a, b) ...');
      }
      macro.body = tokens.slice(close + 1);
    }
    if (macro.body[0]?.text === '##' || macro.body.at(-1)?.text === '##') {
      refuse(name, 'syntax error: ## needs a token on each side', 'add one, or remove the ##');
    }
    this.table.set(macro.name, macro);
  }

  expand(tokens: readonly Token[], depth = 0): Token[] {
    const output: Token[] = [];
    const pending: Pending = tokens.toReversed();
    for (let token; (token = this.next(pending));) {
      const macro = token.kind === 'name' && !token.painted ? this.table.get(token.text) : undefined;
      if (!macro || (macro.parameters && !opensCall(pending))) {
        output.push(token.text === '__LINE__' ? { ...token, kind: 'number', text: String(token.line) } : token);
        continue;
      }
      if (depth > limits.nesting) refuseNesting(token, limits.nesting);
      const args = macro.parameters ? this.arguments(macro, token, pending) : [];
      const expansion = this.substitute(macro, token, args, depth);
      macro.busy = true;
      pending.push(macro);
      for (const each of expansion.reverse()) pending.push(each);
    }
    return output;
  }

  private next(pending: Pending): Token | undefined {
    for (let item; (item = pending.pop());) {
      if ('body' in item) item.busy = false;
      else return item.kind === 'name' && this.table.get(item.text)?.busy ? { ...item, painted: true } : item;
    }
    return undefined;
  }

  private arguments({ name, parameters = [], variadic }: Macro, at: Token, pending: Pending): Token[][] {
    let current: Token[] = [];
    const args = [current];
    this.next(pending);
    for (let depth = 0; ;) {
      const token = this.next(pending) ?? refuse(at, `syntax error: the arguments of ${name} never end`, 'add a )');
      if (token.text === '(' && ++depth > limits.nesting) refuseNesting(token, limits.nesting);
      if (token.text === ')' && depth-- === 0) break;
      if (token.text === ',' && depth === 0 && !(variadic && args.length === parameters.length)) {
        args.push((current = []));
      } else current.push(token);
    }
    if (parameters.length === 0 && args.length === 1 && current.length === 0) return [];
    if (variadic && args.length === parameters.length - 1) args.push([]);
    if (args.length !== parameters.length) {
      refuse(
        at,
        `the macro ${name} takes ${parameters.length} arguments, but gets ${args.length}`,
        'give one for each parameter',
      );
    }
    return args;
  }

  /** The body with its arguments filled in. Its own tokens take the position of the macro's use. */
  private substitute(macro: Macro, at: Token, args: Token[][], depth: number): Token[] {
    const { body, parameters = [] } = macro;
    const { file, line, column } = at;
    const expanded = new Map<Token[], Token[]>();
    const argumentFor = (token: Token | undefined) => token && args[parameters.indexOf(token.text)];
    const output: Token[] = [];
    let [pastes, previousWasEmpty] = [false, false];

    for (let index = 0, token; (token = body[index]); index++) {
      if (token.text === '##') {
        pastes = true;
        continue;
      }
      const quoted = token.text === '#' ? argumentFor(body[index + 1]) : undefined;
      const argument = argumentFor(token);
      let tokens = argument ?? [{ ...token, file, line, column }];
      if (quoted) {
        tokens = [checked({ ...at, kind: 'string', text: JSON.stringify(spell(quoted)) })];
        index++;
      } else if (argument && !pastes && body[index + 1]?.text !== '##') {
        tokens = expanded.get(argument) ?? this.expand(argument, depth + 1);
        expanded.set(argument, tokens);
      }
      this.spend(tokens.length + 1, at);

      // gcc's `, ## __VA_ARGS__` drops the comma when there are no arguments.
      const isCommaRule = pastes && macro.variadic && argument === args.at(-1) && body[index - 2]?.text === ',';
      if (isCommaRule && tokens.length === 0) output.pop();
      const left = pastes && !isCommaRule && !previousWasEmpty && tokens.length > 0 ? output.pop() : undefined;
      tokens.forEach((each, position) => output.push(left && position === 0 ? paste(left, each) : each));
      previousWasEmpty = tokens.length === 0 && (!pastes || previousWasEmpty);
      pastes = false;
    }
    const [only] = output;
    const isUsers = !macro.parameters && !body[0]?.file.startsWith('<');
    return only?.kind === 'number' && output.length === 1 && isUsers ? [{ ...only, macro: macro.name }] : output;
  }
}

function opensCall(pending: Pending): boolean {
  return pending.findLast((item): item is Token => !('body' in item))?.text === '(';
}

function checked(token: Token): Token {
  if (token.text.length <= limits.tokenLength) return token;
  refuse(token, `a macro makes a token beyond the limit of ${limits.tokenLength} characters`, 'paste less');
}

function paste(left: Token, right: Token): Token {
  const text = left.text + right.text;
  const [token, extra] = text.startsWith('/*') ? [] : tokenize(text, left.file);
  if (!token || extra)
    refuse(left, `syntax error: pasting ${left.text} and ${right.text} does not give one token`, 'remove the ##');
  return checked({ ...left, kind: token.kind, text, painted: false, macro: undefined });
}
