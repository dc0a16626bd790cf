// Gives a meaning to each name that the top level of a file defines. Nothing is run.
import path from 'node:path/posix';
import { legalName } from 'hdlx/emit';
import { unsupported } from '../expressions/evaluate.js';
import { isPackage } from '../expressions/vocabulary.js';
import { entityNames, isHardware } from '../look.js';
import type { Binding } from '../model/names.js';
import type { EntityClass } from '../model/things.js';
import type { Enumeration } from '../model/types.js';
import { didYouMean, fail, type Problems } from '../problems.js';
import { lastName, spell, type Statement, type StatementOf } from '../syntax/tree.js';
import { enumCall, enumClass, enumPackage, isEnumBase } from './enumerations.js';
import { decoratorOf, type Module } from './modules.js';

function isMainGuard(statement: Statement): boolean {
  const test = statement.kind === 'if' ? statement.branches[0]?.when : undefined;
  return test?.kind === 'binary' && [test.left, test.right].some((side) => lastName(side) === '__name__');
}

export function defineNames(module: Module, text: string, problems: Problems): void {
  const enumerations: Enumeration[] = [];
  const logics: { node: StatementOf<'def'>; owner: number }[] = [];
  const imports = module.statements.flatMap((statement) => (statement.kind === 'import' ? statement.imports : []));
  for (const { module: from, member, alias } of imports)
    if (isPackage(from) && member && alias) module.aliases.set(alias, member);
  const isDesign = module.statements.some(
    (each) =>
      (each.kind === 'class' || each.kind === 'def') &&
      /^(?:Entity|Architecture|logic)$/.test(decoratorOf(module, each) ?? ''),
  );

  const define = (name: string, binding: Binding, { at }: Statement) => {
    const isRepeat = module.names.own(name) !== undefined;
    if (isRepeat && isDesign) fail(at, `${name} is defined twice`, 'a name at the top of a file is a constant');
    module.names.set(
      name,
      isRepeat ? { kind: 'missing', reason: `${module.title} assigns it more than once` } : binding,
    );
  };
  const defineEnum = (enumeration: Enumeration, statement: Statement) => {
    enumerations.push(enumeration);
    define(enumeration.name, { kind: 'type', type: { kind: 'enum', enumeration } }, statement);
  };
  const { names } = module;
  const read = (node: Statement): void => {
    const decorator = node.kind === 'class' || node.kind === 'def' ? decoratorOf(module, node) : undefined;
    if (node.kind === 'class' && decorator === 'Entity') {
      const entity: EntityClass = { kind: 'entity', node, module };
      module.entities.push(entity);
      names.set(node.name, entity);
    } else if (node.kind === 'class' && decorator === 'Architecture') module.architectures.push({ node });
    else if (node.kind === 'class' && node.bases.some(isEnumBase)) defineEnum(enumClass(node), node);
    else if (node.kind === 'def' && decorator === 'logic')
      logics.push({ node, owner: module.architectures.length - 1 });
    else if (node.kind === 'def' && node.decorators.length === 0)
      define(node.name, { kind: 'function', node, names }, node);
    else if (node.kind === 'assign' && node.value) {
      const { value, annotation } = node;
      for (const target of node.targets) {
        if (target.kind === 'name' && value.kind === 'call' && isEnumBase(value.callee))
          defineEnum(enumCall(target.name, value), node);
        else if (target.kind === 'name') define(target.name, { kind: 'lazy', node: value, annotation, names }, node);
        else if (target.kind !== 'list') {
          if (isDesign) refuse(node, problems);
        } else {
          target.items.forEach((item, index) => {
            const picked = {
              kind: 'index' as const,
              at: item.at,
              owner: value,
              index: { kind: 'integer' as const, at: item.at, value: BigInt(index) },
            };
            define(spell(item), { kind: 'lazy', node: picked, names }, node);
          });
        }
      }
    } else if (isDesign) refuse(node, problems);
  };
  for (const statement of module.statements) problems.attempt(() => read(statement));

  logics.forEach(({ node, owner }, index) =>
    problems.attempt(() => {
      const architecture = module.architectures[logics.length === module.architectures.length ? index : owner];
      if (!architecture) fail(node.at, 'this @logic function has no @Architecture class before it');
      if (architecture.logic)
        fail(
          node.at,
          `${architecture.node.name} already has a @logic function`,
          'give this one its own @Architecture class',
        );
      architecture.logic = node;
    }),
  );
  if (enumerations.length > 0 && isHardware(text)) {
    module.enumPackage = enumPackage(
      module.library,
      legalName(`${entityNames(text)[0] ?? path.basename(module.file, '.py')}_py_enums`),
      enumerations,
    );
  }
}

/** A design's file may also print, save, and act as a script when it is run: none of that is hardware. */
function refuse(node: Statement, problems: Problems): void {
  const { at } = node;
  if (
    node.kind === 'import' ||
    node.kind === 'assert' ||
    isMainGuard(node) ||
    (node.kind === 'expression' && node.value.kind === 'call')
  )
    return;
  if (node.kind === 'unsupported') unsupported(node);
  if (node.kind === 'expression') return problems.warn(at, 'this statement has no effect');
  if (node.kind !== 'class' && node.kind !== 'def')
    fail(
      at,
      `this ${node.kind === 'assign' ? 'assignment' : node.kind} cannot stand at the top of a file`,
      'put it in the @logic function',
    );
  const [decorator] = node.decorators;
  if (!decorator)
    fail(
      at,
      `the class ${node.name} is not hardware`,
      'decorate it with @Entity or @Architecture, or derive it from Enum',
    );
  if (lastName(decorator) === 'process')
    fail(decorator.at, 'a process must stand inside the @logic function', 'indent it');
  fail(
    decorator.at,
    `@${spell(decorator)} is not supported here`,
    didYouMean(spell(decorator), ['Entity', 'Architecture', 'logic']),
  );
}
