// Bundles the CLI and the public exports into dist/. With --types, also writes their declarations.
import * as fs from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import { notices } from './notices.js';

/** What is read at run time and cannot be bundled: its path under dist/, then the file or folder to copy. */
const assets = {};

const forPackage = process.argv.includes('--types');

process.chdir(path.dirname(import.meta.dirname));

// Each of `paths` in tsconfig.json is a public export: hdlx/plugin becomes dist/plugin.js.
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

const { outputFiles, metafile } = await build({
  entryPoints: [{ out: 'cli', in: 'src/cli/main.ts' }, ...exported],
  outdir: 'dist',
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
  // Bundled CommonJS dependencies call require for Node's own modules.
  banner: { js: 'const require=process.getBuiltinModule("module").createRequire(import.meta.url);' },
  plugins: [withoutCosmiconfigLoaders],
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
for (const file of outputFiles.filter(isChunk)) write(file.path, file.contents);
for (const { path: file, text } of outputFiles.filter((file) => !isChunk(file))) {
  if (path.basename(file) === 'cli.js') write(file, `#!/usr/bin/env node\n${text.replace(/^#!.*\n/, '')}`, 0o755);
  else write(file, text);
}
write('dist/THIRD-PARTY-NOTICES', notices(metafile, Object.values(assets)));

// A run in progress may still load chunks of an earlier build, so those stay a while.
const keptMs = 15 * 60_000;
for (const name of fs.readdirSync('dist/chunks')) {
  const file = path.resolve('dist/chunks', name);
  const age = Date.now() - (fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0);
  if (!written.has(file) && age >= keptMs) fs.rmSync(file, { force: true });
}

// Only the types that an export reaches are kept: those of the internals would need Node's.
if (forPackage) {
  const { generateDtsBundle } = await import('dts-bundle-generator');
  const output = { noBanner: true, exportReferencedTypes: false };
  const entries = exported.map((entry) => ({ filePath: entry.in, output }));
  const declarations = generateDtsBundle(entries, { preferredConfigPath: 'tsconfig.json' });
  exported.forEach(({ out }, index) => write(`dist/${out}.d.ts`, declarations[index]));
}
