// Chooses among the files that define one name. Each kind of evidence narrows the candidates, the strongest first.
import { append } from '../../base/graph-algorithms.js';
import { hasPorts } from './binding.js';
import { codeHash } from './copies.js';
import type { Definition, Definitions } from './definitions.js';
import {
  generatedness,
  isBeside,
  isCopyOf,
  isModelFor,
  isOutdated,
  portability,
  sharesItsFile,
  suitability,
  testedStem,
  yearOf,
} from './file-marks.js';
import { best, closeness, foldersOf, isBelow, kinship, likeness, stemOf } from './nearness.js';
import type { DesignFile } from './plan.js';

export interface Question {
  definitions: Definitions;
  std: string;
  /** The file that names the unit, and the file of the top. Neither is known when the unit is the top itself. */
  user?: DesignFile;
  top?: DesignFile;
  /** Only for a library that the sources call by name. */
  library?: string;
  /** What the user selects from the package. */
  item?: string;
  /** Those that the user names, as in `entity work.alu(rtl)`. */
  architectures?: readonly string[];
  /** Of the component that the unit is wanted for. */
  ports?: string;
  /** Whether the hierarchy already holds other units of the file. */
  isTaken?: (file: DesignFile) => boolean;
  /** The files that the hierarchy holds whichever candidate is taken. */
  company?: readonly DesignFile[];
  /** Whether the file is in the user's library when the project is read as a whole. */
  isAlongside?: (file: DesignFile) => boolean;
}

interface Evidence {
  /** Undefined when there is nothing to go by. */
  score: ((candidate: Definition, all: readonly Definition[]) => number | boolean) | undefined;
  /** Completes "took this file, since ...". Empty when the choice is not worth telling. */
  reason: (chosen: Definition, other: Definition) => string;
}

const listers = (file: DesignFile | undefined) => file?.mentions?.map(({ by }) => by) ?? [];
const commonLister = (a: DesignFile, b: DesignFile | undefined) => listers(a).find((by) => listers(b).includes(by));

/** What can be said of the candidates themselves, whoever asks for them. */
function ownMerits({ definitions, std }: Question) {
  return {
    listed: {
      score: ({ file }) => listers(file).length > 0,
      reason: ({ file }) => `${listers(file)[0]} lists it`,
    },
    complete: {
      score: (candidate) => !definitions.missingLibraryOf(candidate),
      reason: (_, other) => `the other needs library ${definitions.missingLibraryOf(other)}, which is missing`,
    },
    written: {
      score: ({ file }) => -generatedness(file),
      reason: () => "the other is a tool's netlist or copy",
    },
    suited: {
      score: ({ file }) => suitability(file, std),
      reason: () => `their names say that it suits VHDL-${yearOf(std)} better`,
    },
    current: {
      score: ({ file }) => !isOutdated(file),
      reason: () => "the other's path marks it as old",
    },
    named: {
      score: ({ file, unit }) => stemOf(file) === (unit.primary ?? unit.name),
      reason: () => 'it is named like the unit',
    },
  } satisfies Record<string, Evidence>;
}

function evidenceFor(question: Question): Evidence[] {
  const { definitions, user, top, library, item, architectures, ports, isTaken, company, isAlongside } = question;
  const { listed, complete, written, suited, current, named } = ownMerits(question);
  const listedWith = (asker: DesignFile | undefined): Evidence => ({
    score: asker && (({ file }) => commonLister(file, asker) !== undefined),
    reason: ({ file }) => `${commonLister(file, asker)} lists it`,
  });
  const nearest = (asker: DesignFile | undefined, measure: typeof kinship): Evidence => ({
    score: asker && (({ file }) => measure(asker, file)),
    reason: () => `it is nearest to ${asker?.path}`,
  });
  const declaring: Evidence = {
    score: ({ unit }) => item !== undefined && `${unit.declares} ${unit.components?.join(' ')} `.includes(` ${item} `),
    reason: () => `it declares ${item}`,
  };
  // A model beside the testbench beats a vendor's file beside its user, but another lab's file beats nothing.
  const nearTop = ({ score, reason }: typeof complete | typeof written): Evidence => {
    /** For each score, how near to the top the nearest candidate with it is. */
    let nearness: Map<number, number> | undefined;
    const holdsOut = (candidate: Definition, all: readonly Definition[], home: DesignFile) => {
      nearness ??= all.reduce((found, other) => {
        const level = Number(score(other));
        return found.set(level, Math.max(found.get(level) ?? 0, closeness(home, other.file)));
      }, new Map<number, number>());
      const own = Number(score(candidate));
      return ![...nearness].some(([level, near]) => level > own && near >= closeness(home, candidate.file));
    };
    return { score: top && ((candidate, all) => holdsOut(candidate, all, top)), reason };
  };
  return [
    { score: ({ file }) => !file.borrowed, reason: () => '' },
    { score: ({ file }) => file === user && library === undefined, reason: () => 'it is used in the same file' },
    listedWith(top),
    // A project for synthesis lists no testbench, and says nothing of the models that stand in for its files.
    {
      score: top && user !== top && listers(top).length === 0 && listers(user).length > 0 ? isModelFor(top) : undefined,
      reason: () => `it is a simulation model beside ${top?.path}`,
    },
    listedWith(user),
    {
      score: library ? ({ file }) => file.mentions?.some((one) => one.library === library) ?? false : undefined,
      reason: ({ file }) => `${listers(file)[0]} lists it in library ${library}`,
    },
    { score: library ? ({ file }) => likeness(file, library) : undefined, reason: () => '' },
    // In `work`, the nearest package is meant even if it lacks the item: that is a mistake to be reported.
    ...(library ? [declaring] : []),
    { score: isTaken && (({ file }) => isTaken(file)), reason: () => 'other units of that file are used too' },
    nearTop(complete),
    nearTop(written),
    nearest(user, closeness),
    nearest(top, closeness),
    declaring,
    {
      score:
        architectures &&
        ((one) => definitions.secondariesOf(one).some(({ unit }) => architectures.includes(unit.name))),
      reason: () => `it has the architecture ${architectures?.join(' or ')}`,
    },
    listed,
    complete,
    written,
    suited,
    current,
    nearest(top, kinship),
    {
      score: ports ? ({ unit }) => hasPorts(unit, ports) : undefined,
      reason: () => 'its ports fit the component',
    },
    {
      score: top && (({ file }) => stemOf(file) === testedStem(top)),
      reason: () => `${top?.path} is named after it`,
    },
    // A file in another folder, with a name of its own, is more than an old copy of the one that is named like the unit.
    { ...named, score: (candidate, all) => named.score(candidate) && all.every((other) => isCopyOf(other, candidate)) },
    {
      score: ({ file, unit }) =>
        foldersOf(file).some((folder) => folder.toLowerCase() === unit.name.replace(/_pkg$/, '')),
      reason: () => 'its folder is named like the unit',
    },
    {
      score: company && (({ file }) => company.reduce((most, other) => Math.max(most, closeness(other, file)), 0)),
      reason: () => 'it is nearest to the other files of the hierarchy',
    },
    { score: portability, reason: () => 'their names say that it suits a simulation better' },
    {
      score: (one, all) =>
        all.every((other) => isBeside(other, one) && stemOf(other.file).startsWith(stemOf(one.file))),
      reason: () => "the other's name is only a variation of its name",
    },
    {
      score: user && (({ file }, all) => !all.some((other) => isBelow(file, other.file))),
      reason: () => 'the other is in a folder below it',
    },
    {
      score: (one, all) => named.score(one) && all.every((other) => other === one || sharesItsFile(other)),
      reason: () => "it is named like the unit, and the other lies in another unit's file",
    },
    { score: isAlongside && (({ file }) => isAlongside(file)), reason: () => 'the other belongs to another library' },
  ];
}

export interface Verdict {
  /** More than one is a tie. */
  chosen: readonly Definition[];
  /** The last to be ruled out, and why. */
  rival?: { definition: Definition; reason: string };
}

function narrow(candidates: readonly Definition[], evidence: readonly Evidence[]): Verdict {
  let verdict: Verdict = { chosen: candidates };
  for (const { score, reason } of evidence) {
    const all = verdict.chosen;
    if (all.length < 2) break;
    if (!score) continue;
    const chosen = best(all, (candidate) => Number(score(candidate, all)));
    const other = all.find((candidate) => !chosen.includes(candidate));
    if (other && chosen[0]) verdict = { chosen, rival: { definition: other, reason: reason(chosen[0], other) } };
  }
  return verdict;
}

/** Copies of one file give the same design, so it does not matter which is taken. They win if they are most of the tie. */
function amongCopies(tied: readonly Definition[], definitions: Definitions): Verdict | undefined {
  const versions = new Map<string, Definition[]>();
  for (const one of tied) append(versions, `${stemOf(one.file)} ${codeHash(one, definitions)}`, one);
  const [first, ...copies] = [...versions.values()].find(({ length }) => length > tied.length / 2) ?? [];
  if (!first || !copies[0]) return undefined;
  const other = tied.find((one) => one !== first && !copies.includes(one));
  const reason = other ? `${copies.length + 1} of the ${tied.length} have its code` : 'they have the same code';
  return { chosen: [first], rival: { definition: other ?? copies[0], reason } };
}

export function choose(candidates: readonly Definition[], question: Question): Verdict {
  if (candidates.length < 2) return { chosen: candidates };
  const verdict = narrow(candidates, evidenceFor(question));
  const isTie = verdict.chosen.length > 1 && question.user !== undefined;
  return (isTie && amongCopies(verdict.chosen, question.definitions)) || verdict;
}

/** The namesake that makes a unit a spare copy or variant, which is built only for a top that chooses it. */
export function supersededBy(definition: Definition, question: Question): Verdict['rival'] {
  const { listed, complete, written, suited, current, named } = ownMerits(question);
  const namesakes = question.definitions.namesakes(definition).filter(({ file }) => !file.libraries && !file.borrowed);
  const ranks: [Evidence & { score: (candidate: Definition) => number | boolean }, readonly Definition[]][] = [
    [complete, namesakes],
    [written, namesakes],
    [suited, namesakes],
    [current, namesakes],
    // In another lab's folder, a file is that lab's own, whatever its name and whoever lists it.
    [listed, best(namesakes, ({ file }) => (file === definition.file ? -1 : closeness(file, definition.file)))],
    [named, namesakes.filter((other) => isBeside(other, definition))],
  ];
  const worse = new Set<Definition>();
  for (const [{ score, reason }, rivals] of ranks) {
    const own = score(definition);
    const better = rivals.find((other) => !worse.has(other) && score(other) > own);
    for (const other of rivals) if (score(other) < own) worse.add(other);
    if (better) return { definition: better, reason: reason(better, definition) };
  }
  return undefined;
}
