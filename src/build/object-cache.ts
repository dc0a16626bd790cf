// Keeps compiled steps in the user's cache, by everything that went into them.
import { Cache } from '../base/cache.js';
import type { Diagnostic } from '../base/diagnostic.js';
import { readIfPresent, writeWhole } from '../base/files.js';
import { hash } from '../base/hash.js';
import { buildId } from '../base/version.js';
import type { Inputs } from '../base/ledger.js';

export interface Compiled {
  record: string;
  warnings: Diagnostic[];
}

function keyOf(inputs: Inputs): string {
  return hash(`object ${buildId} ${inputs.tool} ${inputs.flags} ${inputs.uses}`);
}

export class ObjectCache {
  readonly #cache: Cache;
  readonly #waiting: { inputs: Inputs; objectFile: string | undefined; compiled: Compiled }[] = [];

  constructor(folder: string) {
    this.#cache = new Cache(folder);
  }

  /** Puts the object, if the step has one, in place. */
  restore(inputs: Inputs, objectFile: string | undefined): Compiled | undefined {
    const entry = this.#cache.get(keyOf(inputs));
    if (!entry) return undefined;
    const objectStart = entry.indexOf('\n') + 1;
    if (objectFile) writeWhole(objectFile, entry.subarray(objectStart));
    return JSON.parse(entry.toString('utf8', 0, objectStart)) as Compiled;
  }

  /** Writing waits until the next tool has started, when hdlx has nothing else to do. */
  store(inputs: Inputs, objectFile: string | undefined, compiled: Compiled): void {
    if (this.#waiting.length === 0) setImmediate(() => this.#write());
    this.#waiting.push({ inputs, objectFile, compiled });
  }

  #write(): void {
    for (const { inputs, objectFile, compiled } of this.#waiting.splice(0)) {
      const object = objectFile ? readIfPresent(objectFile) : Buffer.alloc(0);
      if (object) this.#cache.put(keyOf(inputs), Buffer.concat([Buffer.from(`${JSON.stringify(compiled)}\n`), object]));
    }
  }

  /** Call before any object can change again. */
  finish(): void {
    this.#write();
    this.#cache.trim();
  }
}
