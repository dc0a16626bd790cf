import { expect, test } from 'vitest';
import { needs, project, type Result } from '../support/index.js';
import { machine, standInGhdl } from './machine.js';

function statuses({ events }: Result) {
  return Object.fromEntries(events.filter(({ type }) => type === 'check').map(({ name, status }) => [name, status]));
}

needs(
  'ghdl-mcode',
  'ghdl-llvm',
  'ghdl-gcc',
)('with real GHDL', () => {
  test('every backend runs the trial', async () => {
    const p = project();
    const result = await p.run('doctor', '--json');
    expect(result.exitCode).toBe(0);
    expect(statuses(result)).toMatchObject({
      node: 'ok',
      'ghdl-mcode': 'ok',
      'ghdl-llvm': 'ok',
      'ghdl-gcc': 'ok',
      cache: 'ok',
    });
    expect(result.events.at(-1)).toMatchObject({ type: 'done', ok: true });
    expect(p.exists('.hdlx')).toBe(false);
  });
});

test('only the simulator that is needed must be there', async () => {
  const m = machine({ ghdl: standInGhdl() });
  const result = await m.run('doctor', '--json');
  expect(result.exitCode).toBe(0);
  expect(statuses(result)).toMatchObject({ ghdl: 'ok', 'ghdl-llvm': 'missing', clash: 'missing' });
  expect((await m.run('doctor', '--backend', 'llvm')).exitCode).toBe(3);
});

test('a GHDL that cannot link is broken', async () => {
  const result = await machine({ ghdl: standInGhdl('llvm', '-e') }).run('doctor');
  expect(result).toMatchObject({ exitCode: 3, stderr: expect.stringContaining('cannot find -lz') });
});

test('a wrong config does not hide the tools', async () => {
  const m = machine({ ghdl: standInGhdl() });
  m.write('hdl.config.json', { tpo: 'a' });
  const result = await m.run('doctor', '--json');
  expect(result).toMatchObject({ exitCode: 2, diagnostics: [{ file: 'hdl.config.json', line: 2 }] });
  expect(statuses(result)).toMatchObject({ ghdl: 'ok', config: 'broken' });
});

test('a cache folder that cannot be made is pointed out', async () => {
  const m = machine({ ghdl: standInGhdl() });
  m.env.HDLX_CACHE_DIR = m.path('log/cache');
  expect(statuses(await m.run('doctor', '--json')).cache).toBe('broken');
});
