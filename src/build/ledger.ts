// Remembers what each product was made from. The code that decides that one is out of date also says why.
import path from 'node:path';
import { stamp } from '../support/files.js';
import { readState, writeState } from '../support/state-file.js';

/** Hashes of all that a product depends on. */
export interface Inputs {
  tool: string;
  flags: string;
  /** Its own source. */
  text: string;
  /** Its own source, with the interfaces that it uses. */
  uses: string;
}

interface Entry extends Inputs {
  stamps: string;
  notes: string;
}

const reasons: [keyof Inputs, string][] = [
  ['tool', 'the simulator or a precompiled library changed'],
  ['text', 'its text changed'],
  ['flags', 'its flags changed'],
  ['uses', 'the interface of a unit that it uses changed'],
];

function stampsOf(products: readonly string[]): string {
  return products.map((file) => stamp(file) ?? 'absent').join();
}

export class Ledger {
  readonly #file: string;
  readonly #entries: Map<string, Entry>;
  #changed = false;

  constructor(readonly folder: string) {
    this.#file = path.join(folder, 'ledger');
    this.#entries = new Map(readState<[string, Entry][]>(this.#file));
  }

  /** Undefined when `id` is up to date. */
  whyStale(id: string, inputs: Inputs, products: readonly string[]): string | undefined {
    const entry = this.#entries.get(id);
    if (!entry) return 'it has not been built yet';
    const reason = reasons.find(([input]) => entry[input] !== inputs[input])?.[1];
    return reason ?? (entry.stamps === stampsOf(products) ? undefined : 'what was built from it is missing or damaged');
  }

  notes(id: string): string {
    return this.#entries.get(id)?.notes ?? '';
  }

  record(id: string, inputs: Inputs, products: readonly string[], notes = ''): void {
    this.#entries.set(id, { ...inputs, stamps: stampsOf(products), notes });
    this.#changed = true;
  }

  save(): void {
    if (this.#changed) writeState(this.#file, [...this.#entries]);
    this.#changed = false;
  }
}
