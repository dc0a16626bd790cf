// Writes a model as VHDL. Every number in it reaches a report, so that any stale object changes the output.
import type { Model, Node, Secondary, Text } from './model.js';
import { libraries } from './model.js';

export interface SourceFile {
  library: string;
  path: string;
  text: string;
}

const range = (count: number) => [...Array(count).keys()];

/** GHDL copies the body of such a package into each instance; otherwise the instances share it. */
const hasTypeGeneric = (generic: Node) => generic.size !== 2;

/** In an order in which they can be analysed. */
export function render(model: Model): SourceFile[] {
  const live = (kind: Node['kind']) => model.filter((node) => node.kind === kind && !node.deleted);
  /** An instance needs its generic package, and a configuration the entity just before it. */
  const subject = (node: Node) =>
    live(node.kind === 'instance' ? 'generic' : 'entity').findLast(({ id }) => id < node.id);
  const exists = (node: Node) => !node.deleted && (!['instance', 'configuration'].includes(node.kind) || subject(node));
  const libraryOf = (node: Node) => (node.kind === 'configuration' ? subject(node).library : node.library);
  const nameIn = (user: Node, node: Node) =>
    `${libraryOf(node) === libraryOf(user) ? 'work' : libraryOf(node)}.n${node.id}`;
  const used = (ids: number[]) => ids.map((id) => model[id]).filter(exists);
  const packages = (ids: number[]) => used(ids).filter(({ kind }) => kind === 'package');
  const architecture = (entity: Node, choice: number) => `a${choice % entity.secondaries.length}`;
  const children = (body: Secondary) => body.children.filter(({ id }) => exists(model[id]));

  /** Known at analysis, and so copied into the user's object. */
  const constants = (user: Node, ids: number[]) =>
    packages(ids)
      .map((node) => ` + ${nameIn(user, node)}.c${node.id}`)
      .join('');

  function values(user: Node, ids: number[]) {
    const terms = used(ids).flatMap((node) => {
      const name = nameIn(user, node);
      if (node.kind === 'package')
        return [`${name}.f(${name}.initial)`, `${name}.deferred`, `${name}.initial.v`, `${name}.word'length`];
      if (node.kind === 'instance') return [`${name}.g(3)`];
      return node.kind === 'context' && user.kind === 'entity' ? packages(node.uses).map(({ id }) => `c${id}`) : [];
    });
    return terms.map((term) => ` + ${term}`).join('') + constants(user, ids);
  }

  function header(user: Node, text: Text, ids: number[] = []) {
    const contexts = used(ids).filter(({ kind }) => kind === 'context');
    const clauses = contexts.map((node) => ` context ${nameIn(user, node)};`).join('');
    return `${'-- a remark\n'.repeat(text.comments)}library ${libraries.join(', ')};${clauses}\n`;
  }

  /** With several architectures in several files, which is analysed last is the build tool's choice. */
  const hasOneDefault = (entity: Node) => entity.secondaries.length === 1 || entity.layout !== 'split';

  function instance(user: Node, { id, binding, choice }: Secondary['children'][number]) {
    const child = model[id];
    const entity = `entity ${nameIn(user, child)}`;
    const named = `${entity}(${architecture(child, choice)})`;
    const configuration = live('configuration').find((node) => node.id < user.id && subject(node) === child);
    const component = `component n${id} is port (o : out integer); end component;`;
    if (binding === 'default' && hasOneDefault(child)) return { unit: entity };
    if (binding === 'configuration' && configuration) return { unit: `configuration ${nameIn(user, configuration)}` };
    if (binding === 'specification')
      return { unit: `n${id}`, declaration: `${component} for u${id} : n${id} use ${named};` };
    if (binding === 'component' && hasOneDefault(child) && child.library === user.library) {
      return { unit: `n${id}`, declaration: component, configurable: true };
    }
    return { unit: named };
  }

  function architectureText(node: Node, body: Secondary, index: number) {
    const parts = children(body).map((child) => ({ id: child.id, ...instance(node, child) }));
    return `${header(node, body, body.uses)}architecture a${index} of n${node.id} is
${parts.map(({ id, declaration = '' }) => `  signal s${id} : integer := 0; ${declaration}\n`).join('')}begin
${parts.map(({ id, unit }) => `  u${id} : ${unit} port map (o => s${id});\n`).join('')}  process
    variable sum : integer;
  begin
    wait for ${node.id} ns;
    sum := ${body.salt} + base + extra${values(node, body.uses)}${parts.map(({ id }) => ` + 3 * s${id}`).join('')};
    report "n${node.id}(a${index}) " & integer'image(sum);
    o <= sum mod 9973;
    wait;
  end process;
end;\n`;
  }

  function units(node: Node): string[] {
    const { id, salt, size, uses } = node;
    const [body] = node.secondaries;
    const head = header(node, node);
    switch (node.kind) {
      case 'package':
        return [
          `${head}package n${id} is
  constant c${id} : integer := ${salt}${constants(node, uses)};
  constant deferred : integer;
  subtype word is bit_vector(${size} downto 0);
  type pair is record ${range(size)
    .map((field) => `pad${field} : integer; `)
    .join('')}v : integer; end record;
  constant initial : pair := (v => c${id} * 2, others => 1);
  function f(p : pair) return integer;
end;\n`,
          `${header(node, body)}package body n${id} is
  constant deferred : integer := ${body.salt};
  function f(p : pair) return integer is
  begin
    report "n${id}.f";
    return (p.v * ${body.salt}${values(node, body.uses)}) mod 9973;
  end;
end;\n`,
        ];
      case 'generic':
        return [
          `${head}package n${id} is
  generic (${hasTypeGeneric(node) ? 'type t; ' : ''}k : integer);
${range(size)
  .map((index) => `  constant m${index} : integer := k + ${salt + index}${constants(node, uses)};\n`)
  .join('')}  function g(x : integer) return integer;
end;\n`,
          `${header(node, body)}package body n${id} is
  function g(x : integer) return integer is
  begin
    return (x * ${body.salt} + m${size - 1}${values(node, body.uses)}) mod 9973;
  end;
end;\n`,
        ];
      case 'instance':
        return [
          `${head}package n${id} is new ${nameIn(node, subject(node))} generic map (${hasTypeGeneric(subject(node)) ? 't => bit, ' : ''}k => ${salt}${constants(node, uses)});\n`,
        ];
      case 'context': {
        const clauses = packages(uses).map(
          (used) => `  library ${used.library}; use ${used.library}.n${used.id}.c${used.id};\n`,
        );
        return [`${'-- a remark\n'.repeat(node.comments)}context n${id} is\n${clauses.join('')}end;\n`];
      }
      case 'entity':
        return [
          `${head}entity n${id} is
  generic (base : integer := ${salt}${constants(node, uses)});
  port (${range(size - 1)
    .map((port) => `spare${port} : in integer := 5; `)
    .join('')}extra : in integer := ${size}; o : out integer := 0);
end;\n`,
          ...node.secondaries.map((body, index) => architectureText(node, body, index)),
        ];
      case 'configuration': {
        const entity = subject(node);
        const items = children(entity.secondaries[salt % entity.secondaries.length])
          .filter((child) => instance(entity, child).configurable)
          .map(
            ({ id }) =>
              `    for u${id} : n${id} use entity work.n${id}(${architecture(model[id], size)}) generic map (base => ${salt}); end for;\n`,
          );
        return [
          `${head}configuration n${id} of n${entity.id} is\n  for ${architecture(entity, salt)}\n${items.join('')}  end for;\nend;\n`,
        ];
      }
    }
  }

  const files: SourceFile[] = [];
  for (const node of model.filter(exists)) {
    const library = libraryOf(node);
    const texts = node.layout === 'split' ? units(node) : [units(node).join('')];
    const previous = files.at(-1);
    if (node.layout === 'joined' && previous?.library === library) previous.text += texts[0];
    else {
      // Base names repeat, and the order of the paths is not that of the analysis.
      const path = (part: number) => `${library}/d${node.folder}/x${(node.id * 7) % 13}/part${9 - part}.vhd`;
      files.push(...texts.map((text, part) => ({ library, path: path(part), text })));
    }
  }
  return files;
}
