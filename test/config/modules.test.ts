import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { ownModules } from '../../src/config/own-modules.js';
import { project, repository } from '../support/index.js';
import { refusal, settingsOf } from './support.js';

const esm = `import { defineConfig } from 'hdlx';
  import * as api from 'hdlx/plugin';
  import { top } from './lib/names.js';
  export default defineConfig({ top, plugins: [false, [api.definePlugin({ name: 'p', files: [], transpile() {} })]] });`;
const commonJs = `const { defineConfig } = require('hdlx');
  const { top } = require('./lib/names');
  if (false) require('./never.cjs');
  module.exports = defineConfig({ top, plugins: [{ name: 'p', files: [], transpile() {} }] });`;

test.each([
  ['ts', esm],
  ['mts', esm],
  ['js', esm],
  ['mjs', esm],
  ['js', commonJs],
  ['cjs', commonJs],
])('a .%s config imports hdlx and local TypeScript, and is read afresh (%#)', async (extension, text) => {
  const names = (top: string) => `import { decodeText, type Plugin } from 'hdlx/plugin';
    enum Kind { Top = '${top}' }
    export const top: string = decodeText(Buffer.from(Kind.Top));`;
  const config = `hdl.config.${extension}`;
  const p = project({ [config]: text, 'lib/names.ts': names('one'), 'never.cjs': 'throw 1' });
  const settings = await settingsOf(p);
  expect(settings).toMatchObject({ top: 'one', plugins: [{ name: 'p' }] });
  expect(settings.configFiles.slice(0, 2)).toEqual([p.path(config), p.path('lib/names.ts')]);
  p.write('lib/names.ts', names('two'));
  expect((await settingsOf(p)).top).toBe('two');
});

test('top-level await, import.meta, JSON, re-exports and cycles', async () => {
  const p = project({
    'hdl.config.ts': `#!/usr/bin/env node
      import { readFile } from 'node:fs/promises';
      import { createRequire } from 'node:module';
      import path from 'node:path';
      import data from './data.json' with { type: 'json' };
      import { even, late } from './parts';
      const require = createRequire(import.meta.url);
      const __dirname = import.meta.dirname;
      const text = await readFile(new URL('top.txt', import.meta.url), 'utf8');
      const [{ odd }] = await Promise.all([import('./parts/' + 'odd.ts'), import('hdlx')]);
      const seen = [text, data.a, even(4), odd(4), late, path.basename(__dirname), require('node:path').sep, 'import.meta'];
      export default { exclude: seen.map(String) } satisfies object;`,
    'top.txt': 'text',
    'data.json': { a: 'json' },
    'parts/index.ts': `export * from './even.js'; export const late = await new Promise((r) => setTimeout(r, 5, 'late'));`,
    'parts/even.ts': `import { odd } from './odd.js'; export function even(n) { return n === 0 || odd(n - 1); }`,
    'parts/odd.ts': `import { even } from './even.js'; export function odd(n) { return n !== 0 && even(n - 1); }`,
  });
  expect((await settingsOf(p)).exclude).toEqual([
    'text',
    'json',
    'true',
    'false',
    'late',
    'project',
    '/',
    'import.meta',
  ]);
});

test("npm packages come from the project's node_modules", async () => {
  const p = project({
    'hdl.config.ts': `import a, { b } from 'modern'; import c from 'classic'; export default { exclude: [a, b, c.c] };`,
    'node_modules/modern/package.json': { type: 'module', exports: { import: './m.js' } },
    'node_modules/modern/m.js': `export default 'a'; export const b = await 'b';`,
    'node_modules/classic/index.js': `module.exports = { c: 'c' };`,
  });
  expect(await settingsOf(p)).toMatchObject({ exclude: ['a', 'b', 'c'], configFiles: [p.path('hdl.config.ts')] });
});

test.each([
  [{ 'hdl.config.ts': `\nimport './a.js';`, 'a.ts': 'type A = 1;\n\nthrow new Error("no");' }, 'a.ts', 3, 'no'],
  [{ 'hdl.config.ts': `\nimport './a.js';` }, 'hdl.config.ts', 2, 'cannot find "./a.js"'],
  [{ 'hdl.config.mjs': `\nimport 'absent';` }, 'hdl.config.mjs', 2, 'cannot find "absent"'],
  [{ 'hdl.config.cjs': `\nrequire('./a');` }, 'hdl.config.cjs', 2, './a'],
  [{ 'hdl.config.ts': `await 1;\nexport default nothing;` }, 'hdl.config.ts', 2, 'nothing is not defined'],
  [{ 'hdl.config.ts': `export const top = 'a';` }, 'hdl.config.ts', undefined, 'no default export'],
  [{ 'hdl.config.ts': `export { default } from './a';`, 'a.ts': '\nexport default { tops: 1 };' }, 'a.ts', 2, 'tops'],
])('a failure names its file and line (%#)', async (files, file, line, message) => {
  const diagnostic = await refusal(files);
  expect([diagnostic.file, diagnostic.line]).toEqual([file, line]);
  expect(diagnostic.message).toContain(message);
});

test('damaged compiled code is made again', async () => {
  const p = project({ 'hdl.config.ts': `export default { top: 'one' };` });
  await settingsOf(p);
  expect(p.read('.hdlx/.gitignore')).toMatch(/^\*$/m);
  p.edit('.hdlx/config', 'one', 'two');
  expect((await settingsOf(p)).top).toBe('one');
});

test('a config that moves the build folder leaves no .hdlx', async () => {
  const p = project({ 'hdl.config.ts': `export default { buildDir: 'out' };` });
  await settingsOf(p);
  expect(p.exists('.hdlx')).toBe(false);
});

test('a config can import every public export', () => {
  const { paths } = JSON.parse(readFileSync(path.join(repository, 'tsconfig.json'), 'utf8')).compilerOptions;
  expect([...ownModules.keys()].sort()).toEqual(Object.keys(paths).sort());
});
