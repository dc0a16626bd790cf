// Types with no variables left, as evaluation knows them, and the hardware type that each one has.
import { CompileError, count, known, limits, type At } from '../errors.js';
import { bit, indexWire, numberWire, type Wire } from '../netlist/net.js';
import { showType } from '../types/show.js';
import { heads, isTuple, prune, type Constructor, type Head, type Type, type Variable } from '../types/types.js';

/** Equal types are one object. Each is a `Type` too. */
export type Ground = { id: number; parts: number } & (
  { kind: 'applied'; head: Head; args: Ground[] } | { kind: 'size'; value: number; head?: undefined; args: [] }
);

export type TypeEnvironment = ReadonlyMap<Variable, Ground>;

/** Its values are bare tags. */
export const isEnumeration = ({ constructors }: Head): boolean =>
  constructors.length > 1 && constructors.every(({ fields }) => fields.length === 0);

export const argument = (type: Ground, position: number): Ground => known(type.args[position]);

/** The arguments of a function type, up to `most`, and what is left. */
export function signatureOf(type: Ground, most = Infinity): { args: Ground[]; result: Ground } {
  const args: Ground[] = [];
  let result = type;
  for (; result.head === heads['->'] && args.length < most; result = argument(result, 1))
    args.push(argument(result, 0));
  return { args, result };
}

/** The fields of every constructor follow the tag, if there is one. */
export function fieldOffset({ owner, index }: Constructor): number {
  const before = owner.constructors.slice(0, index).reduce((sum, { fields }) => sum + fields.length, 0);
  return before + (owner.constructors.length > 1 ? 1 : 0);
}

function label(type: Ground): string {
  if (type.kind === 'size') return String(type.value);
  return [isTuple(type.head) ? 'Tuple' : type.head.name, ...type.args.map(label)].join('_').slice(0, 60);
}

export class Grounds {
  private readonly all = new Map<string, Ground>();
  private readonly wires = new Map<Ground, Wire | { obstacle: Ground }>();
  private readonly tags = new Map<Head, Wire>();
  private readonly open: Ground[] = [];

  constructor(private readonly place: () => At | undefined) {}

  /** A variable that nothing decided is an Integer, as in Haskell. */
  of(given: Type, environment: TypeEnvironment = new Map()): Ground {
    const type = prune(given);
    if (type.kind === 'variable') return environment.get(type) ?? this.applied(heads.Integer, []);
    if (type.kind === 'size') return this.size(type.value);
    const args = type.args.map((arg) => this.of(arg, environment));
    if (!type.head.compute) return this.applied(type.head, args);
    const [a = NaN, b = 0] = args.map((arg) => (arg.kind === 'size' ? arg.value : NaN));
    return this.size(type.head.compute(a, b));
  }

  applied(head: Head, args: Ground[]): Ground {
    const key = `${head.id} ${args.map((arg) => arg.id).join()}`;
    return (
      this.all.get(key) ??
      this.add(key, { kind: 'applied', head, args, id: 0, parts: args.reduce((sum, arg) => sum + arg.parts, 1) })
    );
  }

  /** The size that a number or vector has, or that a type is. */
  sizeOf(type: Ground): number {
    const size = type.head?.sized ? argument(type, 0) : type;
    const value = size.kind === 'size' ? size.value : NaN;
    const isWidth = type.head === heads.Signed || type.head === heads.Unsigned;
    const least = isWidth || type.head === heads.Index ? 1 : 0;
    const most = isWidth ? limits.width : type.head === heads.Vector ? limits.length : Number.MAX_SAFE_INTEGER;
    if (value >= least && value <= most && Number.isInteger(value)) return value;
    if (Number.isNaN(value))
      throw new CompileError(this.place(), 'nothing tells a size here', {
        hint: 'add a signature, or give a type with `::`',
      });
    throw new CompileError(this.place(), `the size of ${showType(type)} must be from ${least} to ${count(most)}`);
  }

  fieldTypes(type: Ground, { owner, fields }: Constructor): Ground[] {
    const environment = new Map(owner.parameters.map((one, position) => [one, argument(type, position)]));
    return fields.map((field) => this.of(field.type, environment));
  }

  /** The type of the net that tells the constructors apart. */
  tagWire(head: Head): Wire {
    if (head === heads.Bit || head === heads.Bool) return bit;
    let wire = this.tags.get(head);
    if (!wire) {
      const name = isTuple(head) ? 'Unit' : isEnumeration(head) ? head.name : `${head.name}_tag`;
      const literals = head.constructors.map((constructor) => (isTuple(head) ? 'unit' : constructor.name));
      this.tags.set(head, (wire = { kind: 'enumeration', name, literals }));
    }
    return wire;
  }

  /** Undefined for a type that exists only when compiling. */
  wire(type: Ground): Wire | undefined {
    const found = this.layout(type);
    return 'obstacle' in found ? undefined : found;
  }

  /** `role` is what has the type, such as `the state`. */
  requireWire(type: Ground, role: string): Wire {
    const found = this.layout(type);
    if (!('obstacle' in found)) return found;
    const { head } = found.obstacle;
    const shown = showType(found.obstacle);
    let [problem, hint] = [`a recursive type, ${shown}`, 'hardware has a fixed size: use a Vector'];
    if (head === heads['->'] || head === heads.Comp)
      [problem, hint] = [
        `a function, ${shown}`,
        'wires carry only data: pass a value that chooses the function with `case`',
      ];
    else if (head === heads.Int || head === heads.Integer || !head)
      [problem, hint] = [
        `an ${shown}, which is for values known when compiling`,
        'give it a type with a size, such as Signed D32',
      ];
    else if (head === heads['[]']) problem = `a list, ${shown}`;
    throw new CompileError(this.place(), `${role} cannot hold ${problem}`, { hint });
  }

  private size(value: number): Ground {
    return this.all.get(`${value}`) ?? this.add(`${value}`, { kind: 'size', value, args: [], id: 0, parts: 1 });
  }

  private add(key: string, type: Ground): Ground {
    if (type.parts > limits.typeParts)
      throw new CompileError(this.place(), `a type here has more than ${count(limits.typeParts)} parts`);
    type.id = this.all.set(key, type).size;
    return type;
  }

  private layout(type: Ground): Wire | { obstacle: Ground } {
    let found = this.wires.get(type);
    if (found) return found;
    if (this.open.includes(type) || this.open.length > limits.nesting) return { obstacle: type };
    this.open.push(type);
    try {
      this.wires.set(type, (found = this.build(type)));
    } finally {
      this.open.pop();
    }
    return found;
  }

  private build(type: Ground): Wire | { obstacle: Ground } {
    const { head } = type;
    if (head === heads.Signed || head === heads.Unsigned) return numberWire(head === heads.Signed, this.sizeOf(type));
    if (head === heads.Index) return indexWire(this.sizeOf(type));
    if (head === heads.State) return this.layout(argument(type, 0));
    if (head === heads.Vector) {
      const element = this.layout(argument(type, 1));
      return 'obstacle' in element ? element : { kind: 'array', name: label(type), length: this.sizeOf(type), element };
    }
    if (!head || head.constructors.length === 0 || head === heads.Comp || head === heads['[]'])
      return { obstacle: type };
    if (head.constructors.every(({ fields }) => fields.length === 0)) return this.tagWire(head);

    const isSum = head.constructors.length > 1;
    const fields = isSum ? [{ name: 'tag', wire: this.tagWire(head) }] : [];
    for (const constructor of head.constructors) {
      for (const [position, fieldType] of this.fieldTypes(type, constructor).entries()) {
        const wire = this.layout(fieldType);
        if ('obstacle' in wire) return wire;
        const own = constructor.fields[position]?.name ?? `${isSum ? '' : 'field_'}${position + 1}`;
        fields.push({ name: isSum ? `${constructor.name}_${own}` : own, wire });
      }
    }
    return { kind: 'record', name: label(type), fields };
  }
}
