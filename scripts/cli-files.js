// Turns the bundle's modules into the scripts that launcher.cjs runs.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { init, parse } from 'es-module-lexer';
import { transform } from 'esbuild';

/** With all that they import at once, these are what an everyday build or simulation runs. */
const coreSources = [
  'src/cli/main.ts',
  'src/cli/commands/build.ts',
  'src/cli/commands/sim.ts',
  'src/config/read.ts',
  'src/index.ts',
];

const nameOf = (file) => path.basename(file, '.mjs');

function coreChunks({ outputs }) {
  const core = new Set(Object.keys(outputs).filter((file) => coreSources.includes(outputs[file].entryPoint)));
  for (const file of core) {
    for (const { path: other, kind, external } of outputs[file].imports) {
      if (kind === 'import-statement' && !external) core.add(other);
    }
  }
  return new Set([...core].map(nameOf));
}

/**
 * esbuild would convert these with helpers that define one property at a time, which takes longer than all that the
 * modules do as they load.
 */
function withPlainLinks(source) {
  const [, exports] = parse(source);
  const start = exports[0]?.exportStart ?? source.length;
  const [statement = '', list = ''] = /^export\s*\{([^}]*)\};?/.exec(source.slice(start)) ?? [];
  const getters = [...list.matchAll(/([\w$]+)(?:\s+as\s+([\w$]+))?/g)].map(
    ([, local, name = local]) => `get ${name}(){return ${local}}`,
  );
  // Most chunks have one list of exports. The chunk of a CommonJS package has `export default`.
  if (getters.length !== exports.length) return source;
  const rest = source.slice(0, start) + source.slice(start + statement.length);
  const linked = rest.replace(/\bimport\s+([\w$]+)\s+from\s*("node:[\w/]+");/g, 'const $1=require($2);');
  return `${linked}\nmodule.exports={${getters.join()}};`;
}

/** A module as a function, in ASCII. */
async function wrap(name, text, banner) {
  let source = text.replace(/^#!.*/, '').replace(banner, '');
  for (const { type, importStart } of parse(source)[0].toReversed()) {
    if (type === 'dynamic')
      source = `${source.slice(0, importStart)}$import${source.slice(importStart + 'import'.length)}`;
  }
  const { code } = await transform(withPlainLinks(source), {
    format: 'cjs',
    minify: true,
    lineLimit: 200,
    define: { 'import.meta': '$meta' },
  });
  const ascii = code.replace(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
  return `${JSON.stringify(name)}(module,require,$import,$meta){"use strict";\n${ascii}}`;
}

/** By path under dist/, the launcher last. A script's name follows its content, so V8's code for it cannot be stale. */
export async function cliFiles(outputFiles, metafile, banner) {
  await init();
  const core = coreChunks(metafile);
  const files = new Map();
  const wrapped = [];
  for (const { path: file, text } of outputFiles.filter((output) => output.path.endsWith('.mjs'))) {
    const name = nameOf(file);
    const chunk = await wrap(name, text, banner);
    if (core.has(name)) wrapped.push(chunk);
    else files.set(`cli/${name}.js`, `({${chunk}})`);
  }
  const script = `({${wrapped.join(',\n')}})`;
  const name = `core-${createHash('sha1').update(script).digest('hex').slice(0, 8)}`;
  const launcher = readFileSync(path.join(import.meta.dirname, 'launcher.cjs'), 'utf8').replace('CORE', name);
  return files.set(`cli/${name}.js`, script).set('cli.js', launcher);
}
