// What a file's name and folders say of it: that a tool wrote it, which standard it suits, that it is old or a model.
import type { Definition } from './definitions.js';
import { folderOf, foldersOf, stemOf } from './nearness.js';
import type { DesignFile } from './plan.js';

/** More for a file that is further from what a person wrote. */
function weighMarks({ path, scan }: DesignFile): number {
  const marks: [boolean, number][] = [
    [/_(stub|bb)\.\w+$/i.test(path), 8],
    [scan.netlist === true || /_(netlist|(func|time)_?(sim|synth|impl)|synthesis)\.\w+$/i.test(path), 4],
    [/[^/]\.(cache|ip_user_files|runs|sim)\/|(^|\/)(netgen|isim|db|incremental_db|_?build)\//i.test(path), 2],
    [/\/(bd|ip)\/.*\/synth\//.test(path), 1],
  ];
  return marks.reduce((sum, [applies, weight]) => sum + (applies ? weight : 0), 0);
}

/** Each of hundreds of labs asks about each of the others' files. */
const weighed = new WeakMap<DesignFile, number>();

export function generatedness(file: DesignFile): number {
  const weight = weighed.get(file) ?? weighMarks(file);
  weighed.set(file, weight);
  return weight;
}

export const isToolsCopy = (file: DesignFile): boolean => generatedness(file) > 0;

export const yearOf = (std: string): number => {
  const digits = Number.parseInt(std) % 100;
  return digits + (digits > 50 ? 1900 : 2000);
};

/** A bare `08` counts only at the end of a file's name, since `lab_08` is no standard. */
const standardInName = /(?:^|[^a-z\d]|v|vhdl?)((?:19)?(?:87|93)|20(?:02|08|19))(?!\d)|(?:v|vhdl?)[-_]?(02|08|19)(?!\d)/;

/** Best is a file that is marked for this standard, then an unmarked one, then one for an older standard. */
export function suitability(file: DesignFile, std: string): number {
  const stem = stemOf(file);
  const names = [stem, ...foldersOf(file).toReversed()].map((name) => standardInName.exec(name.toLowerCase()));
  const found = /[-_.](02|08|19)$/.exec(stem) ?? names.find(Boolean);
  const mark = found?.[1] ?? found?.[2];
  if (!mark) return 0;
  const age = yearOf(std) - yearOf(mark);
  // As in `-2002p`, for "2002 plus".
  return age < 0 ? -100 : age === 0 ? 100 : stem.endsWith(`${mark}p`) ? 100 - age : -age;
}

const forSimulation = /^(generic|sim|simulation|behav|behaviou?ral|model|inferred|portable|ghdl)$/;
const forVendor = /^(xilinx|altera|intel|lattice|actel|microsemi|gowin|ecp5|ice40|vivado|quartus)$/;

const outdated = /^(old|older|deprecated|legacy|obsolete|attic|archived?|backup|bak|unused|copy)$/;

const wordsOf = (file: DesignFile) =>
  [...foldersOf(file), stemOf(file)].flatMap((name) => name.toLowerCase().split(/[^a-z\d]+/));

export const isOutdated = (file: DesignFile): boolean => wordsOf(file).some((word) => outdated.test(word));

/** Only among files that are named after the unit, or alike: elsewhere such a word is about something else. */
export function portability({ file }: Definition, all: readonly Definition[]): number {
  const hasTwin = all.some((other) => other.file !== file && stemOf(other.file) === stemOf(file));
  if (!hasTwin && !all.every((other) => stemOf(other.file).includes(other.unit.name))) return 0;
  const count = (kind: RegExp) => wordsOf(file).filter((word) => kind.test(word)).length;
  return count(forSimulation) - count(forVendor);
}

export const isModelFor =
  (top: DesignFile) =>
  ({ file }: Definition): boolean =>
    folderOf(file) === folderOf(top) &&
    generatedness(file) === 0 &&
    stemOf(file)
      .split(/[^a-z\d]+/)
      .some((word) => /^(sim|model)$/.test(word));

/** `alu2` for `alu2_tb.vhd`, and undefined for a name that marks no testbench. */
export const testedStem = (top: DesignFile): string | undefined =>
  /^(?:tb|test)[-_](.+)$|^(.+?)[-_]?(?:tb|test|testbench)$/.exec(stemOf(top))?.slice(1).join('');

export const sharesItsFile = ({ file, unit }: Definition): boolean =>
  file.scan.units.some((other) => !other.primary && other !== unit);

export const isBeside = (a: Definition, b: Definition): boolean => folderOf(a.file) === folderOf(b.file);
export const isCopyOf = (copy: Definition, original: Definition): boolean =>
  isBeside(copy, original) || stemOf(copy.file).includes(stemOf(original.file));
