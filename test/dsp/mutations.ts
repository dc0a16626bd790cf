// Sound descriptions, and ways to damage them.
import { readdirSync, readFileSync } from 'node:fs';
import { repository } from '../support/index.js';
import type { Random } from './support.js';

export const samples = ['fixtures/dsp', 'test/dsp/version-1'].flatMap((folder) =>
  readdirSync(`${repository}/${folder}`)
    .filter((name) => name.endsWith('.json'))
    .map((name) => ({ name, kind: name.split('.')[1], text: readFileSync(`${repository}/${folder}/${name}`, 'utf8') })),
);

const values = [
  null,
  true,
  0,
  1,
  2,
  3,
  7,
  -1,
  0.5,
  1e9,
  1e300,
  '',
  'x',
  'w',
  'in',
  'add',
  'delay',
  'memory',
  '\0<',
  [],
  [0],
  ['x'],
  {},
];
const keys = [
  'version',
  'period',
  'startTime',
  'transpose',
  'variables',
  'value',
  'inputs',
  'style',
  'testbench',
  'toString',
  'other',
];

/** With one field replaced, removed or added. */
export function mutated(rng: Random, text: string) {
  const holder = { file: JSON.parse(text) };
  const objects = (value) =>
    value && typeof value === 'object' ? [value, ...Object.values(value).flatMap(objects)] : [];
  const parent = rng.pick([holder.file, holder.file, holder.file, ...objects(holder)]);
  const key = rng.pick(Object.keys(parent));
  const value = structuredClone(rng.pick(values));
  if (parent === holder || rng.chance(0.6)) parent[key] = value;
  else if (Array.isArray(parent)) parent.splice(Number(key), 1);
  else if (rng.chance(0.5)) delete parent[key];
  else parent[rng.pick(keys)] = value;
  return holder.file;
}
