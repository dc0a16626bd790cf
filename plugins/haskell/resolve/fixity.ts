// Groups a row of operators by their fixities (Haskell 2010, 10.6), for expressions and patterns alike.
import { CompileError, known, type At } from '../errors.js';
import { isConstructorName, type Expression, type Fixity, type Name, type Row } from '../syntax/tree.js';
import type { Scope } from './scope.js';

const negation: Fixity = { precedence: 6, side: 'left' };
const usual: Fixity = { precedence: 9, side: 'left' };

/** A name that no module can define, for the minus sign. */
export const negateName = '-negate';

function fixityOf(name: Name, scope: Scope): Fixity {
  if (name.name === ':') return { precedence: 5, side: 'right' };
  return (isConstructorName(name.name) ? scope.global('constructors', name) : scope.value(name)).fixity ?? usual;
}

export function groupRow({ operands, operators }: Row, scope: Scope): Expression {
  const values: Expression[] = [];
  const waiting: { name: Name; fixity: Fixity }[] = [];
  const sign = (at: At): Name => ({ kind: 'name', at, name: negateName });

  function reduce(): void {
    const { name } = known(waiting.pop());
    const args = values.splice(name.name === negateName ? -1 : -2);
    const [first] = args;
    if (name.name === negateName && first?.kind === 'number')
      values.push({ ...first, at: name.at, value: -first.value });
    else values.push({ kind: 'apply', at: name.name === negateName ? name.at : known(first).at, head: name, args });
  }

  operands.forEach(({ minus, value }, index) => {
    if (minus) waiting.push({ name: sign(minus), fixity: negation });
    values.push(value);
    const name = operators[index];
    if (!name) return;
    const fixity = fixityOf(name, scope);
    for (let last; (last = waiting.at(-1)) && last.fixity.precedence >= fixity.precedence; reduce()) {
      if (last.fixity.precedence > fixity.precedence) continue;
      if (last.fixity.side !== fixity.side || fixity.side === 'none') {
        const before = last.name.name === negateName ? '-' : last.name.name;
        throw new CompileError(name.at, `\`${name.name}\` cannot follow \`${before}\` without parentheses`);
      }
      if (fixity.side === 'right') break;
    }
    waiting.push({ name, fixity });
  });
  while (waiting.length > 0) reduce();
  return known(values[0]);
}
