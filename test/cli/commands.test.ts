import { expect, test } from 'vitest';
import { build, simulate, UsageError } from '../../src/index.js';
import { constantPackage, threeParts } from '../support/designs.js';
import { needs, project } from '../support/index.js';

test('help lists the commands, and each has examples', async () => {
  const p = project();
  const { stdout } = await p.run('--help');
  const names = [.../Commands\n(.*?)\n\n/s.exec(stdout)[1].matchAll(/^ {2}(\w+)/gm)].map(([, name]) => name);
  expect(names).toEqual(expect.arrayContaining(['build', 'sim', 'transpile', 'list', 'clean', 'doctor', 'setup']));
  for (const name of names)
    expect((await p.run(name, '--help')).stdout).toMatch(new RegExp(`Examples\n +hdlx ${name}`));
});

test.each([
  [['biuld'], 'hdlx build'],
  [['sim', '--stoptime', '1us'], '--stop-time'],
  [['build', '--std', '2012'], '2012'],
  [['build', '-j', 'many'], 'many'],
  [['sim', '-g', 'width'], 'NAME=VALUE'],
  [['sim', 'tbb'], 'tb'],
])('hdlx %j is a usage error that mentions %s', async (args, text) => {
  const { exitCode, diagnostics, events } = await project(threeParts).run(...args, '--json');
  expect(exitCode).toBe(2);
  expect(diagnostics[0].message + diagnostics[0].hint).toContain(text);
  expect(events.filter(({ type }) => type === 'done')).toEqual([events.at(-1)]);
});

test('without GHDL, building says what to run, and listing still works', async () => {
  const p = project(threeParts);
  p.env.PATH = p.root;
  expect(await p.run('build')).toMatchObject({ exitCode: 3, stderr: expect.stringContaining('hdlx setup') });
  expect((await p.run('list')).stdout).toMatch(/^work\.leaf\(rtl\) +architecture +leaf\.vhd:2$/m);
  expect((await p.run('list', 'tops')).stdout).toBe('work.tb  testbench\n');
  expect((await p.run('list', 'libraries')).stdout).toBe('work  4 files\n');
  expect((await p.run('list', 'order', 'tb')).stdout).toMatch(/tb\.vhd\n$/);
});

test('--dry-run prints the commands and writes nothing', async () => {
  const p = project(threeParts);
  const { stdout, exitCode } = await p.run('sim', '--dry-run', '--stop-time', '1.5us');
  expect(exitCode).toBe(0);
  expect(stdout).toMatch(/ghdl -a --std=08 .*tb\.vhd\n[^]*--stop-time=1500ns/);
  expect(p.exists('.hdlx')).toBe(false);
});

test('clean removes the build folder, and never one that holds other files', async () => {
  const p = project({ ...threeParts, 'rtl/keep.vhd': '' });
  await p.run('list');
  expect(p.exists('.hdlx')).toBe(true);
  await p.run('clean');
  expect(p.exists('.hdlx')).toBe(false);
  for (const folder of ['rtl', '.', '..']) expect((await p.run('clean', '--build-dir', folder)).exitCode).toBe(2);
  expect(p.exists('rtl/keep.vhd')).toBe(true);
});

needs('ghdl')('with GHDL', () => {
  test('a diagnostic shows its source line, with the column in characters', async () => {
    const { stderr } = await project({ 'p.vhd': constantPackage('p', '/* é */\tnope') }).run('build');
    expect(stderr).toContain('p.vhd:2:35: error: no declaration for "nope"');
    const [source, caret] = stderr.split('\n').filter((line) => line.includes(' | '));
    expect(caret.indexOf('^')).toBe(source.indexOf('nope'));
  });

  test('the API does what the commands do', async () => {
    const options = { cwd: project(threeParts).root, cache: false };
    expect((await build(options)).compiled).toHaveLength(4);
    const lines = [];
    const result = await simulate({
      ...options,
      onEvent: (event) => event.type === 'output' && lines.push(event.text),
    });
    expect(result).toMatchObject({ ok: true, compiled: [], simulation: { top: 'work.tb', time: '1 ns' } });
    expect(lines).toEqual([expect.stringContaining('RESULT 321')]);
    await expect(simulate({ ...options, top: 'nope' })).rejects.toBeInstanceOf(UsageError);
  });
});
