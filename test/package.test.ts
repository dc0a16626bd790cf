// hdlx as it arrives elsewhere: packed, then installed with no network and none of this repository's packages.
import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import path from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { fixture, needs, project, repository, type Project } from './support/index.js';

// The settings of the npm that runs the tests must not reach the ones that the tests run.
const environment = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^npm_/i.test(name)));

function run(p: Project, program: string, ...args: string[]) {
  const env = { ...environment, ...p.env };
  const { status, stdout, stderr } = spawnSync(program, args, { cwd: p.root, env, encoding: 'utf8' });
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

const exported = Object.keys(
  JSON.parse(fs.readFileSync(path.join(repository, 'tsconfig.json'), 'utf8')).compilerOptions.paths,
);
let user: Project;

beforeAll(() => {
  // Packing builds, so it works on a copy: other suites are running dist/.
  const source = project();
  for (const name of fs.readdirSync(repository)) {
    if (/^(\.|(node_modules|dist|test|fixtures)$)/.test(name)) continue;
    fs.cpSync(path.join(repository, name), source.path(name), { recursive: true });
  }
  fs.symlinkSync(path.join(repository, 'node_modules'), source.path('node_modules'));
  const tarball = run(source, 'npm', 'pack', '--silent').trim().split('\n').at(-1);
  user = project({ 'package.json': { type: 'module' } });
  run(user, 'npm', 'install', '--offline', '--no-audit', '--no-fund', '--cache', user.cacheDir, source.path(tarball));
});

test('it brings no other package, and the notices of those bundled', () => {
  expect(fs.readdirSync(user.path('node_modules')).filter((name) => !name.startsWith('.'))).toEqual(['hdlx']);
  expect(user.read('node_modules/hdlx/LICENSE')).toContain('MIT');
  expect(user.read('node_modules/hdlx/dist/THIRD-PARTY-NOTICES')).toMatch(
    /^cosmiconfig \S+ \(MIT\)\s+The MIT License/m,
  );
});

test.each(exported)('%s can be imported', (name) => {
  const script = `console.log(Object.keys(await import('${name}')).length)`;
  expect(Number(run(user, process.execPath, '--input-type=module', '-e', script))).toBeGreaterThan(0);
});

test('the types need no other package, and catch a wrong key', () => {
  user.write('example.ts', user.read('node_modules/hdlx/hdl.config.example.ts'));
  user.write('all.ts', exported.map((name, index) => `export * as all${index} from '${name}';`).join('\n'));
  user.write('wrong.ts', `import { defineConfig } from 'hdlx';\n// @ts-expect-error\ndefineConfig({ librarys: {} });`);
  user.write('tsconfig.json', { compilerOptions: { strict: true, module: 'nodenext', types: [], noEmit: true } });
  expect(run(user, process.execPath, path.join(repository, 'node_modules/typescript/bin/tsc'))).toBe('');
});

needs('ghdl')('with GHDL', () => {
  test('the program simulates a project that has a TypeScript config and no node_modules', () => {
    const p = fixture('fixtures/counter');
    expect(run(p, user.path('node_modules/.bin/hdlx'), 'sim', '--vcd', 'waves.vcd')).toContain('counted to 4');
    expect(p.read('waves.vcd')).toMatch(/\$var reg 4 \S+ count/);
  });

  test('the API simulates', () => {
    const p = fixture('fixtures/counter');
    const script = `import { simulate } from 'hdlx';
      const onEvent = (event) => event.type === 'output' && console.log(event.text);
      await simulate({ cwd: process.argv[1], sim: { generics: { cycles: 7 } }, onEvent });`;
    expect(run(user, process.execPath, '--input-type=module', '-e', script, p.root)).toContain('counted to 7');
  });
});
