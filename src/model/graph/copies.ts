// Tells whether two files that define one name are the same design.
import { reach } from '../../base/graph-algorithms.js';
import { hash } from '../../base/hash.js';
import type { ScannedUnit } from '../vhdl/units.js';
import type { Definition, Definitions } from './definitions.js';
import { best, closeness } from './nearness.js';

const known = new WeakMap<Definitions, Map<ScannedUnit, string>>();

/** What the place of a unit's file can decide: its bodies, and the nearest of the namesakes that it asks for. */
function neighboursOf(definition: Definition, definitions: Definitions): Definition[] {
  const { file, unit } = definition;
  const components = (unit.instances ?? []).map(({ path }) => path.at(-1) ?? '');
  const names = new Set([...definitions.usesOf(definition).map(({ name }) => name), ...components]);
  const contested = [...names].map((name) => definitions.primaries(name)).filter(({ length }) => length > 1);
  return [
    ...(unit.primary ? [] : definitions.secondariesOf(definition)),
    ...contested.flatMap((all) => best(all, (other) => closeness(file, other.file))),
  ];
}

/** Of the unit's file, and of all that it would bring along. Comments in a package or an entity do not count. */
export function codeHash(definition: Definition, definitions: Definitions): string {
  const hashes = known.get(definitions) ?? new Map<ScannedUnit, string>();
  known.set(definitions, hashes);
  let code = hashes.get(definition.unit);
  if (code === undefined) {
    const files = [...reach([definition], (each) => neighboursOf(each, definitions))].map(({ file }) => file);
    const versions = files.map(({ scan }) => scan.units.map((unit) => unit.hash).join());
    hashes.set(definition.unit, (code = hash([versions[0], ...[...new Set(versions)].sort()].join(' '))));
  }
  return code;
}
