// Reads the generics and ports of a VHDL entity, as far as Python has types for them.
import * as vhdl from 'hdlx/emit';
import type { Expression } from 'hdlx/emit';
import type { TranspileContext } from 'hdlx/plugin';
import { minus, plus, simplify, substitute } from '../model/sizes.js';
import { boolean, fullInteger, highestInteger, stdLogic, vector, type Flavour, type Type } from '../model/types.js';
import { limits } from '../problems.js';
import type { Formal, Signature } from './signatures.js';

const token = /--.*|\/\*[^]*?(?:\*\/|(?![^]))|"[^"\n]*"|(?<![\w)])'.'|[\w#]+(?:\.[\w#]+)*|\*\*|:=|<>|\S/g;

/** Stands for a size that cannot be worked out here. No generic has this name. */
const unknown = '?';

const scalars = new Map<string, Type>([
  ['std_logic', stdLogic],
  ['std_ulogic', stdLogic],
  ['bit', { kind: 'bit' }],
  ['boolean', boolean],
  ['integer', fullInteger],
  ['natural', { kind: 'integer', low: 0n, high: highestInteger }],
  ['positive', { kind: 'integer', low: 1n, high: highestInteger }],
]);

const flavours = new Map<string, Flavour>([
  ['std_logic_vector', 'std_logic_vector'],
  ['std_ulogic_vector', 'std_logic_vector'],
  ['unsigned', 'unsigned'],
  ['signed', 'signed'],
]);

const tokenise = (text: string) => (text.toLowerCase().match(token) ?? []).filter((each) => !/^(?:--|\/\*)/.test(each));

/** Splits at a separator outside parentheses, up to the end or to a parenthesis that closes an outer one. */
function split(tokens: readonly string[], separators: readonly string[], from = 0, most = Infinity): string[][] {
  const parts: string[][] = [[]];
  let depth = 0;
  for (let index = from; index < tokens.length && parts.length <= most; index++) {
    const each = tokens[index] ?? '';
    if ((depth += Number(each === '(') - Number(each === ')')) < 0) break;
    if (depth === 0 && separators.includes(each)) parts.push([]);
    else parts.at(-1)?.push(each);
  }
  return parts;
}

const levels: vhdl.BinaryOperator[][] = [['+', '-'], ['*', '/', 'mod'], ['**']];

function size(tokens: readonly string[]): Expression {
  let next = 0;
  function operand(): Expression {
    const first = tokens[next++] ?? '';
    if (first === '-') return vhdl.unary('-', level(1));
    if (/^\d[\d_]*$/.test(first)) return BigInt(first.replaceAll('_', ''));
    if (first !== '(') return first;
    const inner = level(0);
    return tokens[next++] === ')' ? inner : unknown;
  }
  function level(depth: number): Expression {
    const operators = levels[depth];
    if (!operators) return operand();
    let left = level(depth + 1);
    for (
      let found;
      (found = operators.find((each) => each === tokens[next]));
      left = vhdl.binary(found, left, level(depth + 1))
    )
      next++;
    return left;
  }
  const result = tokens.length <= limits.nesting ? level(0) : unknown;
  return next === tokens.length ? result : unknown;
}

class Declarations {
  /** The constants, subtypes and types of packages: by name, the package and the tokens after the name. */
  readonly #found = new Map<string, { home: string; tokens: string[] }>();
  /** They hide the constants. */
  readonly generics = new Set<string>();

  add(tokens: readonly string[]): void {
    let home: string | undefined;
    tokens.forEach((word, index) => {
      const name = tokens[index + 1] ?? '';
      if (tokens[index - 1] === 'end') return;
      if (word === 'package' || word === 'entity' || word === 'architecture')
        home = word === 'package' && name !== 'body' ? name : undefined;
      if (home === undefined || !['constant', 'subtype', 'type'].includes(word) || this.#found.has(name)) return;
      this.#found.set(name, { home, tokens: split(tokens, [';'], index + 3, 1)[0] ?? [] });
    });
  }

  #size(tokens: readonly string[], depth = 0): Expression {
    const constant = (name: string) => {
      const value =
        this.generics.has(name) && depth === 0
          ? undefined
          : split(this.#found.get(name.replace(/.*\./, ''))?.tokens ?? [], [':='])[1];
      return value && (depth < 4 ? this.#size(value, depth + 1) : unknown);
    };
    return simplify(substitute(size(tokens), constant));
  }

  value(tokens: readonly string[] | undefined): Expression | undefined {
    return tokens && this.#size(tokens);
  }

  #bounds(tokens: readonly string[]): { low: Expression; high: Expression; isDown: boolean } {
    const [left, right] = split(tokens, ['to', 'downto']).map((part) => this.#size(part));
    const isDown = tokens.includes('downto');
    if (left === undefined || right === undefined) return { low: 0n, high: unknown, isDown };
    return isDown ? { low: right, high: left, isDown } : { low: left, high: right, isDown };
  }

  subtype([written = '', ...rest]: readonly string[], depth = 0): Pick<Formal, 'type' | 'mark' | 'isConstrained'> {
    const mark = written.replace(/.*\./, '');
    const [flavour, scalar, declared] = [flavours.get(mark), scalars.get(mark), this.#found.get(mark)];
    const { low, high } = this.#bounds(rest.slice(1));
    if (flavour) return { mark, type: vector(flavour, plus(minus(high, low), 1n)) };
    if (scalar)
      return { mark, type: scalar.kind === 'integer' && rest[0] === 'range' ? { kind: 'integer', low, high } : scalar };
    if (!declared || depth > 4) return { mark, type: undefined };
    const [first, ...definition] = declared.tokens;
    if (first === '(') return { mark: `work.${declared.home}.${mark}`, type: undefined };
    if (first !== 'array') return this.subtype([...declared.tokens, ...rest], depth + 1);

    const [indexes = [], elementTokens = []] = split(definition, ['of']);
    const element = this.subtype(elementTokens, depth + 1).type;
    const isConstrained = !indexes.includes('<>');
    const range = isConstrained
      ? this.#bounds(indexes.slice(1).filter((word, at) => word !== 'range' && indexes[at + 2] !== 'range'))
      : this.#bounds(rest.slice(1));
    const isSimple = element && element.kind !== 'array' && !range.isDown && !indexes.includes(',');
    return {
      mark: `work.${declared.home}.${mark}`,
      isConstrained,
      type: isSimple ? { kind: 'array', low: range.low, high: range.high, element } : undefined,
    };
  }
}

function formals(list: string[][], isGeneric: boolean, declarations: Declarations): Formal[] {
  return list.flatMap((item) => {
    const [names = [], rest = []] = split(item, [':']);
    const [indication = [], value] = split(rest, [':=']);
    const written = /^(?:in|out|inout|buffer|linkage)$/.test(indication[0] ?? '') ? indication.shift() : 'in';
    const mode = isGeneric
      ? 'generic'
      : written === 'in'
        ? 'in'
        : written === 'out' || written === 'buffer'
          ? 'out'
          : 'inout';
    const common = {
      mode,
      ...declarations.subtype(indication),
      hasDefault: value !== undefined,
      value: declarations.value(value),
    } as const;
    const own = names.filter((name) => vhdl.isLegalName(name));
    if (isGeneric) for (const name of own) declarations.generics.add(name);
    return own.map((name) => ({ ...common, name, vhdlName: name }));
  });
}

export async function readEntity(
  name: string,
  texts: readonly string[],
  context: TranspileContext,
): Promise<Signature | undefined> {
  const files = texts.map(tokenise);
  const key = name.toLowerCase();
  const startIn = (tokens: string[]) =>
    tokens.findIndex((word, at) => word === 'entity' && tokens[at + 1] === key && tokens[at + 2] === 'is');
  const tokens = files.find((each) => startIn(each) >= 0);
  if (!tokens) return undefined;

  const declarations = new Declarations();
  for (const each of files) declarations.add(each);
  let next = startIn(tokens) + 3;
  for (const used of new Set(
    tokens.slice(0, next).flatMap((word) => /^(?!ieee|std\.)\w+\.(\w+)\.all$/.exec(word)?.[1] ?? []),
  )) {
    const [source] = await context.find(used);
    if (source && /\.vhdl?$/i.test(source.path)) declarations.add(tokenise(source.text));
  }
  const [generics = [], ports = []] = ['generic', 'port'].map((word) => {
    if (tokens[next] !== word) return [];
    const list = split(tokens, [';'], next + 2);
    next += 3 + list.reduce((count, item) => count + item.length + 1, 0);
    return formals(list, word === 'generic', declarations);
  });
  return { name, vhdlName: name, library: 'work', generics, ports };
}
