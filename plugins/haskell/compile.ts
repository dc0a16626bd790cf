// The stages in a row: parse and resolve, infer types, lower and normalise each top, and print it.
import { legalName } from 'hdlx/emit';
import type { Diagnostic, GeneratedFile, TranspileResult } from 'hdlx/plugin';
import { CompileError, guardingDepth, SoftwareError } from './errors.js';
import { buildCircuit } from './normalise/circuit.js';
import { findTops } from './normalise/top.js';
import { Loader, type Text } from './resolve/modules.js';
import { Inference } from './types/infer.js';
import { printCircuit } from './vhdl/entity.js';

const mostErrors = 10;

export async function compile(
  source: Text,
  prelude: Text,
  find: (module: string) => Promise<Text | undefined>,
): Promise<TranspileResult> {
  const warnings: Diagnostic[] = [];
  try {
    const loader = new Loader(prelude, find);
    const module = await loader.load(source);
    const inference = new Inference();
    inference.solver.ownNumbers = loader.modules.flatMap(({ numbers }) => numbers);
    for (const { scope } of loader.modules) inference.checkModule(scope.module.block);
    const bindings = loader.modules.flatMap(({ scope }) => scope.module.block.bindings);
    const errors = new Set(bindings.flatMap(({ error }) => (error && !(error instanceof SoftwareError) ? error : [])));
    if (errors.size > 0) return { diagnostics: [...errors].slice(0, mostErrors).map((error) => error.diagnostic) };

    inference.solver.simplify();
    const tops = findTops(module, inference, warnings);
    inference.solver.simplify();
    const files = new Map<string, GeneratedFile>();
    for (const top of tops) {
      const { name, at } = top.binder;
      if (legalName(name) !== name)
        warnings.push({
          severity: 'warning',
          ...at,
          message: `VHDL does not allow the name \`${name}\`, so the entity is ${legalName(name)}`,
        });
      for (const file of guardingDepth(at, () => printCircuit(buildCircuit(top, inference, loader.builtIn)))) {
        if (files.has(file.name.toLowerCase()))
          throw new CompileError(at, `in VHDL, which ignores case, \`${name}\` gets a name that another top has`, {
            hint: 'rename one of them',
          });
        files.set(file.name.toLowerCase(), file);
      }
    }
    return { files: [...files.values()], diagnostics: warnings };
  } catch (error) {
    if (error instanceof CompileError) return { diagnostics: [error.diagnostic] };
    throw error;
  }
}
