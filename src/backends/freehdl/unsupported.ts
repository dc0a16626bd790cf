// Finds what FreeHDL lacks, by the list in its manual. Its own parser would crash or give a bare syntax error.
import { Lexer, type TokenKind } from '../../vhdl/lexer.js';

export interface Lack {
  line: number;
  column: number;
  offset: number;
  construct: string;
}

interface Token extends Omit<Lack, 'construct'> {
  kind: TokenKind;
  /** A delimiter, or a word in lower case. */
  text: string;
}

/** The word at `distance` tokens from the one that a rule looks at. */
type Near = (distance: number) => string;

const of2008 = (what: string) => `${what} (VHDL-2008)`;
const signalAttributes = ['stable', 'quiet', 'delayed', 'transaction'];
const packagesOf2008 = /^(env|numeric_std_unsigned|numeric_bit_unsigned|fixed_pkg|float_pkg|fixed_float_types)$/;
const isStatementStart = (word: string) => word === ';' || word === '';
const always = (construct: string) => () => construct;

/** By the token that gives the construct away. */
const rules = new Map<string, (near: Near) => string | false>([
  ['shared', (near) => near(1) === 'variable' && 'shared variables'],
  [
    'configuration',
    (near) => (near(2) === 'of' || [':', 'use'].includes(near(-1))) && near(1) !== 'is' && 'configurations',
  ],
  [
    'group',
    (near) => (near(2) === 'is' || near(2) === ':') && isStatementStart(near(-1).replace(/^is$/, ';')) && 'groups',
  ],
  ['guarded', always('guarded assignments')],
  ['disconnect', always('switching drivers off')],
  ['null', (near) => near(-1) === '<=' && 'switching drivers off'],
  [
    'attribute',
    (near) => (near(2) === ':' || (near(2) === 'of' && near(1) !== 'foreign')) && 'user-defined attributes',
  ],
  ["'", (near) => signalAttributes.includes(near(1)) && `the attribute '${near(1)}`],
  ['context', (near) => isStatementStart(near(-1)) && ['is', '.'].includes(near(2)) && of2008('contexts')],
  ['protected', (near) => near(-1) === 'is' && near(1) !== ';' && 'protected types (VHDL-2002)'],
  ['all', (near) => near(-1) === '(' && near(-2) === 'process' && of2008('process (all)')],
  ['package', (near) => near(2) === 'is' && ['new', 'generic'].includes(near(3)) && of2008('generic packages')],
  [
    'type',
    (near) =>
      [';', '('].includes(near(-1)) &&
      [';', ')'].includes(near(2)) &&
      near(-2) === 'generic' &&
      of2008('type generics'),
  ],
  ['generate', (near) => near(-1) === 'else' && of2008('else in a generate statement')],
  ['force', (near) => near(-1) === '<=' && /^['"\w]/.test(near(1)) && !isOperatorWord(near(1)) && of2008('force')],
  [
    '.',
    (near) =>
      ['std', 'ieee'].includes(near(-1)) &&
      packagesOf2008.test(near(1)) &&
      of2008(`the package ${near(-1)}.${near(1)}`),
  ],
  ['<<', always(of2008('external names'))],
  ['??', always(of2008('the operator ??'))],
  ['?', always(of2008('matching case statements'))],
  ...['?=', '?/=', '?<', '?<=', '?>', '?>='].map(
    (operator) => [operator, always(of2008(`the operator ${operator}`))] as const,
  ),
]);

function isOperatorWord(word: string): boolean {
  return /^(and|or|xor|nand|nor|xnor|when|after|')$/.test(word);
}

function tokenise(text: string, lacks: Lack[]): Token[] {
  const tokens: Token[] = [];
  const lexer = new Lexer(text);
  for (let [end, line] = [0, 1]; ; [end, line] = [lexer.end, lexer.line]) {
    const kind = lexer.next();
    const gap = text.slice(end, lexer.start);
    const comment = gap.includes('/*')
      ? /^[^/]*(?=\/)/.exec(gap.replace(/--.*/g, (line) => ' '.repeat(line.length)))?.[0]
      : undefined;
    if (comment !== undefined) {
      const offset = end + comment.length;
      const place = {
        line: line + comment.split('\n').length - 1,
        column: offset - text.lastIndexOf('\n', offset),
        offset,
      };
      lacks.push({ ...place, construct: of2008('block comments') });
    }
    if (kind === 'eof') return tokens;
    tokens.push({ kind, text: lexer.name(), line: lexer.line, column: lexer.column, offset: lexer.start });
  }
}

/** In `port map (a(0) => x, r.f => y)`, the formals that are parts of a port. `start` is the opening parenthesis. */
function partialFormals(tokens: Token[], start: number): Token[] {
  const formals: Token[] = [];
  for (let at = start, depth = 0, first = start + 1; at < tokens.length; at++) {
    const text = tokens[at]?.text;
    if (text === '(') depth++;
    else if (text === ')' && --depth === 0) break;
    else if (depth === 1 && text === ',') first = at + 1;
    else if (depth === 1 && text === '=>' && at - first > 1) {
      // `convert(port)` looks the same as `port(constant)`, and gets the benefit of the doubt.
      const mayBeConversion = at - first === 4 && tokens[first + 2]?.kind === 'name';
      if (!mayBeConversion) formals.push(...tokens.slice(first, first + 1));
    }
  }
  return formals;
}

/** `elsif c generate` and `case x generate`, which only the first word of the statement tells from `if c generate`. */
function opensAlternative(tokens: Token[], generate: number): boolean {
  for (let at = generate - 1; at >= 0; at--) {
    const text = tokens[at]?.text ?? '';
    if (text === 'elsif' || text === 'case') return true;
    if (['if', 'for', 'end', ';'].includes(text)) return false;
  }
  return false;
}

/** `text` is Latin-1. In file order. */
export function findLacks(text: string): Lack[] {
  const lacks: Lack[] = [];
  const tokens = tokenise(text, lacks);
  const add = ({ line, column, offset }: Token, construct: string) => lacks.push({ line, column, offset, construct });
  tokens.forEach((token, index) => {
    const near: Near = (distance) => tokens[index + distance]?.text ?? '';
    const construct = rules.get(token.text)?.(near);
    if (construct) add(token, construct);
    else if (token.kind === 'bits' && !/^[box]["%]/.test(token.text))
      add(token, of2008('sized and signed bit strings'));
    else if (token.kind === 'directive') add(token, of2008('tool directives'));
    else if (token.text === 'generate' && opensAlternative(tokens, index))
      add(token, of2008('alternatives in a generate statement'));
    else if (token.text === 'map' && near(1) === '(') {
      for (const formal of partialFormals(tokens, index + 1)) add(formal, 'associating parts of a port one by one');
    }
  });
  return lacks.sort((a, b) => a.offset - b.offset);
}
