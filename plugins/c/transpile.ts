// Runs the stages on one C file: preprocess, parse, type, link, lower, schedule, emit.
import type { Diagnostic, GeneratedFile, Source, TranspileContext, TranspileResult } from 'hdlx/plugin';
import { entity } from './emit/entity.js';
import { Linker } from './link.js';
import { lower } from './lower/circuit.js';
import type { Circuit } from './lower/ir.js';
import { cParser } from './parse/grammar.js';
import { entityNames } from './provides.js';
import { diagnostic, limits, PortRefusal, Refusal, type Position } from './refusal.js';
import type { Callable } from './type/tree.js';
import type { Unit } from './type/unit.js';

const mostErrors = 10;

export async function transpile(source: Source, context: TranspileContext): Promise<TranspileResult> {
  const diagnostics: Diagnostic[] = [];
  const files: GeneratedFile[] = [];
  const linker = new Linker(source, context);
  let errors = 0;
  // Compiles on other threads, while this one preprocesses. Parsing reports a failure.
  cParser().catch(() => {});

  /** Each function gets its own say, so that one run shows more than one error. */
  async function attempt(at: Position, work: () => unknown): Promise<void> {
    try {
      if (errors < mostErrors) await work();
    } catch (error) {
      diagnostics.push(explain(error, at));
      errors++;
    }
  }

  await attempt({ file: source.path, line: 1, column: 1 }, async () => {
    const unit = await linker.load(source, diagnostics);
    for (const problem of unit.problems.slice(0, mostErrors)) diagnostics.push(problem.diagnostic);
    if (unit.problems.length > 0) return;
    for (const symbol of unit.functions) await attempt(symbol.at, () => linker.link(symbol));
    if (errors > 0) return;

    const circuits: Circuit[] = [];
    const functions = unit.functions.filter(({ isPublic }) => isPublic);
    const names = entityNames(functions.map(({ name }) => name));
    for (const [index, symbol] of functions.entries()) {
      await attempt(symbol.at, async () => {
        const circuit = await circuitOf(symbol, unit, linker, diagnostics);
        if (!circuit) return;
        const name = names[index] ?? symbol.name;
        if (name !== symbol.name)
          diagnostics.push(diagnostic('note', symbol.at, `the entity for ${symbol.name} is named ${name}`));
        circuits.push(circuit);
        files.push(entity(circuit, name, source.path, diagnostics));
      });
    }
    diagnostics.push(...sharedGlobals(circuits, unit));
    const [first] = unit.functions;
    if (first && functions.length === 0) {
      diagnostics.push(
        diagnostic(
          'warning',
          first.at,
          'every function here is static, so there is no entity',
          'remove static from one',
        ),
      );
    }
  });
  return { files, diagnostics: [...new Map(diagnostics.map((each) => [JSON.stringify(each), each])).values()] };
}

function explain(error: unknown, at: Position): Diagnostic {
  if (error instanceof Refusal) return error.diagnostic;
  // Nesting that is within each limit can still add up, through calls, to more than the stack holds.
  if (!(error instanceof RangeError && error.message.includes('call stack'))) throw error;
  return diagnostic('error', at, `this nests too deeply: the limit is ${limits.syntaxDepth} levels`, 'split it up');
}

/** Undefined for a function that can have no ports, but serves other functions. */
async function circuitOf(
  symbol: Callable,
  unit: Unit,
  linker: Linker,
  warnings: Diagnostic[],
): Promise<Circuit | undefined> {
  try {
    return symbol.define && lower(symbol.define(), warnings);
  } catch (error) {
    if (!(error instanceof PortRefusal)) throw error;
    const isCalled = unit.functions.some((caller) => caller.define?.().uses.has(symbol));
    if (!isCalled && (await linker.mentioning(symbol.name)).length === 0) throw error;
    const message = `${symbol.name} can be called, but gets no entity: ${error.diagnostic.message}`;
    warnings.push({ ...error.diagnostic, severity: 'note', message });
    return undefined;
  }
}

/** In C, two functions talk through a global. Two entities cannot. */
function sharedGlobals(circuits: Circuit[], { scope }: Unit): Diagnostic[] {
  const globals = new Set(circuits.flatMap(({ state }) => [...state.keys()]));
  return [...globals].flatMap((variable) => {
    const users = circuits.filter(({ state }) => state.has(variable));
    const isWritten = users.some(({ state }) => state.get(variable)?.some((cell) => cell.isWritten));
    const isGlobal = variable.isPublic || scope.names.get(variable.name) === variable;
    if (users.length < 2 || !isWritten || !isGlobal) return [];
    const message = `the entities ${users.map(({ name }) => name).join(', ')} each have their own copy of ${variable.name}`;
    return diagnostic(
      'warning',
      variable.at,
      message,
      'to share it, make those functions static and call them from one that is not',
    );
  });
}
