// Bundles the CLI and the public exports into dist/. With --types, also writes their declarations.
// --quick leaves out the warm-up, at the cost of a slower start.
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import { cliFiles } from './cli-files.js';
import { notices } from './notices.js';
import { bundledPage } from './page.js';
import { warmUp } from './warm-up.js';

/** What is read at run time and cannot be bundled: its path under dist/, then the file or folder to copy. */
const assets = {
  'coverage-page': 'node_modules/istanbul-reports/lib/html/assets',
  grammar: 'plugins/c/grammar',
  'grammar/web-tree-sitter.wasm': 'node_modules/web-tree-sitter/web-tree-sitter.wasm',
  haskell: 'plugins/haskell/lib',
  'highs.wasm': 'node_modules/highs/build/highs.wasm',
  python: 'plugins/python/package',
};

const forPackage = process.argv.includes('--types');

process.chdir(path.dirname(import.meta.dirname));

// Each of `paths` in tsconfig.json is a public export: hdlx/plugin becomes dist/plugin.mjs.
const { paths } = JSON.parse(fs.readFileSync('tsconfig.json', 'utf8')).compilerOptions;
const exported = Object.entries(paths).map(([name, [source]]) => ({ out: name.split('/')[1] ?? 'index', in: source }));

// hdlx brings its own loaders. The default ones would bring TypeScript and two parsers into every start, and would
// read cosmiconfig's own settings from whatever package.json or .config/ is in the working folder.
const withoutCosmiconfigLoaders = {
  name: 'without-cosmiconfig-loaders',
  setup: ({ onLoad }) =>
    onLoad({ filter: /cosmiconfig[\\/]dist[\\/]loaders\.js$/ }, () => ({
      contents: `const ignore = (file) => (/package\\.\\w+$/.test(file) ? {} : null);
        export { ignore as loadJs, ignore as loadJsSync, ignore as loadTs, ignore as loadTsSync, ignore as loadJson, ignore as loadYaml };`,
    })),
};

// Bundled CommonJS dependencies call require for Node's own modules.
const banner = 'const require=process.getBuiltinModule("module").createRequire(import.meta.url);';

// Clipanion opens standard input as it loads, for a default that hdlx never uses.
const withoutClipanionStdin = {
  name: 'without-clipanion-stdin',
  setup: ({ onLoad }) =>
    onLoad({ filter: /clipanion[\\/]lib[\\/]advanced[\\/]Cli\.m?js$/ }, ({ path: file }) => ({
      contents: fs.readFileSync(file, 'utf8').replace('stdin: process.stdin,', ''),
    })),
};

/** Saved state and cache entries hold only for the code that wrote them. */
function hashOfSources() {
  const files = ['src', 'plugins'].flatMap((folder) =>
    fs.readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name.replaceAll(path.sep, '/')}`),
  );
  const digest = createHash('sha1');
  for (const file of files.filter((name) => fs.statSync(name).isFile() && !name.includes('__pycache__')).sort())
    digest.update(file).update(fs.readFileSync(file));
  return digest.digest('hex').slice(0, 12);
}

const sourcesHash = hashOfSources();

const { outputFiles, metafile } = await build({
  entryPoints: [{ out: 'cli', in: 'src/cli/main.ts' }, ...exported],
  outdir: 'dist',
  outExtension: { '.js': '.mjs' },
  chunkNames: 'chunks/[name]-[hash]',
  bundle: true,
  splitting: true,
  minify: true,
  // Node prints the line that throws.
  lineLimit: 200,
  // For NODE_OPTIONS=--enable-source-maps.
  sourcemap: !forPackage,
  sourcesContent: false,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  // Its main file hides its imports from a bundler.
  alias: { 'jsonc-parser': 'jsonc-parser/lib/esm/main.js' },
  define: { HDLX_SOURCES: JSON.stringify(sourcesHash) },
  banner: { js: banner },
  loader: { '.py': 'text' },
  plugins: [bundledPage, withoutCosmiconfigLoaders, withoutClipanionStdin],
  legalComments: 'none',
  metafile: true,
  write: false,
  logLevel: 'warning',
}).catch(() => process.exit(1));

// A package holds nothing of an earlier build.
if (forPackage) fs.rmSync('dist', { recursive: true, force: true });
const written = new Set();

/** By rename, so that a running hdlx never loads half a file. */
function write(file, content, mode) {
  const scratch = `${file}.${process.pid}.tmp`;
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(scratch, content, { mode });
  fs.renameSync(scratch, file);
  written.add(path.resolve(file));
}

for (const [target, source] of Object.entries(assets))
  fs.cpSync(source, path.join('dist', target), { recursive: true });

// Chunks first, so that no entry point names one that is not there yet.
const isChunk = (file) => path.basename(path.dirname(file.path)) === 'chunks';
const isExport = (file) => !isChunk(file) && !path.basename(file.path).startsWith('cli.');
for (const file of [...outputFiles.filter(isChunk), ...outputFiles.filter(isExport)]) write(file.path, file.contents);
// As CommonJS, the launcher starts without Node's module loader.
write('dist/package.json', '{ "type": "commonjs" }\n');
for (const [name, content] of await cliFiles(outputFiles, metafile, banner)) {
  write(`dist/${name}`, content, name === 'cli.js' ? 0o755 : undefined);
}
write('dist/sources-hash', sourcesHash);
write('dist/THIRD-PARTY-NOTICES', notices(metafile, Object.values(assets)));

// A run in progress may still load chunks of an earlier build, so those stay a while.
const keptMs = 15 * 60_000;
const filesIn = (folder) => fs.readdirSync(folder).map((name) => path.resolve(folder, name));
for (const file of ['dist/chunks', 'dist/cli'].flatMap(filesIn)) {
  const age = Date.now() - (fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0);
  if (!written.has(file) && age >= keptMs) fs.rmSync(file, { force: true });
}

if (!process.argv.includes('--quick')) warmUp('dist/cli.js');

// Only the types that an export reaches are kept: those of the internals would need Node's.
if (forPackage) {
  const { generateDtsBundle } = await import('dts-bundle-generator');
  const output = { noBanner: true, exportReferencedTypes: false };
  const entries = exported.map((entry) => ({ filePath: path.resolve(entry.in), output }));
  const declarations = generateDtsBundle(entries, { preferredConfigPath: 'scripts/tsconfig.types.json' });
  exported.forEach(({ out }, index) => write(`dist/${out}.d.mts`, declarations[index]));
}
