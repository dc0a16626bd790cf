// `--backend auto`. Earlier runs are written into its timings, so that no test depends on how long anything takes.
import path from 'node:path';
import { expect, test } from 'vitest';
import { findProgram } from '../../src/base/process.js';
import { assign } from '../../src/build/auto/assign.js';
import { Timings } from '../../src/build/auto/timings.js';
import { needs, type Project, project, type Result } from '../support/index.js';

const mcode = {
  backend: 'mcode',
  slowness: 1,
  build: { perFile: 0, perMegabyte: 0, perTop: 0 },
  start: { perRun: 0, perMegabyte: 0 },
} as const;
const llvm = { ...mcode, backend: 'llvm', slowness: 0.5 } as const;
const microsecond = 10n ** 9n;
const edited = { sources: '', wasBuilt: false };

const bench = (name: string) =>
  `entity ${name} is end; architecture a of ${name} is begin process begin report "ran"; wait; end process; end;`;
const choices = ({ events }: Result) =>
  Object.fromEntries(
    events.filter(({ type }) => type === 'chosen').flatMap(({ tops, backend }) => tops.map((top) => [top, backend])),
  );

function ranFor(p: Project, seconds: Record<string, number>, stopTime?: bigint) {
  const timings = new Timings(p.path('.hdlx'));
  for (const [top, each] of Object.entries(seconds))
    timings.noteRuns(top, mcode, [{ seconds: each, stopTime }], edited);
  timings.save();
}

test('a build that no single top is worth is made when they all share it', () => {
  const option = (build: number, run: number) => ({ toBuild: () => new Map([['design', build]]), toRun: () => run });
  const [quick, compiled] = [option(0, 4), option(5, 2)];
  expect([...assign(['a', 'b'], [quick, compiled]).values()]).toEqual([quick, quick]);
  expect([...assign(['a', 'b', 'c'], [quick, compiled]).values()]).toEqual([compiled, compiled, compiled]);
});

test('a measured run replaces the estimate of a simulator', () => {
  const timings = new Timings(project().root);
  timings.noteRuns('tb', mcode, [{ seconds: 10, stopTime: microsecond }], edited);
  expect(timings.expected('tb', llvm, 2n * microsecond).seconds).toBe(10);
  timings.noteRuns('tb', llvm, [{ seconds: 30, stopTime: 2n * microsecond }], edited);
  expect([mcode, llvm].map((each) => timings.expected('tb', each, microsecond).seconds)).toEqual([10, 15]);
});

needs('ghdl-mcode', 'ghdl-llvm')('with GHDL', () => {
  // An argument for the simulator rules NVC out, where it is installed.
  const auto = ['--backend=auto', '--json', '--', '--unbuffered'];

  test('each top gets its own, by its earlier runs', async () => {
    const p = project({ 'long_tb.vhd': bench('long_tb'), 'short_tb.vhd': bench('short_tb') });
    expect(choices(await p.run('test', ...auto))).toEqual({ 'work.long_tb': 'mcode', 'work.short_tb': 'mcode' });
    expect(new Timings(p.path('.hdlx')).expected('work.long_tb', mcode, undefined)).toMatchObject({ runs: 1 });
    ranFor(p, { 'work.long_tb': 600, 'work.short_tb': 0.01 });
    const result = await p.run('test', ...auto);
    expect(choices(result)).toEqual({ 'work.long_tb': 'llvm', 'work.short_tb': 'mcode' });
    expect(result.events.find(({ type }) => type === 'tested')).toMatchObject({ passed: 2 });
  });

  test('the stop time, and what is built, count', async () => {
    const p = project({ 'tb.vhd': bench('tb') });
    const choiceFor = async (stopTime: string) => {
      ranFor(p, { 'work.tb': 0.2 }, microsecond);
      return choices(await p.run('sim', '--stop-time', stopTime, ...auto))['work.tb'];
    };
    await p.run('build', '--backend=mcode');
    expect(await choiceFor('1us')).toBe('mcode');
    expect(await choiceFor('1ms')).toBe('llvm');
    expect(await choiceFor('1us')).toBe('llvm');
  });
});

needs('nvc', 'ghdl-mcode')('with NVC', () => {
  test('it is taken, unless it cannot do what is asked', async () => {
    const p = project({ 'tb.vhd': bench('tb') });
    expect(choices(await p.run('sim', '--backend=auto', '--json'))).toEqual({ 'work.tb': 'nvc' });
    expect(choices(await p.run('sim', '--backend=auto', '--json', '--ghw'))['work.tb']).toMatch(/mcode|llvm|gcc/);
  });
});

needs('ghdl-mcode')('a dry run', () => {
  test('takes no simulator that is absent', async () => {
    const p = project({ 'tb.vhd': bench('tb') });
    p.env.PATH = path.dirname(findProgram('ghdl-mcode'));
    expect(choices(await p.run('sim', '--backend=auto', '--json', '--dry-run'))).toEqual({ 'work.tb': 'mcode' });
  });
});

test('with no simulator, it says how to get one', async () => {
  const p = project({ 'tb.vhd': bench('tb') });
  p.env.PATH = '';
  expect(await p.run('sim', '--backend=auto')).toMatchObject({
    exitCode: 3,
    stderr: expect.stringContaining('GHDL is not installed'),
  });
});
