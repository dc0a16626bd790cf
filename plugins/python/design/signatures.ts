// The generics and ports of what can be instantiated: a Python design, or an entity in any other language.
import { legalName, type Expression } from 'hdlx/emit';
import type { Diagnostic, TranspileContext } from 'hdlx/plugin';
import { builtin } from '../expressions/vocabulary.js';
import type { EntityClass, Thing } from '../model/things.js';
import type { Type } from '../model/types.js';
import { fail, failQuietly, SourceError } from '../problems.js';
import { eachStatement, lastName, type At, type Statement } from '../syntax/tree.js';
import { checkEntity } from './entity.js';
import { literalText } from './enumerations.js';
import { readEntity } from './foreign.js';
import type { Job } from './job.js';
import type { Module } from './modules.js';

export interface Formal {
  name: string;
  vhdlName: string;
  mode: 'generic' | 'in' | 'out' | 'inout';
  /** In terms of the generics. Undefined for a type that Python has no name for. */
  type: Type | undefined;
  /** Its VHDL type, without a constraint unless `isConstrained`. */
  mark: string;
  isConstrained?: boolean;
  hasDefault: boolean;
  /** The default, if it could be read. */
  value?: Expression;
}

export interface Signature {
  name: string;
  vhdlName: string;
  library: string;
  generics: Formal[];
  ports: Formal[];
}

/** In the library that the user names, or else in its own. The packages with the types of its ports are there too. */
function inLibrary(signature: Signature, named: string): Signature {
  const library = named === 'work' ? signature.library : named;
  const moved = (formal: Formal) => ({ ...formal, mark: formal.mark.replace(/^work(?=\.)/, library) });
  return { ...signature, library, generics: signature.generics.map(moved), ports: signature.ports.map(moved) };
}

export class Signatures {
  readonly #python = new Map<EntityClass, Signature | undefined>();
  readonly #entitiesByName = new Map<Module, Map<string, EntityClass>>();
  /** What the project has under a name. An error is why it cannot be used. */
  readonly #found = new Map<string, Signature | Module | Diagnostic>();

  constructor(
    private readonly job: Job,
    private readonly context: TranspileContext,
  ) {}

  /** Asks the project for each name that an instance may mean, so that checking need not wait for an answer. */
  async prepare(module: Module): Promise<void> {
    const wanted = new Set<string>();
    const note = (statement: Statement) => {
      const call = statement.kind === 'assign' || statement.kind === 'expression' ? statement.value : undefined;
      const name = call?.kind === 'call' ? lastName(call.callee) : undefined;
      if (call?.kind !== 'call' || name === undefined) return;
      const bound = call.callee.kind === 'name' ? module.names.matches(name)[0] : undefined;
      if (bound?.kind === 'missing') wanted.add(bound.name ?? name);
      else if ((!bound || bound.kind === 'builtin') && !/^[A-Z]/.test(builtin(name) ? name : '')) wanted.add(name);
    };
    for (const { node, logic } of module.architectures) {
      for (const each of [logic, ...node.body]) if (each?.kind === 'def') eachStatement(each.body, note);
    }
    for (const name of wanted) {
      const found = await this.#search(legalName(name));
      if (found) this.#found.set(name.toLowerCase(), found);
    }
  }

  async #search(name: string): Promise<Signature | Module | Diagnostic | undefined> {
    const { context } = this;
    let failed: Diagnostic | undefined;
    const found = await Promise.all(
      (await context.find(name)).map(async (source) => ({
        source,
        library: await this.job.modules.libraryOf(source.path),
      })),
    );
    found.sort((a, b) => Number(a.library !== 'work') - Number(b.library !== 'work'));
    for (const { source, library } of found) {
      if (/\.py$/i.test(source.path)) {
        try {
          return await this.job.modules.load(source);
        } catch (error) {
          if (!(error instanceof SourceError)) throw error;
          failed ??= error.diagnostic;
          continue;
        }
      }
      const { texts, errors } = await context.vhdl(source.path);
      const signature = await readEntity(name, texts, context);
      if (signature) return { ...signature, library };
      failed ??= errors[0];
    }
    return failed;
  }

  #ofClass(entity: EntityClass): Signature {
    const { job } = this;
    if (!this.#python.has(entity)) {
      this.#python.set(entity, undefined);
      const { failures } = job.problems;
      const { signature } = checkEntity(job, entity);
      if (job.problems.failures === failures) this.#python.set(entity, signature);
    }
    return this.#python.get(entity) ?? failQuietly();
  }

  /** By the `name` of an entity, or that of its class. */
  #entityIn(module: Module, name: string): EntityClass | undefined {
    let byName = this.#entitiesByName.get(module);
    if (!byName) {
      const keys = (entity: EntityClass) =>
        [entity.node.name, declaredName(entity)].map((key) => [legalName(key).toLowerCase(), entity] as const);
      this.#entitiesByName.set(module, (byName = new Map(module.entities.flatMap(keys))));
    }
    return byName.get(legalName(name).toLowerCase());
  }

  /** Undefined for a thing that cannot be instantiated. */
  of(from: Module, thing: Thing, at: At): Signature | undefined {
    if (thing.kind === 'external') {
      return (
        this.byName(from, thing.name, thing.library, at) ?? fail(at, `no entity of the project is named ${thing.name}`)
      );
    }
    if (thing.kind === 'module') {
      const { entities, file, title } = thing.module;
      const namesake =
        entities.length === 1 ? entities[0] : this.#entityIn(thing.module, file.replace(/^.*\/|\.py$/gi, ''));
      return this.of(
        from,
        namesake ?? fail(at, `${title} is a module with ${entities.length} designs`, 'name one: module.design(...)'),
        at,
      );
    }
    if (thing.kind !== 'entity') return undefined;
    if (this.job.modules.isComponent(thing) && !this.job.components.has(thing)) this.job.components.set(thing, at);
    return inLibrary(this.#ofClass(thing), 'work');
  }

  /** Looks in the file, then in the modules that it imports, as the original converter does, then in the project. */
  byName(from: Module, name: string, library: string, at: At): Signature | undefined {
    const found = this.#found.get(name.toLowerCase());
    const project = typeof found === 'object' && 'entities' in found ? [found] : [];
    const near = library === 'work' ? [from, ...from.imported] : [];
    for (const module of [...near, ...project]) {
      const entity = this.#entityIn(module, name);
      if (!entity || this.job.modules.isComponent(entity)) continue;
      return inLibrary(this.#ofClass(entity), library);
    }
    if (found && 'severity' in found) {
      const { file, line, column, message, hint } = found;
      fail(at, `${name} cannot be used, because ${file} does not transpile`, hint, [{ file, line, column, message }]);
    }
    return found && 'ports' in found ? inLibrary(found, library) : undefined;
  }
}

export function declaredName({ node }: EntityClass): string {
  const given = node.body.find(
    (each) => each.kind === 'assign' && each.targets[0] && lastName(each.targets[0]) === 'name',
  );
  return (given?.kind === 'assign' ? literalText(given.value)?.trim() : undefined) || node.name;
}
