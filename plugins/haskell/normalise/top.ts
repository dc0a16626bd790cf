// Finds a module's tops, and checks what their types and annotations alone can tell.
import type { Diagnostic } from 'hdlx/plugin';
import { CompileError, known } from '../errors.js';
import type { Module } from '../resolve/modules.js';
import type { Binder, Binding, Pattern } from '../resolve/terms.js';
import type { Name } from '../syntax/tree.js';
import type { Inference } from '../types/infer.js';
import { showType, showTypes } from '../types/show.js';
import { applied, constructors, heads, isTuple, prune, tuple, variablesOf, type Type } from '../types/types.js';

/** A name of the module, at the types that its variables stand for. */
export interface Instance {
  binder: Binder;
  types: Type[];
}

export interface Top {
  binder: Binder;
  /** Of the function. One of them may be the state. */
  args: Type[];
  /** Follows the arguments, when the function gives a component. */
  componentInput?: Type;
  /** Without the state. */
  output: Type;
  /** For a Mealy machine that is a top by itself: where its state is among the arguments, and in the result. */
  state?: { argument: number; result: number; initial?: Instance & { isWrapped: boolean } };
  hasClock: boolean;
  /** For the names of the ports: a pattern for each of `args`, and then for the component's input. */
  patterns: Pattern[];
  testInput?: Instance;
}

const argsOf = (type: Type, head: (typeof heads)[keyof typeof heads]): Type[] | undefined => {
  const pruned = prune(type);
  return pruned.kind === 'applied' && pruned.head === head ? pruned.args : undefined;
};

export function inputsOf({ args, state, componentInput }: Top): Type[] {
  return [...args.filter((_, index) => index !== state?.argument), ...(componentInput ? [componentInput] : [])];
}

/** What the binder uses, throwing the error of any that is software. */
function usedBy(binder: Binder): Set<Binding> {
  const used = new Set([known(binder.binding)]);
  for (const binding of used) {
    if (binding.error) throw binding.error;
    if (binding.block.kind !== 'prelude') for (const next of binding.uses) used.add(next);
  }
  return used;
}

function patternsOf({ binding }: Binder): Pattern[] {
  const patterns: Pattern[] = [];
  for (let term = binding?.pattern ? undefined : binding?.term; term?.kind === 'function';) {
    const { patterns: own, options } = known(term.clauses[0]);
    patterns.push(...own);
    term = options[0]?.value;
    const isProc =
      term?.kind === 'apply' && term.head.kind === 'constructor' && term.head.constructor === constructors.Comp;
    const body = isProc && term?.kind === 'apply' ? term.args[0] : undefined;
    if (body?.kind === 'function') return [...patterns, ...known(body.clauses[0]).patterns.slice(1)];
  }
  return patterns;
}

function describeTop(binder: Binder): Top {
  const used = [...usedBy(binder)];
  const { type } = known(binder.scheme);
  if (variablesOf([type]).length > 0) {
    throw new CompileError(binder.at, `the top \`${binder.name}\` is polymorphic: its type is ${showType(type)}`, {
      hint: 'give it a signature with no type variables, so that every port has a size',
    });
  }
  const top: Top = { binder, args: [], output: type, hasClock: false, patterns: patternsOf(binder) };
  for (let parts; (parts = argsOf(top.output, heads['->'])); top.output = known(parts[1]))
    top.args.push(known(parts[0]));

  const component = argsOf(top.output, heads.Comp);
  const hasState = used.some((one) => one.block.kind === 'prelude' && one.binder.name === '^^^');
  if (component) return { ...top, componentInput: component[0], output: known(component[1]), hasClock: hasState };

  const argument = top.args.findIndex((arg) => argsOf(arg, heads.State));
  if (argument < 0) return top;
  const output = prune(top.output);
  const parts = output.kind === 'applied' && isTuple(output.head) ? output.args : [];
  const result = parts.findIndex((part) => showType(part) === showType(known(top.args[argument])));
  if (result < 0 || parts.length !== 2) {
    throw new CompileError(binder.at, `the top \`${binder.name}\` takes a State, but does not give the next one`, {
      hint: 'its type should be State s -> input -> (State s, output)',
    });
  }
  return { ...top, output: known(parts[1 - result]), state: { argument, result }, hasClock: true };
}

export function findTops({ scope, annotations }: Module, inference: Inference, warnings: Diagnostic[]): Top[] {
  const named = (name: Name) => {
    const binder = scope.module.own.values.get(name.name);
    if (!binder) throw new CompileError(name.at, `this module does not define \`${name.name}\``);
    return binder;
  };
  const marked = (what: string) => annotations.filter((annotation) => annotation.what === what);
  const instance = (binder: Binder) => {
    usedBy(binder);
    const subject = { at: binder.at, what: `\`${binder.name}\`` };
    return { binder, subject, ...inference.instantiate(inference.schemeOf(binder), subject) };
  };
  for (const { target, what } of annotations) {
    if (!/^(TopEntity|TestInput|InitState|HLint)$/.test(what) && /^\p{Lu}/u.test(what))
      warnings.push({
        severity: 'warning',
        ...target.at,
        message: `hdlx ignores the annotation ${what}`,
        hint: 'it knows TopEntity, TestInput and InitState',
      });
  }
  const tops = [...new Set(marked('TopEntity').map(({ target }) => named(target)))].map(describeTop);

  for (const { binder, args, state } of tops) {
    if (!state) continue;
    const name = marked('InitState').find(({ target }) => target.name === binder.name)?.argument;
    if (!name) {
      const message = `\`${binder.name}\` has no initial state, so it is reset to zeros`;
      warnings.push({ severity: 'warning', ...binder.at, message, hint: 'make the top `step ^^^ initial`' });
      continue;
    }
    const initial = instance(scope.value(name));
    const wrapped = known(args[state.argument]);
    const inner = known(argsOf(wrapped, heads.State)?.[0]);
    const isWrapped = !!argsOf(initial.type, heads.State) && !argsOf(inner, heads.State);
    inference.solver.unify(isWrapped ? wrapped : inner, initial.type, initial.subject);
    state.initial = { ...initial, isWrapped };
  }

  for (const { target } of marked('TestInput')) {
    const list = instance(named(target));
    const listFor = (top: Top) => {
      const inputs = inputsOf(top);
      return applied(
        heads['[]'],
        inputs.length === 1 ? known(inputs[0]) : applied(tuple(inputs.length).owner, ...inputs),
      );
    };
    // The nearest top above it, else the first below.
    const free = tops.filter((top) => !top.testInput);
    const fitting = free.filter((top) => new Set(showTypes(listFor(top), list.type)).size === 1);
    const candidates = fitting.length > 0 ? fitting : free;
    const top = candidates.findLast(({ binder }) => binder.at.line <= list.binder.at.line) ?? candidates[0];
    if (!top)
      throw new CompileError(target.at, `\`${target.name}\` has no top to test`, {
        hint: 'each TestInput needs a TopEntity of its own in this module',
      });
    inference.solver.unify(listFor(top), list.type, list.subject);
    top.testInput = list;
  }
  return tops;
}
