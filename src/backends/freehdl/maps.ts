// FreeHDL has no analysed libraries: each compile finds the source of what it uses through map files.
import { readdirSync } from 'node:fs';
import path from 'node:path';
import { readIfPresent, stamp } from '../../support/files.js';
import type { ScannedUnit } from '../../vhdl/units.js';

function escaped(text: string): string {
  return text.replace(/[\s:,#{}<>\\]/g, '\\$&');
}

export function formatMap(rules: [name: string, file: string][]): string {
  return `v2cc_mapfile 0\n${rules.map(([name, file]) => `${escaped(name)} : ${escaped(file)}\n`).join('')}`;
}

export function mapName({ kind, name, primary }: ScannedUnit): string {
  if (kind === 'architecture') return `${primary}(${name})`;
  return kind === 'package body' ? `${name}(body)` : name;
}

/** The user's V2CC_LIBRARY_PATH, made to hold in any working folder. `*` stands for the standard libraries. */
export function inheritedPath(): string[] {
  const entries = (process.env['V2CC_LIBRARY_PATH'] ?? '').split(':').filter(Boolean);
  const absolute = entries.map((entry) => (entry === '*' ? entry : path.resolve(entry)));
  return absolute.length === 0 || absolute.includes('*') ? absolute : [...absolute, '*'];
}

/** By name, the path of each library that `folder/v2cc.libs` offers. */
export function librariesIn(folder: string): Map<string, string> {
  const libraries = new Map<string, string>();
  const text = readIfPresent(path.join(folder, 'v2cc.libs'))?.toString() ?? '';
  const rules = text.replace(/(?<!\\)#.*/g, '').replace(/^\s*v2cc_mapfile\s+\d+/, '');
  for (const [, name = '', file = name] of rules.matchAll(/((?:\\.|[^\s:,\\])+)(?:\s*:\s*((?:\\.|[^\s:,\\])+))?/g)) {
    const names = name.includes('<') ? readdirSync(folder).map((entry) => path.parse(entry).name) : [name];
    for (const found of names.filter((one) => /^\w+$/.test(one) && one !== 'v2cc' && !libraries.has(one))) {
      libraries.set(found, path.resolve(folder, file.replace(/<\w*>/g, found).replace(/\\(.)/g, '$1')));
    }
  }
  return libraries;
}

/** The files of a library that hdlx does not build: one source, or a folder. */
export function filesOfLibrary(library: string): string[] {
  const inside = stamp(`${library}/.`) ? readdirSync(library).sort() : [];
  return [
    `${library}.vhdl`,
    `${library}.v2cc`,
    `${library}.o`,
    ...inside.map((name) => path.join(library, name)),
  ].filter(stamp);
}
