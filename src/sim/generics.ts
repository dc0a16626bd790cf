// The generics that a top is run with.
import type { Hierarchy } from '../backends/common/backend.js';
import { entityOf } from '../backends/common/generic-types.js';
import { originalPlace } from '../model/plugin/origin.js';
import type { Diagnostic } from '../base/diagnostic.js';
import { DesignError, UsageError } from '../base/errors.js';
import type { Design } from '../model/graph/design.js';
import type { Top } from '../model/graph/plan.js';
import { topName } from '../model/graph/top.js';
import type { SourceFile } from '../sources/sources.js';
import { nearest } from '../base/nearest.js';

/**
 * The config's generics are for whichever tops have them, so the others are left out.
 * Those in `demanded` were given for this top, and must exist.
 */
export function genericsFor(
  design: Design<SourceFile>,
  top: Top,
  values: Record<string, string>,
  demanded: readonly string[] = [],
): Record<string, string> {
  const declared = design.genericsOf(top);
  for (const name of demanded.filter((given) => !declared.includes(given.toLowerCase()))) {
    const meant = nearest(name, declared);
    const known = declared.length > 0 ? `its generics are ${declared.join(', ')}` : 'it has none';
    throw new UsageError(`${topName(top)} has no generic "${name}"`, {
      hint: meant ? `did you mean "${meant}"?` : known,
    });
  }
  const entries = Object.entries(values).map(([name, value]) => [name.toLowerCase(), value] as const);
  return Object.fromEntries(entries.filter(([name]) => declared.includes(name)));
}

/** Warnings of the config's generics that no top has, and that so do nothing. `chosen` are the tops at hand. */
export function unusedGenerics(
  design: Design<SourceFile>,
  chosen: readonly Top[],
  values: Record<string, string>,
): Diagnostic[] {
  const namesOf = (tops: readonly Top[]) => tops.flatMap((top) => design.genericsOf(top));
  const lacking = (known: string[]) => Object.keys(values).filter((name) => !known.includes(name.toLowerCase()));
  if (lacking(namesOf(chosen)).length === 0) return [];
  const known = namesOf([...chosen, ...design.testbenches(), ...design.tops()]);
  return lacking(known).map((name) => {
    const meant = nearest(name, known);
    return {
      severity: 'warning',
      message: `the config sets the generic "${name}", but no top has it`,
      hint: meant ? `did you mean "${meant}"?` : 'only the generics of a top can be set; remove it from `sim.generics`',
    };
  });
}

export const runPyAdvice = "if VUnit's run.py sets the values, `hdlx init --from run.py` takes them for `hdlx test`";

/** GHDL would run with the lowest integer for a generic that has no value. `args` go to the simulator, and may set some. */
export function requireValues(hierarchy: Hierarchy, values: Record<string, string>, args: readonly string[]): void {
  const entity = entityOf(hierarchy);
  const isSet = (name: string) => name in values || args.some((arg) => arg.toLowerCase().startsWith(`-g${name}=`));
  const open = entity?.unit.openGenerics?.filter((name) => !isSet(name)) ?? [];
  if (!entity || open.length === 0) return;
  const subject = open.length === 1 ? `the generic ${open[0]} has` : `the generics ${open.join(', ')} have`;
  const fromRunPy = entity.unit.generics?.includes('runner_cfg') ? `; ${runPyAdvice}` : '';
  throw new DesignError(`${topName(hierarchy.top)} cannot run: ${subject} no value`, {
    ...originalPlace(entity.step.file, entity.unit.line),
    hint: `pass ${open.map((name) => `-g ${name}=VALUE`).join(' ')}, set \`sim.generics\` in the config, or give a default${fromRunPy}`,
  });
}
