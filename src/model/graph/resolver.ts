// Turns the names in a unit into edges, the first time that a plan comes to the unit.
import type { Place } from '../../base/diagnostic.js';
import type { Instances, Reference, Target } from '../vhdl/units.js';
import { hides, isPackageInstance } from './library-uses.js';
import { defaultBinding, unconnectedInput } from './binding.js';
import { type Catalog, type DesignUnit, placeOf } from './catalog.js';
import { linkConfiguration } from './configure.js';
import { duplicate, missingArchitecture, missingUnit, openInput, unbound } from './messages.js';
import { type DefaultConfiguration, isUnit, Links, type Node } from './node.js';
import { Scope } from './scope.js';

export class Resolver {
  readonly #links = new Map<Node, Links>();
  readonly #defaults = new Map<DesignUnit, DefaultConfiguration>();

  constructor(readonly catalog: Catalog) {}

  links(node: Node): Links {
    let links = this.#links.get(node);
    if (!links) {
      this.#links.set(node, (links = new Links()));
      if (isUnit(node)) this.#linkUnit(node, links);
      else this.#linkDefaults(node.architecture, links);
    }
    return links;
  }

  /** The node that stands for an architecture when no configuration is given for it. */
  unconfigured(architecture: DesignUnit): Node {
    if (!architecture.unit.instances?.some(({ kind }) => kind === 'component')) return architecture;
    let node = this.#defaults.get(architecture);
    if (!node) this.#defaults.set(architecture, (node = { architecture }));
    return node;
  }

  #linkUnit(owner: DesignUnit, links: Links): void {
    const { catalog } = this;
    const { unit, library } = owner;
    const [first, ...others] = catalog.namesakes(owner);
    const scope = unit.kind === 'configuration' ? linkConfiguration(this, owner, links) : new Scope(catalog, owner);
    // A duplicate entity brings its architecture along, and one error covers both.
    const isCovered = unit.primary && catalog.primaries(library, unit.primary).length > 1 && scope.primary;
    if (first && others.length > 0 && !isCovered) links.analysisErrors.push(() => duplicate(first, others));

    // A top that could not choose has not looked for what the candidates need.
    const isTied = catalog.choice && (others.length > 0 || isCovered);
    if (scope.primary) links.follow(scope.primary, unit);
    else if (unit.primary) {
      const { primary, kind } = unit;
      links.notFound.push(primary);
      const wanted = kind === 'architecture' ? 'entity' : 'package';
      links.analysisErrors.push(() => missingUnit(catalog, placeOf(owner), library, primary, wanted));
    }
    if (isTied) return;
    const missing = new Set<string>();
    for (const reference of unit.references) this.#linkReference(scope, reference, links, missing);
    if (unit.kind === 'package') links.needs.push(...catalog.secondaries(owner));
    if (unit.instantiates) this.#linkGenericBodies(scope, links);
    for (const instances of unit.instances ?? []) {
      const target = instances.kind === 'component' ? instances.binding : instances;
      if (target) this.bind(scope, target, links);
    }
  }

  #linkReference(scope: Scope, reference: Reference, links: Links, missing: Set<string>): void {
    const { catalog, owner } = scope;
    const { kind, path, doubtful } = reference;
    const meaning = kind === 'library' ? undefined : scope.meaning(path);
    if (!meaning || meaning.name === 'all') return;
    const isHidden = hides(scope.primary?.unit, path[0]);
    if (isHidden && (kind === 'name' || kind === 'actual')) return;
    const { library, name } = meaning;
    const [found] = catalog.primaries(library, name);
    if (kind === 'actual' && !(found && isPackageInstance(found.unit))) return;
    if (found) {
      if (library === owner.library && name === (owner.unit.primary ?? owner.unit.name)) return;
      links.follow(found, reference);
      if (kind !== 'new') return;
      const isGeneric = found.unit.generics !== undefined;
      if (isGeneric) for (const body of catalog.secondaries(found)) links.follow(body, reference);
      return;
    }
    if (doubtful || isHidden || catalog.external.has(library) || missing.has(`${library}.${name}`)) return;
    links.notFound.push(name);
    links.usesMissingLibrary ||= !catalog.hasLibrary(library);
    missing.add(`${library}.${name}`);
    links.analysisErrors.push(() => missingUnit(catalog, placeOf(owner, reference), library, name));
  }

  #linkGenericBodies(scope: Scope, links: Links): void {
    const { catalog, owner } = scope;
    const used = scope.uses.flatMap(({ library, name }) => catalog.primaries(library, name));
    for (const holder of new Set([...links.before, ...used])) {
      if (holder.unit.kind !== 'package' || !holder.unit.expanded || holder === owner) continue;
      links.preferablyAfter.push(...catalog.secondaries(holder).filter((body) => body !== owner));
    }
  }

  #linkDefaults(architecture: DesignUnit, links: Links): void {
    const scope = new Scope(this.catalog, architecture);
    links.needs.push(architecture);
    if (this.catalog.choice && this.catalog.namesakes(scope.primary ?? architecture).length > 1) return;
    for (const instances of architecture.unit.instances ?? []) {
      if (instances.kind === 'component' && !instances.binding) this.bindByDefault(scope, instances, links);
    }
  }

  /** A configuration, or an entity that is missing, is dealt with where its name is resolved. */
  bind(scope: Scope, target: Target, links: Links): void {
    const entity = target.kind === 'entity' ? scope.unit(target.path) : undefined;
    if (entity?.unit.kind === 'entity') this.use(entity, target.architecture, placeOf(scope.owner, target), links);
  }

  bindByDefault(scope: Scope, instances: Instances, links: Links): DesignUnit | undefined {
    const binding = defaultBinding(scope, instances);
    const place = placeOf(scope.owner, instances);
    const component = instances.path.at(-1) ?? '';
    if (binding.entity) {
      const node = this.use(binding.entity, undefined, place, links);
      if (instances.conditional) links.branches.push({ component, node });
      const input = this.catalog.mayRelax ? unconnectedInput(binding.entity, binding.declarer) : undefined;
      if (input) links.relaxation ??= openInput(place, component, input);
    } else if (binding.searched && !this.catalog.choice?.undecided.has(component)) {
      const { searched } = binding;
      links.notFound.push(component);
      links.warnings.push(() => unbound(this.catalog, place, component, searched));
    }
    return binding.entity;
  }

  /** Makes elaboration need an architecture of the entity: the one named, or the default. */
  use(entity: DesignUnit, name: string | undefined, place: Place, links: Links): Node {
    const architecture = this.catalog.secondaries(entity).findLast(({ unit }) => !name || unit.name === name);
    const needed = architecture ? this.unconfigured(architecture) : entity;
    links.needs.push(needed);
    if (!links.named.has(needed)) links.named.set(needed, place);
    if (!architecture) links.notFound.push(entity.unit.name);
    if (!architecture) links.elaborationErrors.push(() => missingArchitecture(this.catalog, place, entity, name));
    else if (!name) links.defaults.push(entity);
    return needed;
  }
}
