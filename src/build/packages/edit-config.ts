// Adds a library to the project's config, but only if the config then means what it did, and that one library more.
import { readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { readConfig } from '../../config/read.js';
import { checkConfig, type CheckedConfig } from '../../config/schema.js';
import type { Settings } from '../../config/settings.js';
import { UsageError } from '../../base/errors.js';
import { checkOutput, targetOf } from '../../base/outputs.js';
import { decodeText, decodeWide } from '../../base/decode.js';
import { projectPath, writeWhole } from '../../base/files.js';
import { fields, parseData } from '../../sources/project-files/data-file.js';
import { entryText, syntaxOf, withEntry } from './insert-entry.js';
import type { Origin } from '../../config/origin.js';

/** The text, and the way back to the same bytes. Narrow encodings need no decoding, since only ASCII is added. */
function editable(bytes: Buffer): { text: string; encode: (text: string) => Buffer } {
  const wide = decodeWide(bytes);
  if (wide === undefined) {
    const mark = bytes.subarray(0, bytes.toString('hex', 0, 3) === 'efbbbf' ? 3 : 0);
    return {
      text: bytes.toString('latin1', mark.length),
      encode: (text) => Buffer.concat([mark, Buffer.from(text, 'latin1')]),
    };
  }
  const mark = wide.startsWith('\ufeff') ? '\ufeff' : '';
  const isBigEndian = Buffer.from(wide, 'utf16le').swap16().equals(bytes);
  const encode = (text: string) => {
    const little = Buffer.from(mark + text, 'utf16le');
    return isBigEndian ? little.swap16() : little;
  };
  return { text: wide.slice(mark.length), encode };
}

async function meaning(file: string, bytes: Buffer, { root, buildDir }: Settings): Promise<CheckedConfig> {
  const syntax = syntaxOf(file);
  if (syntax !== 'code') {
    const data = await parseData(decodeText(bytes), file);
    return checkConfig((syntax === 'package' ? fields(data)['hdl'] : data) ?? {}, () => ({}));
  }
  // Beside the config, where its imports are.
  const named = path.join(path.dirname(file), `.hdlx-${process.pid}${path.extname(file)}`);
  try {
    rmSync(named, { force: true });
    writeFileSync(named, bytes, { flag: 'wx' });
    return (await readConfig({ root, named, buildDirFor: () => buildDir })).config;
  } finally {
    rmSync(named, { force: true });
  }
}

function comparable({ libraries = [], plugins = [], ...rest }: CheckedConfig) {
  const byName = Object.fromEntries(libraries.map((library) => [library.name, library]));
  return { ...rest, libraries: byName, plugins: plugins.map(({ name }) => name) };
}

/** Works out the edit, and gives the file and the function that saves it. Throws when there is no safe edit. */
export async function prepareEdit(
  settings: Settings,
  name: string,
  origin: Origin,
): Promise<{ file: string; save(): void }> {
  const [existing] = settings.configFiles;
  const file = existing ?? path.join(settings.root, 'hdl.config.json');
  // A file that is there has been read as a config. Under the name of a new one, nothing else may stand.
  const target = existing ? targetOf(file) : checkOutput(file, { title: 'a config', starts: /^$/ });
  const bytes = existing ? readFileSync(existing) : Buffer.alloc(0);
  const { text, encode } = editable(bytes);
  const expected = comparable(await meaning(file, bytes, settings).catch(() => checkConfig({})));
  expected.libraries[name] = { name, origin };
  for (const edited of withEntry(text, name, origin, syntaxOf(file)).map(encode)) {
    const config = await meaning(file, edited, settings).catch(() => undefined);
    if (!config || !isDeepStrictEqual(comparable(config), expected)) continue;
    const save = () => writeWhole(target, edited, existing ? statSync(file).mode : undefined);
    return { file: projectPath(settings.root, file), save };
  }
  throw new UsageError(`cannot add ${name} to this config safely, so it is unchanged`, {
    file: projectPath(settings.root, file),
    hint: `put \`${entryText(name, origin, syntaxOf(file))}\` under \`libraries\`, then run \`hdlx install\``,
  });
}
