import { chmodSync, readdirSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { constantPackage, testbench } from '../support/designs.js';
import { needs, project, type Project } from '../support/index.js';
import { repository, userOf, valued } from './support.js';

const pins = (p: Project) => JSON.parse(p.read('hdl.lock')).libraries;
const checkout = (p: Project) => `.hdlx/libraries/${readdirSync(p.path('.hdlx/libraries'))[0]}`;
const configure = (p: Project, libraries: object) => p.write('hdl.config.json', { libraries });
const result = async (p: Project, ...args: string[]) => {
  const { stdout, stderr } = await p.run('sim', ...args);
  return /RESULT (\d+)/.exec(stdout)?.[1] ?? stderr;
};
const uses = (library: string, value: string) => ({ 'p.vhd': `library ${library};\n${constantPackage('p', value)}` });

needs('git', 'ghdl')('libraries from git', () => {
  test('add pins a commit, which holds until an update, and builds need no repository', async () => {
    const p = project(userOf('util'));
    const util = repository(p, 'util', {
      ...valued(1),
      'test/tb.vhd': testbench('', { context: 'library absent; use absent.p.all;' }),
      'sw/main.c': 'int main(void) { not C',
    });
    const added = await p.run('add', '../util', '--json');
    expect(added.events).toContainEqual(expect.objectContaining({ type: 'installed', commit: util.first }));
    expect(JSON.parse(p.read('hdl.config.json'))).toEqual({ libraries: { util: { git: '../util' } } });
    const lock = p.read('hdl.lock');
    expect(JSON.parse(lock)).toEqual({ version: 1, libraries: [{ name: 'util', git: '../util', commit: util.first }] });
    // Its own testbench is broken, and is neither built nor a candidate.
    expect((await p.run('build', '--json')).done).toMatchObject({ ok: true, compiled: [expect.any(String), 'tb.vhd'] });

    expect((await p.run('test', '--json')).events.filter(({ type }) => type === 'test')).toMatchObject([
      { name: 'work.tb' },
    ]);

    const second = util.commit(valued(2));
    p.remove('.hdlx');
    p.remove('../cache');
    expect(await p.run('build')).toMatchObject({ exitCode: 2, stderr: expect.stringContaining('hdlx install') });
    expect((await p.run('clean')).exitCode).toBe(0);
    expect((await p.run('install', '--frozen')).exitCode).toBe(0);
    expect([await result(p, 'tb'), p.read('hdl.lock')]).toEqual(['1', lock]);

    await p.run('install', '--update', 'util');
    expect(pins(p)[0].commit).toBe(second);
    expect(readdirSync(p.path('.hdlx/libraries'))).toHaveLength(1);
    p.remove('../util');
    p.remove('.hdlx');
    expect(await result(p)).toBe('2');
    chmodSync(p.path(`${checkout(p)}/src/p.vhd`), 0o644);
    p.write(`${checkout(p)}/src/p.vhd`, constantPackage('p', 9));
    expect(await result(p)).toBe('2');
    expect((await p.run('install', '--frozen')).exitCode).toBe(0);
  });

  test('--frozen refuses a lock that is missing, behind or ahead, and never writes it', async () => {
    const p = project(userOf('util'));
    repository(p, 'util', valued(1)).commit(valued(2), 'v2');
    const frozen = async (cause: string) => {
      const before = p.exists('hdl.lock') && p.read('hdl.lock');
      expect(await p.run('install', '--frozen')).toMatchObject({ exitCode: 2, stderr: expect.stringContaining(cause) });
      expect(p.exists('hdl.lock') && p.read('hdl.lock')).toBe(before);
    };
    configure(p, { util: { git: '../util', rev: 'v1' } });
    await frozen('there is none');
    await p.run('install', '--no-cache');
    expect([await result(p, '--no-cache'), p.exists('../cache')]).toEqual(['1', false]);
    configure(p, { util: { git: '../util', rev: 'v2' } });
    await frozen('does not pin util at v2');
    expect(await result(p)).toContain('has changed since hdl.lock was written');
    configure(p, {});
    await frozen('nothing asks for util');
  });

  test('dependencies come along, two versions name who wants each, and override chooses', async () => {
    const p = project(userOf('uart'));
    const base = repository(p, 'base', valued(10));
    const second = base.commit(valued(20), 'v2');
    repository(p, 'uart-core', {
      'rtl/p.vhd': uses('base', 'base.p.k + 1')['p.vhd'],
      'old/p.vhd': constantPackage('p', 0),
      'hdl.config.yaml': 'libraries:\n  uart: rtl/**\n  base: { git: ../base, rev: v1 }\n',
    });
    await p.run('add', '../uart-core');
    expect(pins(p).map(({ name, git }) => `${name} ${git}`)).toEqual(['base ../base', 'uart ../uart-core']);
    expect(await result(p)).toBe('11');

    const before = [p.read('hdl.config.json'), p.read('hdl.lock')];
    const refused = await p.run('add', '../base', '--rev', 'v2');
    expect(refused.exitCode).toBe(2);
    expect(refused.stderr).toMatch(/this project wants \.\.\/base at v2.*uart wants \.\.\/base at v1/);
    expect(refused.stderr).toMatch(/hdl\.config\.yaml:3/);
    expect([p.read('hdl.config.json'), p.read('hdl.lock')]).toEqual(before);

    // One commit is one version, however it is named.
    expect((await p.run('add', `file://${base.folder}`, '--rev', base.first.slice(0, 8))).exitCode).toBe(0);
    expect(await result(p)).toBe('11');
    configure(p, { uart: { git: '../uart-core' }, base: { git: '../base', rev: second, override: true } });
    await p.run('install');
    expect(await result(p)).toBe('21');
  });

  test('a fetched project runs nothing and reads nothing outside itself, unless it is trusted', async () => {
    const p = project(userOf('lib'));
    const marker = p.path('../ran');
    const program = `import fs from 'node:fs';\nfs.writeFileSync(${JSON.stringify(marker)}, '');\nexport default { libraries: { lib: 'src/**' } };`;
    p.write('../outside.vhd', constantPackage('outside', 1));
    const lib = repository(p, 'lib', { ...valued(3), 'hdl.config.mjs': program });
    expect((await p.run('add', '../lib')).stderr).toContain('is a program and was not run');
    expect(await result(p)).toBe('3');

    symlinkSync(p.path('../outside.vhd'), p.path('../lib/src/link.vhd'));
    const plugins = [{ name: 'touch', files: ['*.vhd'], command: ['touch', marker] }];
    const libraries = { lib: { sources: 'src/**', flags: ['-frelaxed', '--GHDL1=/bin/false'] } };
    lib.commit({ 'hdl.config.json': { $import: './hdl.config.mjs', libraries, plugins } });
    expect((await p.run('install', '--update')).stderr).toContain('--GHDL1=/bin/false of lib are left out');
    const built = await p.run('sim', '--verbose');
    expect([built.stdout, built.stderr]).toEqual([
      expect.stringContaining('RESULT 3'),
      expect.stringContaining('-frelaxed'),
    ]);
    expect(built.stderr).not.toContain('GHDL1');
    expect((await p.run('list')).stdout).not.toContain('outside');

    for (const entry of ['../../../../*.vhd', '{..,x}/*.vhd', { path: '../../../..' }]) {
      lib.commit({ 'hdl.config.json': { libraries: { lib: entry } } });
      expect((await p.run('install', '--update')).stderr).toMatch(/leads? out of the repository/);
    }
    expect(p.exists('../ran')).toBe(false);
    configure(p, { lib: { git: '../lib', trust: true } });
    expect([await result(p), p.exists('../ran')]).toEqual(['3', true]);
  });

  test('submodules and subfolders are fetched, even from within a git hook', async () => {
    const p = project(userOf('ip'));
    repository(p, 'inner', valued(7));
    const outer = repository(p, 'outer', { 'README.md': '' });
    outer.git('submodule', 'add', '../inner', 'cores/in ner');
    outer.commit({});
    Object.assign(p.env, { GIT_DIR: p.path('../outer/.git'), GIT_INDEX_FILE: p.path('../index') });
    await p.run('add', 'ip', '../outer', '--path', 'cores/in ner');
    expect([await result(p), p.exists('../index')]).toEqual(['7', false]);
  });

  test('a wrong address or revision says so, and writes nothing', async () => {
    const p = project();
    repository(p, 'util', valued(1));
    for (const [args, message] of [
      [['../util', '--rev', 'v9'], 'has no branch, tag or commit v9'],
      [['../util', '--rev', 'abcdef12'], 'has no branch, tag or commit abcdef12'],
      [['--git', '../nothing'], 'cannot fetch ../nothing'],
      [['../nothing'], 'there is no folder'],
      [['../util', `--rev=--upload-pack=touch ${p.path('x')}`], 'is not a branch'],
      [['x', `--git=--upload-pack=touch ${p.path('x')}`], 'is not the address'],
    ] as const) {
      expect(await p.run('add', ...args)).toMatchObject({ exitCode: 2, stderr: expect.stringContaining(message) });
    }
    expect((await p.run('add', '../util', '--dry-run')).stdout).toMatch(/^git fetch .* -- /);
    expect(readdirSync(p.root).filter((name) => name !== '.hdlx')).toEqual([]);
  });
});

needs('ghdl')('libraries from a folder', () => {
  test('they are live, bring their own, may ask back, and need no install', async () => {
    const p = project({
      ...userOf('mid'),
      'hdl.config.json': { libraries: { mid: { path: '../my (libs) {a,b}/mid' }, near: { path: 'vendor/near' } } },
      'vendor/near/tb.vhd': testbench(''),
      '../my (libs) {a,b}/mid/p.vhd': uses('base', 'base.p.k + 1')['p.vhd'],
      '../my (libs) {a,b}/mid/hdl.config.ts': `export default { libraries: { base: { path: 'deps/base' }, app: { path: '../../project' } } };`,
      '../my (libs) {a,b}/mid/.gitignore': 'old/',
      '../my (libs) {a,b}/mid/old/p.vhd': constantPackage('p', 0),
      '../my (libs) {a,b}/mid/deps/base/src/p.vhd': constantPackage('p', 4),
      '../my (libs) {a,b}/mid/deps/base/hdl.config.json': { libraries: { base: 'src/*.vhd' } },
    });
    expect(await result(p)).toBe('5');
    p.edit('../my (libs) {a,b}/mid/deps/base/src/p.vhd', '4', '6');
    expect([await result(p), p.exists('hdl.lock'), p.exists('../my (libs) {a,b}/mid/.hdlx')]).toEqual([
      '7',
      false,
      false,
    ]);
    p.write('../my (libs) {a,b}/mid/deps/base/hdl.config.json', '{\n"libraries": 3 }');
    expect(await result(p)).toContain('mid/deps/base/hdl.config.json:2');
  });
});
