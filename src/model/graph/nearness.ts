// What the paths of files say about which of them belong together.
import type { DesignFile } from './plan.js';

/** The items with the highest score. */
export function best<Item>(items: readonly Item[], score: (item: Item) => number): readonly Item[] {
  if (items.length < 2) return items;
  const scores = items.map(score);
  const highest = scores.reduce((a, b) => Math.max(a, b));
  return items.filter((_, index) => scores[index] === highest);
}

type Placed = Pick<DesignFile, 'path' | 'origin'>;

const knownFolders = new WeakMap<Placed, string[]>();

/** Generated VHDL counts as lying where its source does. */
export function foldersOf(file: Placed): string[] {
  let folders = knownFolders.get(file);
  if (!folders) knownFolders.set(file, (folders = (file.origin?.source ?? file.path).split('/').slice(0, -1)));
  return folders;
}

export const folderOf = (file: DesignFile): string => foldersOf(file).join('/');

const stem = (name: string) => name.replace(/^lib|lib$|_/g, '');

/** 2 when the file is under a folder with the library's name, 1 when only a `lib` or an underscore tells them apart. */
export function likeness(file: DesignFile, library: string): number {
  const names = foldersOf(file).map((folder) => folder.toLowerCase().replace(/[-. ]/g, '_'));
  return names.includes(library) ? 2 : stem(library) && names.map(stem).includes(stem(library)) ? 1 : 0;
}

/** How many folders the paths start with in common, and a half more when the files share the last. */
export function closeness(a: Placed, b: Placed): number {
  if (a === b) return Infinity;
  const [mine, theirs] = [foldersOf(a), foldersOf(b)];
  const parting = mine.findIndex((folder, index) => folder !== theirs[index]);
  return parting >= 0 ? parting : mine.length + (mine.length === theirs.length ? 0.5 : 0);
}

/** How many folder names the paths share anywhere, as `tb/lab1` and `rtl/lab1` do. */
export function kinship(a: DesignFile, b: DesignFile): number {
  const theirs = foldersOf(b);
  return foldersOf(a).filter((folder) => theirs.includes(folder)).length;
}

/** Whether `a` is in a folder below that of `b`. */
export function isBelow(a: DesignFile, b: DesignFile): boolean {
  return a !== b && foldersOf(a).length > foldersOf(b).length && closeness(b, a) === foldersOf(b).length;
}

/** The file's name in lower case, without its folder and its last extension. */
export function stemOf(file: DesignFile): string {
  return (file.origin?.source ?? file.path).replace(/^.*\/|\.[^./]*$/g, '').toLowerCase();
}
