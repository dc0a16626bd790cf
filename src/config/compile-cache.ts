// Keeps compiled config modules, because loading the compiler would double the time of a small build. They are read
// before the build folder is known or locked, and so have a ledger to themselves.
import { ensureBuildDir } from '../base/build-dir.js';
import { hash } from '../base/hash.js';
import { Ledger } from '../base/ledger.js';
import type { Compiled } from './compile.js';

export class CompileCache {
  readonly #ledger: Ledger;

  /** `buildDir` is the build folder as far as it is known before the config has run. */
  constructor(private readonly buildDir: string) {
    this.#ledger = Ledger.open(buildDir, 'config');
  }

  async compile(text: string, file: string): Promise<Compiled> {
    const inputs = { text: hash(text) };
    const known = this.#ledger.recall<Compiled>(file, inputs);
    if (known) return known;
    const compiled = await (await import('./compile.js')).compile(text, file);
    this.#ledger.add(file, inputs, [], compiled);
    return compiled;
  }

  /** A config that names another build folder is compiled each time, since that folder cannot be found without it. */
  save(actualBuildDir: string): void {
    if (!this.#ledger.hasChanged || actualBuildDir !== this.buildDir) return;
    try {
      ensureBuildDir(this.buildDir);
      this.#ledger.save();
    } catch {
      // A read-only project only costs the time to compile again.
    }
  }
}
