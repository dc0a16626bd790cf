// Gives a simulator a file to read for each step: the source itself where it can, else a copy with the same lines.
import path from 'node:path';
import type { Settings } from '../../config/settings.js';
import type { Place } from '../../base/diagnostic.js';
import { originalPlace } from '../../model/plugin/origin.js';
import { projectPath, readIfPresent, stamp, writeIfChanged } from '../../base/files.js';
import { hash } from '../../base/hash.js';
import { StartOver, type Step } from './backend.js';
import { hidePsl, pslCommentsOf } from './psl-comments.js';

/** Cannot be taken for an option, and survives indexes, response files and messages. */
export const plainPath = /^[\w.][\w./+-]*$/;

/** A file name for any name, which no other name has. */
export function folderName(name: string): string {
  return `${name.replace(/[^\w.]/g, '_').slice(0, 80)}-${hash(name).slice(0, 6)}`;
}

/** Blanks all but `units`, and keeps every line and column. */
export function keepUnits(content: Buffer, { units }: Pick<Step, 'units'>): Buffer {
  const part = Buffer.from(content.map((byte) => (byte === 10 || byte === 13 || byte === 9 ? byte : 32)));
  for (const { start, end } of units) content.copy(part, start, start, end);
  return part;
}

export class Staging {
  /** How tools, which run in the project root, name the build folder. */
  readonly buildPrefix: string;
  readonly #names = new Map<Step, string>();
  readonly #steps = new Map<string, Step>();
  readonly #checksums = new Map<string, string>();

  constructor(
    private readonly settings: Settings,
    steps: readonly Step[],
    private readonly dryRun: boolean,
    /** The names that the simulator takes. */
    ending = /$/,
    /** Changes every file, and keeps its lines. */
    private readonly edit?: (content: Buffer, step: Step) => Buffer,
  ) {
    const relative = projectPath(settings.root, settings.buildDir);
    this.buildPrefix = `${plainPath.test(relative) && !relative.startsWith('..') ? relative : settings.buildDir}/`;
    for (const step of steps) {
      const { readPath } = step.file;
      const inPlace =
        !this.#isEdited(step) && plainPath.test(readPath) && !readPath.startsWith('./') && ending.test(readPath);
      const name = inPlace ? readPath : this.uniqueName(step);
      this.#names.set(step, name);
      this.#steps.set(name, step);
    }
  }

  #isPart(step: Step): boolean {
    return step.units.length < step.file.scan.units.length;
  }

  #isEdited(step: Step): boolean {
    return this.edit !== undefined || this.#isPart(step) || pslCommentsOf(this.settings, step).toHide.length > 0;
  }

  /** The name of the step's copy, whose base name no other step has. */
  uniqueName(step: Step): string {
    const base = path.parse(step.file.path).name.replace(/\W/g, '_').slice(0, 80);
    return `${this.buildPrefix}staged/${base}_${hash(step.id).slice(0, 10)}.vhd`;
  }

  /** For tools that name an object after its source: each later step with a base name goes by a copy. */
  separateBaseNames(): void {
    const taken = new Set<string>();
    for (const [step, name] of this.#names) {
      const base = path.parse(name).name.toLowerCase();
      if (taken.has(base)) {
        this.#names.set(step, this.uniqueName(step));
        this.#steps.set(this.uniqueName(step), step);
      }
      taken.add(base);
    }
  }

  /** A path under the build folder as tools are given it. */
  toolPath(file: string): string {
    return this.buildPrefix + projectPath(this.settings.buildDir, file);
  }

  nameOf(step: Step): string {
    return this.#names.get(step) ?? step.file.readPath;
  }

  /** The copies that `steps` go by. */
  copies(steps: readonly Step[]): string[] {
    const copied = steps.filter((step) => this.nameOf(step) !== step.file.readPath);
    return copied.map((step) => path.resolve(this.settings.root, this.nameOf(step)));
  }

  stepAt(name: string): Step | undefined {
    return this.#steps.get(name) ?? this.#steps.get(name.replaceAll('\\', '/').replace(/^\.\//, ''));
  }

  /** What the simulator reads. Every offset is as in the step's file. */
  contentOf(step: Step): Buffer {
    const source = readIfPresent(path.resolve(this.settings.root, step.file.readPath));
    if (!source || hash(source) !== step.file.hash) throw new StartOver();
    const content = hidePsl(source, pslCommentsOf(this.settings, step));
    const own = this.#isPart(step) ? keepUnits(content, step) : content;
    return this.edit?.(own, step) ?? own;
  }

  /** Takes `name`, in messages, for one more copy of the step's file. */
  addCopy(name: string, step: Step): void {
    this.#steps.set(name, step);
  }

  /** Puts the step's file in place, and gives its name. With `unique`, no other step's has the same base name. */
  stage(step: Step, unique = false): string {
    const name = unique ? this.uniqueName(step) : this.nameOf(step);
    if (name === step.file.readPath || this.#checksums.has(name) || this.dryRun) return name;
    const content = this.contentOf(step);
    writeIfChanged(path.resolve(this.settings.root, name), content);
    this.#checksums.set(name, hash(content));
    this.#steps.set(name, step);
    return name;
  }

  /** The SHA-1 of what the simulator must have read. */
  checksum(step: Step): string {
    return this.#checksums.get(this.nameOf(step)) ?? step.file.hash;
  }

  /** Where a place that a tool names is in the user's files. */
  userPlace(name: string, line: number, column?: number): Place {
    const step = this.stepAt(name);
    if (step) return originalPlace(step.file, line, column);
    const relative = projectPath(this.settings.root, name);
    const absolute = path.resolve(this.settings.root, name);
    // GHDL names the sources of its own libraries from the folder that it was built in.
    return { file: relative.startsWith('../') ? (stamp(absolute) ? absolute : name) : relative, line, column };
  }

  /** Rewrites each `file:line:column` in a tool's text that names a copy or generated code. */
  userText(text: string): string {
    if (!text.includes(this.buildPrefix)) return text;
    const [first = '', ...pieces] = text.split(this.buildPrefix);
    return pieces.reduce((result, piece) => {
      const [found = '', name = '', line, column] = /^([\w./+-]*\w)(?::(\d+))?(?::(\d+))?/.exec(piece) ?? [];
      if (!this.stepAt(this.buildPrefix + name)) return result + this.buildPrefix + piece;
      const place = this.userPlace(this.buildPrefix + name, Number(line ?? 1), column ? Number(column) : undefined);
      const parts = [place.file, line && place.line, column && (place.column ?? 1)];
      return result + parts.filter(Boolean).join(':') + piece.slice(found.length);
    }, first);
  }
}
