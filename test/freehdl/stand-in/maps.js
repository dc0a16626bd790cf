// Finds units as FreeHDL's manual says it does. Shares no code with hdlx.
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';

export function fail(message) {
  console.error(message);
  process.exit(1);
}

function lookUp(mapFile, name) {
  const [header, ...lines] = readFileSync(mapFile, 'utf8').split('\n');
  if (header !== 'v2cc_mapfile 0') fail(`${mapFile}: not a map file`);
  const word = String.raw`((?:\\.|[^\s:,#{}\\])+)`;
  for (const line of lines.map((text) => text.replace(/(?<!\\)#.*/, '').trim()).filter(Boolean)) {
    const [, key, file] = new RegExp(`^${word}\\s*:\\s*${word}$`).exec(line) ?? fail(`${mapFile}: bad rule: ${line}`);
    if (key !== key.toLowerCase()) fail(`${mapFile}: names are lower case: ${line}`);
    const wildcard = /^<\w*>$/.test(key);
    if (key === name || wildcard) {
      return path.resolve(path.dirname(mapFile), file.replace(/<\w*>/, name).replace(/\\(.)/g, '$1'));
    }
  }
  return undefined;
}

export function searchPath(folders) {
  const inherited = process.env.V2CC_LIBRARY_PATH?.split(':') ?? ['*'];
  if (!inherited.includes('*')) fail('library std not found');
  return [...folders, ...inherited.filter((entry) => entry !== '*')];
}

export function findUnit(folders, library, unit) {
  const maps = folders.map((folder) => path.join(folder, 'v2cc.libs')).filter(existsSync);
  const home = maps.map((map) => lookUp(map, library)).find(Boolean);
  if (!home) return undefined;
  if (existsSync(`${home}.vhdl`)) return `${home}.vhdl`;
  const map = [`${home}.v2cc`, path.join(home, 'v2cc.units')].find(existsSync);
  const file = map ? lookUp(map, unit) : path.join(home, `${unit}.vhdl`);
  return file && existsSync(file) ? file : undefined;
}
