// Remembers which steps the simulator has refused as strict VHDL-2008. Each entry is a fact about one exact step, so a
// build that knows it chooses just as a clean one would, without failing first.
import type { Step } from '../backends/common/backend.js';
import type { Diagnostic } from '../base/diagnostic.js';
import type { Guess } from '../base/events.js';
import { Ledger } from '../base/ledger.js';

export interface Refusal {
  /** The error that relaxed rules may cure. */
  relaxed?: Diagnostic;
  older?: {
    /** The error that VHDL-93 may cure, and all that was said with it. */
    error: Diagnostic;
    diagnostics: Diagnostic[];
    /** The error can hardly mean anything else. */
    isSure: boolean;
    /** It has been built as VHDL-93. */
    isProven?: boolean;
  };
}

const entryOf = (step: Step) => `refusal ${step.id}`;

export class Refusals {
  readonly #ledger: Ledger;

  /** `conditions` is a hash of the simulator and its flags. Without it, what any simulator has said counts. */
  constructor(
    buildDir: string,
    private readonly conditions?: string,
  ) {
    this.#ledger = Ledger.open(buildDir);
  }

  of(step: Step): Refusal | undefined {
    return this.#ledger.recall<Refusal>(entryOf(step), { tool: this.conditions, uses: step.fingerprint });
  }

  add(step: Step, news: Refusal): void {
    const inputs = { tool: this.conditions, uses: step.fingerprint };
    this.#ledger.add(entryOf(step), inputs, [], { ...this.of(step), ...news });
  }

  save(): void {
    this.#ledger.save();
  }
}

export function standardGuess(step: Step, { relaxed, older }: Refusal): Guess | undefined {
  const error = older?.error ?? relaxed;
  if (!error) return undefined;
  const file = step.file.origin?.source ?? step.file.path;
  const choice = older ? 'and what uses it are built as VHDL-93 (93c)' : 'is built under relaxed rules';
  const message = `${file} ${choice}: VHDL-2008 refuses line ${error.line} (${error.message})`;
  return { kind: 'standard', subject: file, message, file, line: error.line };
}
