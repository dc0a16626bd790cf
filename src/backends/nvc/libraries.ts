// NVC keeps its libraries itself, and refuses a unit once anything that it uses has been analysed again. This keeps
// track of what is in them, so that several tops can share them and an edit analyses only what follows it.
import { mkdirSync, readdirSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { stamp } from '../../base/files.js';
import { append } from '../../base/graph-algorithms.js';
import { hash } from '../../base/hash.js';
import { Ledger } from '../../base/ledger.js';
import type { Plan, Step } from '../common/backend.js';
import { libraryMarker } from './flags.js';

interface Analysed {
  /** A hash of its text, its flags and the tool. */
  inputs: string;
  /** Rises with each analysis. */
  turn: number;
  /** Of its primary units, and of those that its other units belong to. */
  names: string[];
}

/** The ledger's entry for the libraries. Its record is their `Contents`. */
const entry = 'libraries';

interface Contents {
  /** New at each fresh start, since an NVC may outlive the hdlx that was killed over it, and write to the old one. */
  folder: string;
  steps: [key: string, Analysed][];
}

const keyOf = ({ id, units }: Step) => `${id} ${units.map(({ kind, name, primary }) => [kind, name, primary]).join()}`;
const namesOf = ({ units }: Step) => units.map(({ name, primary }) => primary ?? name);

function filesIn(folder: string): string[] {
  const names = stamp(folder) ? readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort() : [];
  return names.map((name) => path.join(folder, name));
}

/** Whether a unit that the plan does not hold could still change what it means, as another architecture would. */
function isInTheWay(others: readonly Analysed[], { steps }: Plan): boolean {
  if (others.length === 0) return false;
  const units = steps.flatMap((step) => step.units);
  const references = units.flatMap((unit) => unit.references);
  if (references.some(({ kind, path: parts }) => kind === 'use' && parts[1] === 'all')) return true;
  const targets = units.flatMap(({ instances = [] }) => instances.map((instance) => instance.path.at(-1)));
  const named = new Set([...steps.flatMap(namesOf), ...targets, ...references.map(({ path: parts }) => parts[1])]);
  return others.some(({ names }) => names.some((name) => named.has(name)));
}

export class Libraries {
  /** Holds a folder for each library. */
  readonly folder: string;
  readonly #ledger: Ledger;
  readonly #steps: Map<string, Analysed>;
  #turn = 0;

  /** Units cannot be taken out of a library, so libraries that hold a harmful one are given up. */
  constructor(
    private readonly home: string,
    private readonly plan: Plan,
    private readonly inputsOf: (step: Step) => string,
  ) {
    this.#ledger = Ledger.open(home);
    const last = this.#ledger.recordOf<Contents>(entry) || undefined;
    const planned = new Set(plan.steps.map(keyOf));
    const others = last?.steps.flatMap(([key, analysed]) => (planned.has(key) ? [] : analysed)) ?? [];
    const kept =
      last && !this.#ledger.whyStale(entry, {}, filesIn(path.join(home, last.folder))) && !isInTheWay(others, plan);
    this.folder = path.join(home, kept ? last.folder : `libraries-${hash(`${process.pid} ${Date.now()}`).slice(0, 6)}`);
    this.#steps = new Map(kept ? last.steps : []);
    for (const { turn } of this.#steps.values()) this.#turn = Math.max(this.#turn, turn);
  }

  /** `stale` with the steps that the libraries lack or hold in another form, and all that come after any of them. */
  obsolete(stale: readonly Step[], order: ReadonlyMap<Step, readonly Step[]>): Step[] {
    const obsolete = new Set(stale);
    const turnOf = (step: Step) => this.#steps.get(keyOf(step))?.turn ?? Infinity;
    for (const [step, before] of [...order].filter(([{ broken }]) => !broken)) {
      const isHeld = this.#steps.get(keyOf(step))?.inputs === this.inputsOf(step);
      const follows = before.some((earlier) => obsolete.has(earlier) || turnOf(earlier) > turnOf(step));
      if (!isHeld || follows) obsolete.add(step);
    }
    return [...obsolete];
  }

  /** Until `close`, the libraries count as damaged. A `library` clause needs its library to exist, even an empty one. */
  open(): void {
    this.#ledger.remove(entry);
    this.#ledger.save();
    for (const library of new Set([...this.plan.libraries, ...this.plan.steps.map((step) => step.library)])) {
      const marker = path.join(this.folder, library, libraryMarker);
      mkdirSync(path.dirname(marker), { recursive: true });
      if (!stamp(marker)) writeFileSync(marker, '');
    }
    for (const name of readdirSync(this.home)) {
      const isOld = name.startsWith('libraries-') && name !== path.basename(this.folder);
      if (isOld) rmSync(path.join(this.home, name), { recursive: true, force: true });
    }
  }

  add(step: Step): void {
    this.#steps.set(keyOf(step), { inputs: this.inputsOf(step), turn: ++this.#turn, names: namesOf(step) });
  }

  close(): void {
    this.#orderArchitectures();
    const contents: Contents = { folder: path.basename(this.folder), steps: [...this.#steps] };
    this.#ledger.add(entry, {}, filesIn(this.folder), contents);
    this.#ledger.save();
  }

  /** NVC's default architecture is the one with the newest file. That must follow from the plan, and not from the edits. */
  #orderArchitectures(): void {
    const byEntity = new Map<string, string[]>();
    for (const { library, units } of this.plan.steps) {
      for (const { name, primary } of units.filter(({ kind }) => kind === 'architecture')) {
        const file = path.join(this.folder, library, unitFile(`${library}.${primary}-${name}`));
        append(byEntity, `${library}.${primary}`, file);
      }
    }
    for (const files of [...byEntity.values()].filter(({ length }) => length > 1)) {
      const first = Date.now() / 1000 - 2 * files.length;
      files.filter(stamp).forEach((file, index) => utimesSync(file, first, first + 2 * index));
    }
  }
}

/** In capitals, with an extended identifier in hexadecimal. */
function unitFile(name: string): string {
  const parts = name.split('\\');
  return parts.map((part, at) => (at % 2 ? Buffer.from(part, 'latin1').toString('hex') : part.toUpperCase())).join('+');
}
