// The chain of names, line by line, by which a top comes to need a unit or a file.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { didYouMean } from '../../config/suggest.js';
import type { Guess } from '../../base/events.js';
import { UsageError } from '../../base/errors.js';
import { type Catalog, describe } from '../../model/graph/catalog.js';
import type { Design } from '../../model/graph/design.js';
import { shortName } from '../../model/graph/instances.js';
import type { Top } from '../../model/graph/plan.js';
import { topName } from '../../model/graph/top.js';
import { Usage, type Use } from '../../model/graph/usage.js';
import type { SourceFile } from '../../sources/sources.js';
import { projectPath } from '../../base/files.js';
import { oneLine, sourceLine, sourcePath, type Unit } from './read.js';

export interface Chain {
  top: string;
  /** Each reads "from verb to". Empty when the top is what was asked about. */
  links: { from: string; verb: string; to: string; file: string; line: number }[];
}

const mostShown = 3;

function unitsNamed(units: readonly Unit[], spec: string): Unit[] {
  const wanted = spec.includes('\\') ? spec : spec.toLowerCase().replace(/\s/g, '');
  const named = (library: (unit: Unit) => string) =>
    units.filter((owner) => {
      const { kind, name, primary = name } = owner.unit;
      const names = kind === 'architecture' ? [primary, `${primary}(${name})`] : [primary];
      return names.some((own) => wanted === own || wanted === `${library(owner)}.${own}`);
    });
  const exact = named(({ library }) => library);
  return exact.length > 0 ? exact : named(() => 'work');
}

/** The units that `subject` means: a file from the working folder, a unit, or the end of a file's path. */
export function findSubject({ units }: Design<SourceFile>, subject: string, root: string, cwd: string): Set<Unit> {
  const inFile = (matches: (file: string) => boolean) =>
    units.filter(({ file }) => matches(file.path) || matches(sourcePath(file)));
  const given = path.resolve(cwd, subject);
  const found = [
    inFile((file) => file === projectPath(root, given)),
    unitsNamed(units, subject),
    inFile((file) => `/${file}`.endsWith(`/${subject}`)),
  ].find(({ length }) => length > 0);
  if (found) return new Set(found);
  if (path.extname(subject) && existsSync(given)) {
    throw new UsageError(`${subject} gives the project no design unit`, {
      hint: 'it may be in no library, excluded, or ignored by git; `hdlx list` shows what is taken',
    });
  }
  const names = units.flatMap(({ library, file, unit: { name, primary = name } }) => [
    primary,
    `${library}.${primary}`,
    sourcePath(file),
  ]);
  throw new UsageError(`no unit or file is named ${subject}`, {
    hint: didYouMean(subject, names) ?? '`hdlx list` shows them all',
  });
}

export function chainsTo(design: Design<SourceFile>, wanted: ReadonlySet<Unit>, tops: readonly Top[]): Chain[] {
  const scanned = new Set([...wanted].map(({ unit }) => unit));
  const linkOf = (catalog: Catalog, { from, verb, to, line }: Use<SourceFile>) => {
    const needsKind = verb === 'implements' || verb === 'shares a file with';
    const name = (owner: typeof from) =>
      owner.unit.kind === 'architecture' && !needsKind ? shortName(catalog, owner) : describe(owner);
    return { from: name(from), verb, to: name(to), ...sourceLine(from.file, line) };
  };
  return tops.flatMap((top) => {
    const isNews = ({ verb, from, to }: Use<SourceFile>) => verb !== 'implements' || from.file !== to.file;
    const resolver = design.resolverOf(top);
    const links = new Usage<SourceFile>(resolver)
      .chain(top, (unit) => (resolver === design.resolver ? wanted.has(unit) : scanned.has(unit.unit)))
      ?.filter(isNews)
      .map((use) => linkOf(resolver.catalog, use));
    return links ? [{ top: topName(top), links }] : [];
  });
}

/** The guesses that are about one of the units, their names or their files. */
export function guessesAbout(guesses: readonly Guess[], wanted: ReadonlySet<Unit>): Guess[] {
  const subjects = new Set([...wanted].flatMap(({ file, unit }) => [sourcePath(file), unit.primary ?? unit.name]));
  return guesses.filter(({ subject, file = '' }) => subjects.has(subject) || subjects.has(file));
}

function guessText(guesses: readonly Guess[]): string[] {
  const remedies: Record<string, string> = {
    definition: 'To take another file, `exclude` this one in the config.',
    foreign:
      'To name the C files yourself, set `foreign` in the config. ' +
      'Unless you set `backend`, a top that calls C moves to one that can link it.',
    standard: 'To choose the rules yourself, set `std` in the config or pass --std.',
  };
  return [
    'hdlx has guessed:',
    ...guesses.map(({ message, top }) => `  ${top ? `for ${top}, ` : ''}${message}`),
    ...new Set(guesses.flatMap(({ kind }) => remedies[kind] ?? [])),
  ];
}

function chainText(subject: string, { top, links }: Chain): string[] {
  if (links.length === 0) return [`${subject} is part of the top ${top} itself`];
  const width = Math.max(...links.map(({ file, line }) => `${file}:${line}`.length));
  const lines = links.map(
    ({ from, verb, to, file, line }) => `  ${`${file}:${line}`.padEnd(width)}  ${from} ${verb} ${to}`,
  );
  return [`${top} needs ${subject}:`, ...lines];
}

/** `chains` are undefined for a subject that only a guess knows, such as a library. */
export function explain(
  subject: string,
  found: readonly Chain[] | undefined,
  guesses: readonly Guess[],
  named: string | undefined,
): string {
  const chains = found ?? [];
  const others = chains.slice(mostShown).map(({ top }) => top);
  const paragraphs = [
    ...chains.slice(0, mostShown).map((chain) => chainText(subject, chain)),
    ...(others.length > 0 ? [['These need it too; name one to see why:', ...others.map((top) => `  ${top}`)]] : []),
    ...(found?.length === 0 ? [[named ? `${named} does not need ${subject}` : `no top needs ${subject}`]] : []),
    ...(guesses.length > 0 ? [guessText(guesses)] : []),
  ];
  return `${paragraphs.map((lines) => lines.map(oneLine).join('\n')).join('\n\n')}\n`;
}
