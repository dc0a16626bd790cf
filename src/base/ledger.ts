// Remembers what each product was made from. The code that decides that one is out of date also says why.
import path from 'node:path';
import { stamp } from './files.js';
import { readState, writeState } from './state-file.js';

/** Hashes of all that a product depends on. */
export interface Inputs {
  tool: string;
  flags: string;
  /** Its own source. */
  text: string;
  /** Its own source, with the interfaces that it uses. */
  uses: string;
}

interface Entry extends Partial<Inputs> {
  stamps: string;
  record: unknown;
}

export const usesChanged = 'the interface of a unit that it uses changed';

const reasons: [keyof Inputs, string][] = [
  ['tool', 'the simulator or a precompiled library changed'],
  ['text', 'its text changed'],
  ['flags', 'its flags changed'],
  ['uses', usesChanged],
];

/** A watch opens the same few ledgers in every round. */
const mostKeptOpen = 4;

function stampsOf(products: readonly string[]): string {
  return products.map((file) => stamp(file) ?? 'absent').join();
}

function readEntries(file: string): Map<string, Entry> {
  return new Map(readState<[string, Entry][]>(file));
}

export class Ledger {
  /** The most recently used comes last. */
  static #open: Ledger[] = [];
  #entries: Map<string, Entry>;
  #stamp: string | undefined;
  /** Undefined for an entry that was removed. */
  readonly #unsaved = new Map<string, Entry | undefined>();

  private constructor(readonly file: string) {
    this.#stamp = stamp(file);
    this.#entries = readEntries(file);
  }

  static open(folder: string, name = 'ledger'): Ledger {
    const file = path.join(folder, name);
    const kept = Ledger.#open.find((other) => other.file === file && other.#stamp === stamp(file));
    const ledger = kept ?? new Ledger(file);
    Ledger.#open = [...Ledger.#open.filter((other) => other.file !== file), ledger].slice(-mostKeptOpen);
    return ledger;
  }

  /** Undefined when `id` is up to date. Only the inputs that are given count. */
  whyStale(id: string, inputs: Partial<Inputs>, products: readonly string[] = []): string | undefined {
    const entry = this.#entries.get(id);
    if (!entry) return 'it has not been built yet';
    const reason = reasons.find(([input]) => inputs[input] !== undefined && entry[input] !== inputs[input])?.[1];
    return reason ?? (entry.stamps === stampsOf(products) ? undefined : 'what was built from it is missing or damaged');
  }

  /** What was kept with the entry, whether it is up to date or not. Empty when there is no entry. */
  recordOf<Kept = string>(id: string): Kept | '' {
    return (this.#entries.get(id)?.record ?? '') as Kept | '';
  }

  /** The record of an entry that has no products, while its inputs are the same. */
  recall<Kept = string>(id: string, inputs: Partial<Inputs>): Kept | undefined {
    return this.whyStale(id, inputs) ? undefined : (this.recordOf(id) as Kept);
  }

  add(id: string, inputs: Partial<Inputs>, products: readonly string[], record: unknown = ''): void {
    const entry = { ...inputs, stamps: stampsOf(products), record };
    this.#entries.set(id, entry);
    this.#unsaved.set(id, entry);
  }

  remove(id: string): void {
    if (this.#entries.delete(id)) this.#unsaved.set(id, undefined);
  }

  get hasChanged(): boolean {
    return this.#unsaved.size > 0;
  }

  /** Keeps the entries that another hdlx has saved meanwhile. */
  save(): void {
    if (!this.hasChanged) return;
    if (this.#stamp !== stamp(this.file)) {
      this.#entries = readEntries(this.file);
      for (const [id, entry] of this.#unsaved) {
        if (entry) this.#entries.set(id, entry);
        else this.#entries.delete(id);
      }
    }
    writeState(this.file, [...this.#entries]);
    this.#stamp = stamp(this.file);
    this.#unsaved.clear();
  }
}
