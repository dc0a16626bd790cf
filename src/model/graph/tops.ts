// Finds the units that can be elaborated: the one that a user names, or all the likely ones.
import { DesignError, UsageError } from '../../base/errors.js';
import { compareText } from '../../base/graph-algorithms.js';
import { strayAdvice, suggestion } from './advice.js';
import { type Catalog, describe, type DesignUnit, placeOf } from './catalog.js';
import { isToolsCopy } from './file-marks.js';
import { missingArchitecture } from './messages.js';
import { best, folderOf } from './nearness.js';
import { unitOf } from './node.js';
import type { PerTop } from './per-top.js';
import type { Top } from './plan.js';
import type { Resolver } from './resolver.js';
import { isTestbench } from './testbench-names.js';
import { topName } from './top.js';

const identifier = String.raw`\s*(\\(?:[^\\]|\\\\)+\\|[^\s.()\\]+)\s*`;
const topSyntax = new RegExp(String.raw`^(?:${identifier}\.)?${identifier}(?:\(${identifier}\)\s*)?$`);

const canBeTop = ({ unit }: DesignUnit) => unit.kind === 'entity' || unit.kind === 'configuration';

const byName = (tops: Top[]) =>
  [...new Map(tops.map((top) => [topName(top), top]))].sort(([a], [b]) => compareText(a, b)).map(([, top]) => top);

function list(tops: Top[]): string {
  const names = byName(tops).map(topName);
  return names.slice(0, 10).join(', ') + (names.length > 10 ? `, and ${names.length - 10} more` : '');
}

const sourceOf = ({ file }: DesignUnit) => file.origin?.source ?? file.path;

/** Its folder, or its file if that does not tell it from its peers. */
function placeAmong(owner: DesignUnit, peers: readonly DesignUnit[]): string {
  const folder = folderOf(owner.file);
  return folder !== '' && !peers.some(({ file }) => folderOf(file) === folder) ? folder : sourceOf(owner);
}

export class Tops {
  readonly #catalog: Catalog;
  #instantiated: Set<string> | undefined;

  constructor(
    private readonly resolver: Resolver,
    private readonly perTop: PerTop,
  ) {
    this.#catalog = resolver.catalog;
  }

  /** The other files that have as good a claim to be the top of that name. */
  #rivalsOf(owner: DesignUnit): DesignUnit[] {
    if (owner.file.libraries) return [];
    return this.#catalog
      .primaries(owner.library, owner.unit.name)
      .filter(({ file }) => file !== owner.file && !file.libraries);
  }

  #named(owner: DesignUnit): Top {
    const { library, unit, file } = owner;
    const rivals = this.#rivalsOf(owner);
    if (rivals.length === 0) return { library, unit: unit.name };
    const peers = rivals.filter((rival) => this.#counts(rival));
    if (peers.length === 0 && this.#counts(owner)) return { library, unit: unit.name, file: file.path };
    return { library, unit: unit.name, file: file.path, at: placeAmong(owner, peers) };
  }

  /** A tool's copy of a top is no second top. */
  #counts(owner: DesignUnit): boolean {
    if (!this.#catalog.isOwn(owner)) return false;
    return !isToolsCopy(owner.file) || this.#rivalsOf(owner).every(({ file }) => isToolsCopy(file));
  }

  /** With the library that its own hierarchy gives it. */
  #settled(top: Top): Top {
    const settled = this.#catalog.libraries.size > 1 ? this.perTop.resolve(top).top : top;
    if (settled.library === top.library || settled.at) return settled;
    // In its new library it may meet a namesake.
    const all = this.#catalog.everywhere(top.unit).filter((unit) => canBeTop(unit) && this.#counts(unit));
    const own = all.find(({ file }) => file.path === settled.file);
    const peers = all.filter(({ file }) => file !== own?.file);
    return own && peers.length > 0 ? { ...settled, at: placeAmong(own, peers) } : settled;
  }

  /** The project's own entities and configurations that pass `test`, by name. */
  matching(test: (unit: DesignUnit) => boolean): Top[] {
    const isOwn = (unit: DesignUnit) => this.#rivalsOf(unit).length === 0 || this.#counts(unit);
    const units = this.#catalog.own.filter((unit) => canBeTop(unit) && test(unit) && isOwn(unit));
    return byName(units.map((unit) => this.#settled(this.#named(unit))));
  }

  isInstantiated({ library, unit }: Pick<DesignUnit, 'library' | 'unit'>): boolean {
    this.#instantiated ??= this.#findInstantiated();
    return this.#instantiated.has(`${library}.${unit.name}`);
  }

  #findInstantiated(): Set<string> {
    const { resolver } = this;
    const instantiated = new Set<string>();
    for (const user of this.#catalog.own) {
      if (!user.unit.instances && !user.unit.items) continue;
      const own = user.unit.primary ?? user.unit.entity?.path.at(-1);
      for (const node of new Set([user, resolver.unconfigured(user)])) {
        const { before, needs } = resolver.links(node);
        for (const { library, unit } of [...before, ...needs].map(unitOf)) {
          const name = unit.primary ?? unit.name;
          if (name !== own || library !== user.library) instantiated.add(`${library}.${name}`);
        }
      }
    }
    return instantiated;
  }

  #unknown(spec: string, name: string): UsageError {
    const catalog = this.#catalog;
    const namesakes = catalog.everywhere(name);
    const [other] = namesakes;
    if (other && !namesakes.some(canBeTop)) {
      return new UsageError(`${describe(other)} cannot be a top`, { hint: 'name an entity or a configuration' });
    }
    const candidates = catalog.units.filter(canBeTop);
    const names = candidates.map(({ unit }) => unit.name);
    const listed = (units: DesignUnit[]) => list(units.map((unit) => this.#named(unit)));
    const hint = other
      ? `did you mean ${listed(namesakes.filter(canBeTop))}?`
      : (suggestion(name, names) ??
        (names.length > 0 ? `there are ${listed(candidates)}` : 'the project has no entity'));
    return new UsageError(`no entity or configuration is named ${spec}`, { hint, ...strayAdvice(catalog, name) });
  }

  /** The top of the file that `spec` is the path of, or the end of the path. */
  #inFile(spec: string): Top | undefined {
    const wanted = spec.replaceAll('\\', '/').replace(/^(\.\.?\/)+/, '');
    const exact = best(
      this.#catalog.units.filter((unit) =>
        /^([a-z]:)?\//i.test(wanted) ? wanted.endsWith(`/${sourceOf(unit)}`) : [wanted, spec].includes(sourceOf(unit)),
      ),
      (unit) => sourceOf(unit).length,
    );
    const units =
      exact.length > 0 ? exact : this.#catalog.units.filter((unit) => sourceOf(unit).endsWith(`/${wanted}`));
    if (units.length === 0) return undefined;
    const entities = units.filter(({ unit }) => unit.kind === 'entity');
    const free = entities.filter((unit) => !this.isInstantiated(unit));
    const isOneFile = new Set(units.map(sourceOf)).size === 1;
    const choices = isOneFile ? [free.filter(isTestbench), free, entities] : [];
    const tops = ([...choices, units.filter(canBeTop)].find(({ length }) => length > 0) ?? []).map((unit) =>
      this.#settled(this.#named(unit)),
    );
    const [top, other] = byName(tops);
    if (!top)
      throw new UsageError(`${spec} holds no entity or configuration`, { hint: 'name the file of a testbench' });
    if (other) throw new UsageError(`${spec} holds more than one top`, { hint: `name one of ${list(tops)}` });
    return top;
  }

  #byName(spec: string, library: string | undefined, name: string, at: string | undefined): Top {
    const catalog = this.#catalog;
    const named = catalog.everywhere(name).filter(canBeTop);
    const exact = named.filter((unit) => sourceOf(unit) === at || folderOf(unit.file) === at);
    const everywhere =
      at === undefined
        ? named
        : exact.length > 0
          ? exact
          : named.filter((unit) => `/${sourceOf(unit)}/`.includes(`/${at}/`));
    const own = everywhere.filter((unit) => catalog.isOwn(unit));
    const anywhere = own.length > 0 ? own : everywhere;
    const inLibrary = everywhere.filter((unit) => unit.library === library);
    const there =
      inLibrary.length > 0 || !library
        ? inLibrary
        : anywhere.filter((unit) => this.#settled(this.#named(unit)).library === library);
    const matches = there.length > 0 || (library && library !== 'work') ? there : anywhere;
    const [first, second] = matches;
    if (!first) throw this.#unknown(spec, name);
    if (!second) return this.#settled(this.#named(first));
    const tops = () => byName(matches.map((unit) => this.#settled(this.#named(unit))));
    if (matches.some((other) => other.library !== first.library)) {
      const [only, another] = tops();
      if (only && !another) return only;
      throw new UsageError(`${spec} is in more than one library`, { hint: `name one of ${list(tops())}` });
    }
    if (at !== undefined)
      throw new UsageError(`${spec} is in more than one file`, { hint: `name one of ${list(tops())}` });
    const top = { library: first.library, unit: name };
    const files = new Set(this.perTop.definitionOf(top).chosen.map(({ file }) => file));
    if (files.size < 2 || first.file.libraries) return this.#settled(top);
    throw new DesignError(`${describe(first)} is defined more than once`, {
      related: matches.slice(0, 20).map((unit) => ({ ...placeOf(unit), message: topName(this.#named(unit)) })),
      hint: `name the one you mean by its file, such as ${sourceOf(first)}, or as ${topName(this.#named(first))}`,
    });
  }

  find(spec: string): Top {
    const [, unit = spec, at] = /^([^@\\]+)@(.+?)\/?$/.exec(spec) ?? [];
    const parts: (string | undefined)[] = topSyntax.exec(unit) ?? [];
    const [, library, name, architecture] = parts.map((part) => (part?.startsWith('\\') ? part : part?.toLowerCase()));
    const isName = name !== undefined && this.#catalog.everywhere(name).length > 0;
    const inFile = isName ? undefined : this.#inFile(spec);
    if (inFile) return inFile;
    if (!name) throw this.#unknown(spec, spec);
    const top = this.#byName(spec, library, name, at);
    if (!architecture) return top;
    const { resolver, top: resolved } = this.perTop.resolve({ ...top, architecture });
    const [entity] = resolver.catalog.primaries(resolved.library, name);
    if (!entity || resolver.catalog.secondaries(entity).some((other) => other.unit.name === architecture))
      return resolved;
    const { message, hint } = missingArchitecture(resolver.catalog, {}, entity, architecture);
    throw new UsageError(message, { hint: entity.unit.kind === 'entity' ? hint : 'a configuration names its own' });
  }
}
