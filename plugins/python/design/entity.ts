// An `@Entity` class: its generics and ports.
import * as vhdl from 'hdlx/emit';
import type { Frame } from '../model/frame.js';
import { Stage, type Declared, type EntityClass, type Wire } from '../model/things.js';
import { anyInteger, fullInteger } from '../model/types.js';
import { checkUnused, declaredType, initialValue } from '../statements/declarations.js';
import { Attributes } from './classes.js';
import type { Job } from './job.js';
import type { Formal, Signature } from './signatures.js';
import { supportFor } from './support.js';
import { Unit } from './unit.js';

export interface Entity {
  signature: Signature;
  /** The entity, after the package that its ports need, if they need one. */
  units: vhdl.Unit[];
  /** Sees the generics and the ports. An architecture goes on in it. */
  frame: Frame;
  outputs: { wire: Wire; port: vhdl.Port }[];
}

const modes = { Input: 'in', Output: 'out', Inout: 'inout' } as const;
const roles = { in: 'input', out: 'output', inout: 'inout' } as const;

export function checkEntity(job: Job, source: EntityClass): Entity {
  const { node, module } = source;
  const unit = new Unit(job);
  const frame = unit.frame(module.names.child());
  const attributes = new Attributes(frame, node, ['name', 'generics', 'inputs', 'outputs', 'inouts', 'is_component']);
  const name = attributes.name();
  const vhdlName = job.modules.isComponent(source) ? job.componentName(name) : vhdl.legalName(name);
  const packageName = `${vhdlName}_py_ports`;
  const signature: Signature = { name, vhdlName, library: module.library, generics: [], ports: [] };
  const [generics, ports, outputs]: [vhdl.Item[], vhdl.Port[], Entity['outputs']] = [[], [], []];

  function generic(declared: Declared, wish: string): void {
    const { at } = declared;
    checkUnused(frame, wish, at);
    const type = declaredType(declared);
    const value = declared.value && initialValue(frame, declared, wish, type);
    const item = { name: unit.scope.name(wish), type: unit.subtype(type, at), value, at: unit.origin(at) };
    const usual = value === undefined ? undefined : unit.usual(value);
    const wire = unit.wire({ role: 'generic', at, name: wish, vhdlName: item.name, type, stage: Stage.generic, usual });
    frame.names.set(wish, type === fullInteger ? { ...wire, type: anyInteger } : wire);
    generics.push(item);
    signature.generics.push(formal(wire.part.wire, 'generic', value));
  }

  function formal(
    { name: spelling, vhdlName: own, type, mark }: Wire,
    mode: Formal['mode'],
    value: vhdl.Expression | undefined,
  ): Formal {
    const reachable = type.kind === 'array' ? `work.${packageName}.${mark}` : mark;
    return { name: spelling, vhdlName: own, mode, type, mark: reachable, value, hasDefault: value !== undefined };
  }

  attributes.each('generics', ['Generic'], generic);
  attributes.bindOthers(['Generic'], generic);
  const listed: [Declared, string][] = [];
  const list = (declared: Declared, wish: string) => void listed.push([declared, wish]);
  attributes.each('inputs', ['Input', 'Inout'], list);
  attributes.each('outputs', ['Output', 'Inout'], list);
  attributes.each('inouts', ['Inout'], list);
  // A port whose name is legal keeps it, whatever the others must be changed to.
  const kept = listed.map(([, wish]) => (unit.scope.isFree(wish) ? unit.scope.name(wish) : undefined));
  const names = listed.map(([, wish], index) => kept[index] ?? unit.scope.name(wish));

  listed.forEach(([declared, wish], index) =>
    job.problems.attempt(() => {
      const { at, role } = declared;
      checkUnused(frame, wish, at);
      frame.names.set(wish, { kind: 'broken' });
      const mode = role === 'Input' || role === 'Output' ? modes[role] : modes.Inout;
      const type = declaredType(declared);
      const value = mode === 'out' || declared.value ? initialValue(frame, declared, wish, type) : undefined;
      const port = { name: names[index] ?? wish, mode, type: unit.subtype(type, at), value, at: unit.origin(at) };
      const code = mode === 'out' ? vhdl.call(port.name) : undefined;
      const read = unit.wire({
        role: roles[mode],
        at,
        name: wish,
        vhdlName: port.name,
        type,
        stage: Stage.running,
        code,
      });
      frame.names.set(wish, read);
      ports.push(port);
      signature.ports.push(formal(read.part.wire, mode, value));
      if (mode === 'out') outputs.push({ wire: read.part.wire, port });
    }),
  );

  unit.isInterface = false;
  unit.scope.reserve(vhdlName);
  const at = unit.origin(node.at);
  const own = unit.declarations.splice(0);
  const declarations = [...supportFor(own, generics, ports), ...own];
  const units: vhdl.Unit[] =
    declarations.length > 0 ? [{ kind: 'package', name: packageName, declarations, uses: [...unit.uses], at }] : [];
  const uses = [...unit.uses, ...units.map(() => `work.${packageName}`)];
  units.push({ kind: 'entity', name: vhdlName, generics, ports, uses, at, comment: job.heading(source) });
  unit.uses.clear();
  return { signature, units, frame, outputs };
}
