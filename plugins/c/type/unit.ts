// Reads the top level of a C file. What a header declares is held against the file only if it is used.
import type { Syntax } from '../parse/parse.js';
import { refuse, Refusal } from '../refusal.js';
import { callable, declaration, isDeclaration } from './declarations.js';
import { declared, keywordsOf, specified } from './declarators.js';
import { expression } from './expressions.js';
import { Scope } from './scope.js';
import { definition } from './statements.js';
import type { Callable, Definition } from './tree.js';

export interface Unit {
  scope: Scope;
  /** Those that the file itself defines, in order. */
  functions: Callable[];
  problems: Refusal[];
}

export function readUnit(nodes: readonly Syntax[], file: string): Unit {
  const unit: Unit = { scope: new Scope(), functions: [], problems: [] };
  const { scope } = unit;
  for (const node of nodes) {
    try {
      if (node.type === 'function_definition') {
        const symbol = defineFunction(node, scope);
        if (symbol.at.file === file) unit.functions.push(symbol);
      } else if (isDeclaration(node)) declaration(node, scope);
      else if (node.token.text === '_Static_assert') expression(node.inner, scope);
      else if (node.token.text !== ';') {
        refuse(
          node.token,
          'syntax error: a statement outside a function',
          'is a type missing, or is there a } too many?',
        );
      }
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const names = declaredNames(node).filter((name) => !scope.names.has(name));
      for (const name of names) scope.names.set(name, { kind: 'broken', problem: error });
      if (node.token.file === file || names.length === 0) unit.problems.push(error);
    }
  }
  for (const meaning of scope.names.values()) {
    if (meaning.kind === 'variable' && meaning.problem && meaning.at.file === file) unit.problems.push(meaning.problem);
  }
  return unit;
}

function declaredNames(node: Syntax): string[] {
  if (node.type.endsWith('identifier')) return [node.token.text];
  const inner =
    node.type === 'parenthesized_declarator'
      ? node.children
      : node.children.filter(({ role }) => role === 'declarator');
  return inner.flatMap(declaredNames);
}

function defineFunction(node: Syntax, scope: Scope): Callable {
  const { name, type } = declared(node.get('declarator'), specified(node, scope), scope);
  if (!name || type.kind !== 'function') return node.get('body').malformed();
  const symbol = callable(name, type, keywordsOf(node), scope);
  if (symbol.define) refuse(name, `${name.text} is defined twice`, 'rename one');
  symbol.type = { ...type, parameters: type.parameters ?? [] };
  symbol.at = name;
  let checked: Definition | undefined;
  symbol.define = () => (checked ??= definition(symbol, node.get('body'), scope));
  return symbol;
}
