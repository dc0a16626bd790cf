// Reads and writes places. Outside its array, a read gives zero and a write does nothing.
import { refuse, type Position } from '../refusal.js';
import { baseOf, countOf, int, type Type } from '../type/types.js';
import { either, type Flow } from './flow.js';
import type { Cell, Value } from './ir.js';
import { fullRange, union } from './ranges.js';
import {
  cellsOf,
  fieldOf,
  nullPointer,
  partOf,
  type Operand,
  type Place,
  type Pointer,
  type Storage,
} from './storage.js';
import { constant, convert, isInside, isValue, select, settled, unwidened } from './values.js';

type Leaf = Extract<Storage, { cell: Cell }>;

const zeros = { low: 0n, high: 0n };

export function asValue(operand: Operand): Value {
  if (operand.kind === 'place' || operand.kind === 'pointer') throw new Error('expected an integer');
  return operand;
}

export class Memory {
  /** The cells whose initial values are being worked out. */
  loading = new Set<Cell>();

  constructor(private readonly flow: Flow) {}

  read(place: Place): Operand {
    const { storage, type } = place;
    const leaf = storage !== 'nothing' && 'cell' in storage ? storage : undefined;
    if (type.kind === 'integer') return leaf ? convert(this.load(leaf.cell, place.index), type) : constant(0n, type);
    if (type.kind !== 'pointer') return place;
    if (!leaf) return nullPointer;
    const target = leaf.fixedTarget ?? this.flow.facts.targets.get(leaf.cell) ?? 'nothing';
    return { kind: 'pointer', target, index: this.load(leaf.cell, place.index) };
  }

  write(place: Place, operand: Operand, at: Position): void {
    if (place.storage === 'nothing') return;
    if (operand.kind === 'place') return this.copy(place, operand, at);
    if (!('cell' in place.storage)) throw new Error('a scalar is written to a struct');
    if (operand.kind === 'pointer') this.aim(place.storage, place.index, operand, at);
    this.store(place.storage.cell, place.index, operand.kind === 'pointer' ? operand.index : operand, at);
  }

  /** Makes a whole variable zero. */
  clear(storage: Storage, type: Type, at: Position): void {
    const base = baseOf(type);
    if ('fields' in storage) {
      const fields = base.kind === 'struct' ? (base.struct.fields ?? []) : [];
      return storage.fields.forEach((field, index) => this.clear(field, fields[index]?.type ?? int, at));
    }
    const { cell } = storage;
    if (base.kind === 'pointer') {
      if (this.loading.has(cell)) storage.fixedTarget = 'nothing';
      else this.flow.facts.targets.set(cell, 'nothing');
      for (let index = 0; index < cell.count; index++)
        this.store(cell, constant(BigInt(index), int), nullPointer.index, at);
    } else if (cell.count === 1) this.store(cell, constant(0n, int), constant(0n, cell.type), at);
    else if (!this.loading.has(cell)) {
      this.flow.add({ kind: 'clear', cell, at });
      this.flow.facts.ranges.set(cell, zeros);
    }
  }

  private load(cell: Cell, position: Value): Value {
    const { type } = cell;
    const index = unwidened(position);
    const inside = isInside(index, cell.count);
    if (inside === false) return constant(0n, type);
    if (cell.lifetime === 'constant' && cell.count === 1) {
      return select(inside, constant(cell.initial[0] ?? 0n, type, cell.name), constant(0n, type));
    }
    if (cell.lifetime === 'constant' && index.kind === 'constant') {
      const low = cell.initial[Number(index.low)] ?? 0n;
      return { kind: 'constant', type, low, high: low, entry: { cell, index: index.low } };
    }
    const known = cell.range ?? this.flow.facts.ranges.get(cell) ?? fullRange(type);
    const { low, high } = known;
    if (cell.count > 1) return settled({ kind: 'element', cell, index, type, low, high });
    const name = 'name' in known && typeof known.name === 'string' ? known.name : undefined;
    return select(
      inside,
      low === high ? constant(low, type, name) : { kind: 'read', cell, type, low, high },
      constant(0n, type),
    );
  }

  private store(cell: Cell, position: Value, given: Value, at: Position): void {
    const value = convert(given, cell.type);
    const index = unwidened(position);
    if (this.loading.has(cell)) {
      if (value.kind !== 'constant') refuseInitializer(at);
      cell.initial[Number(index.low)] = value.low;
      return;
    }
    if (cell.lifetime === 'constant')
      refuse(at, `this writes to ${cell.name}, which is const`, 'remove const, or use a copy');
    cell.isWritten = true;
    const guard = isInside(index, cell.count);
    if (guard === false) return;
    this.flow.add({ kind: 'store', cell, index: cell.count > 1 ? index : undefined, guard, value, at });
    const { ranges } = this.flow.facts;
    const before = ranges.get(cell);
    const after = cell.count > 1 ? undefined : guard === true ? value : before && union(before, value);
    const full = fullRange(cell.type);
    if (after && (after.low !== full.low || after.high !== full.high)) ranges.set(cell, after);
    else ranges.delete(cell);
  }

  /** Notes what a pointer now points into. The pointers of one array share a target. */
  private aim(leaf: Leaf, index: Value, { target }: Pointer, at: Position): void {
    const { cell, fixedTarget } = leaf;
    const { targets } = this.flow.facts;
    if (this.loading.has(cell)) leaf.fixedTarget = either(target, fixedTarget);
    else if (!fixedTarget)
      targets.set(cell, cell.count === 1 && isValue(index, 0n) ? target : either(target, targets.get(cell)));
    else if (either(target, fixedTarget) !== fixedTarget) {
      refuse(
        at,
        `${cell.name} outlives the call, so it must stay in one array`,
        'initialise it with that array, or keep an index',
      );
    }
  }

  private copy(to: Place, from: Place, at: Position): void {
    const { type } = to;
    if (type.kind === 'struct') {
      return type.struct.fields?.forEach((_, field) =>
        this.write(fieldOf(to, field), this.read(fieldOf(from, field)), at),
      );
    }
    const [cell, source] = [to, from].map((place) => this.entireCell(place));
    if (cell && source) {
      cell.isWritten = true;
      this.flow.add({ kind: 'copy', cell, from: source, at });
      this.flow.facts.ranges.delete(cell);
      return;
    }
    const length = type.kind === 'array' ? (type.length ?? 0) : 0;
    for (let index = 0; index < length; index++) this.write(partOf(to, index), this.read(partOf(from, index)), at);
  }

  /** The cell that an array of integers is all of, unless its elements are known one by one. */
  private entireCell({ storage, index, type }: Place): Cell | undefined {
    const [cell] =
      storage !== 'nothing' && baseOf(type).kind === 'integer' && isValue(index, 0n) ? cellsOf(storage) : [];
    if (!cell || cell.count === 1 || cell.count !== countOf(type) || cell.lifetime === 'constant') return undefined;
    return this.loading.has(cell) || this.flow.facts.ranges.has(cell) ? undefined : cell;
  }
}

export function refuseInitializer(at: Position): never {
  refuse(at, 'the initial value of a global or static variable must be a constant', 'assign it in a function');
}
