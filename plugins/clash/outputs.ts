// Gathers what Clash wrote. Clash gives each top a library of its own; here they all have to fit in the source's.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { print } from 'hdlx/emit';
import type { Asset, GeneratedFile } from 'hdlx/plugin';
import * as v from 'valibot';
import { annotated, type Outline } from '../haskell/outline.js';

const manifestSchema = v.object({
  components: v.array(v.string()),
  dependencies: v.object({ transitive: v.array(v.string()) }),
  files: v.array(v.object({ name: v.string() })),
  top_component: v.object({ name: v.string() }),
});

export interface Top {
  /** The Haskell name, such as `Mac.topEntity`. */
  id: string;
  folder: string;
  manifest: v.InferOutput<typeof manifestSchema>;
}

/** Undefined when a manifest is not as Clash 1.4 and later write it. */
export function readTops(outDir: string): Top[] | undefined {
  const tops: Top[] = [];
  for (const id of existsSync(outDir) ? readdirSync(outDir).sort() : []) {
    const folder = path.join(outDir, id);
    try {
      const json: unknown = JSON.parse(readFileSync(path.join(folder, 'clash-manifest.json'), 'utf8'));
      tops.push({ id, folder, manifest: v.parse(manifestSchema, json) });
    } catch {
      return undefined;
    }
  }
  return tops;
}

const entityOf = (top: Top): string => top.manifest.top_component.name;
const isVhdl = (name: string): boolean => /\.vhdl?$/i.test(name);
const read = (top: Top, name: string): Buffer => readFileSync(path.join(top.folder, name));

/**
 * The module's own tops keep their names. A top of an imported module comes as a private copy, since that module may
 * be built too, or be in another library.
 */
export function collect(
  all: Top[],
  { name: module, code }: Outline,
  dataFiles: string[],
): { files: GeneratedFile[]; assets: Asset[] } {
  const own = all.filter(({ id }) => id.slice(0, id.lastIndexOf('.')) === module);
  const needed = new Set(own.flatMap((top) => top.manifest.dependencies.transitive));
  const tops = all.filter((top) => own.includes(top) || needed.has(top.id));
  const isNamed = (top: Top) => !/^(topEntity|testBench)$/.test(entityOf(top));
  const prefixOf = (top: Top) => (isNamed(top) ? entityOf(top) : module.replace(/\W/g, '_'));
  const owner = own.find(isNamed) ?? own[0];
  const entities = new Map(
    tops.map((top) => [
      entityOf(top),
      own.includes(top) ? entityOf(top) : `${prefixOf(owner ?? top)}_${entityOf(top)}`,
    ]),
  );

  const testbenches = ['testBench', ...annotated(code, 'TestBench')].map((name) => `${module}.${name}`);
  const files: GeneratedFile[] = [];
  const assets: Asset[] = [];
  for (const top of tops) {
    const names = top.manifest.files.map(({ name }) => name);
    const texts = names.filter(isVhdl).map((name) => ({ name, text: read(top, name).toString() }));
    const prefix = prefixOf(own.includes(top) ? top : (owner ?? top));
    const units = new Map<string, string>();
    for (const unit of texts.flatMap(({ text }) => unitsOf(text))) {
      const isUnique = own.includes(top) && unit.toLowerCase().startsWith(`${prefix.toLowerCase()}_`);
      units.set(unit.toLowerCase(), entities.get(unit) ?? (isUnique ? unit : `${prefix}_${unit}`));
    }
    for (const { name, text } of texts) {
      const moved = intoOneLibrary(renameUnits(text, units), entities);
      files.push({ name: `${top.id}/${name}`, text: withDataPaths(moved, names, dataFiles) });
    }
    if (testbenches.includes(top.id)) files.push(testbenchAround(entityOf(top), `${prefix}_tb`));
    for (const name of names.filter((file) => !isVhdl(file)))
      assets.push({ name: `${top.id}/${name}`, content: read(top, name) });
  }
  return { files, assets };
}

function unitsOf(text: string): string[] {
  return [...text.matchAll(/^(?:entity|package) (\w+) is/gim)].flatMap((found) => found[1] ?? []);
}

/** Only where a unit is meant: a port or a signal may have the same name. */
function renameUnits(text: string, units: Map<string, string>): string {
  const mention =
    /(?<=^(?:entity|package|package body|architecture \w+ of) |\bwork\.|: entity )\w+\b(?!\.\w+\s+port)|(?<![\w.])\w+(?=\.\w)(?!\.\w+\s+port)/gim;
  return text.replace(mention, (name) => units.get(name.toLowerCase()) ?? name);
}

function intoOneLibrary(text: string, entities: Map<string, string>): string {
  return text
    .replace(/^library (\w+);/gm, (clause, library: string) => (entities.has(library) ? '' : clause))
    .replace(/\bentity (\w+)\.\1\b/g, (use, name: string) =>
      entities.has(name) ? `entity work.${entities.get(name)}` : use,
    );
}

/** hdlx knows a testbench by its name and its having no ports, and those of Clash have a `result`. */
function testbenchAround(entity: string, name: string): GeneratedFile {
  const body = [{ kind: 'instance' as const, label: 'bench', entity: `work.${entity}`, ports: [] }];
  const { text } = print([
    { kind: 'entity', name },
    { kind: 'architecture', name: 'sim', entity: name, body },
  ]);
  return { name: `${name}.vhd`, text };
}

/** Clash copies a memory's file beside the VHDL and opens it by its base name, but simulations run in the root. */
function withDataPaths(text: string, copied: string[], dataFiles: string[]): string {
  return text.replace(/"([^"\n]+)"/g, (literal, name: string) => {
    const matches = copied.includes(name) ? dataFiles.filter((file) => path.posix.basename(file) === name) : [];
    return matches.length === 1 ? `"${matches[0]}"` : literal;
  });
}
