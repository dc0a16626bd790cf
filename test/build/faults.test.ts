// After each fault, the next build must be right with no manual clean.
import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, renameSync, rmSync, statSync, symlinkSync, truncateSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { freeRunning, testbench, threeParts } from '../support/designs.js';
import { cli, needs, project, random } from '../support/index.js';
import { isRunning, wrapGhdl } from '../support/wrapper.js';

const kills = Number(process.env.HDLX_KILLS ?? 4);

function filesUnder(folder: string) {
  const names = readdirSync(folder, { recursive: true }).sort();
  return names
    .map((name) => path.join(folder, name))
    .filter((file) => statSync(file, { throwIfNoEntry: false })?.isFile());
}

for (const backend of ['mcode', 'llvm']) {
  const args = ['sim', '--json', '--backend', backend];
  const expectResult = async (p, value, ...more) => {
    const result = await p.run(...args, ...more);
    expect(result).toMatchObject({ exitCode: 0, output: expect.stringContaining(`RESULT ${value}\n`) });
    return result;
  };

  needs(`ghdl-${backend}`)(`faults on ${backend}`, () => {
    test('SIGKILL at random moments', { timeout: 60_000 + kills * 10_000 }, async () => {
      const p = project(threeParts);
      const started = Date.now();
      await expectResult(p, 321);
      const span = Date.now() - started;
      const rng = random(10);
      for (let round = 2; round < kills + 2; round++) {
        if (rng.chance(0.2)) p.remove('.hdlx');
        p.edit('p.vhd', /:= \d+/, `:= ${round + 1000}`);
        const victim = p.start(...args);
        await sleep(rng.int(span / 8, span));
        await victim.stop('SIGKILL');
        const value = rng.chance(0.5) ? round + 1000 : round;
        p.write('p.vhd', p.read('p.vhd').replace(/:= \d+/, `:= ${value}`));
        await expectResult(p, 320 + value);
      }
    });

    test('truncated and deleted files under .hdlx and in the cache', async () => {
      const p = project({ ...threeParts, 'p.vhd': `\ufeff${threeParts['p.vhd']}` });
      p.move('leaf.vhd', 'the leaf.vhd');
      await expectResult(p, 321);
      const rng = random(3);
      for (const share of [1, 0.3, 0.3, 0.3]) {
        for (const file of [...filesUnder(p.path('.hdlx')), ...filesUnder(p.cacheDir)].filter(() =>
          rng.chance(share),
        )) {
          if (rng.chance(0.3)) rmSync(file);
          else truncateSync(file, statSync(file).size >> 1);
        }
        await expectResult(p, 321);
      }
    });

    test('the cache serves a deleted .hdlx, an earlier version, and a moved project', async () => {
      const p = project(threeParts);
      await expectResult(p, 321);
      p.remove('.hdlx');
      expect((await expectResult(p, 321)).done).toMatchObject({ compiled: [], cached: { length: 4 } });
      p.edit('p.vhd', ':= 1', ':= 2');
      await expectResult(p, 322);
      p.edit('p.vhd', ':= 2', ':= 1');
      expect((await expectResult(p, 321)).done.compiled).toEqual([]);

      const moved = project();
      moved.env.HDLX_CACHE_DIR = p.cacheDir;
      renameSync(p.root, moved.root);
      expect(await expectResult(moved, 321)).toMatchObject({
        done: { compiled: [] },
        output: expect.stringMatching(/^tb\.vhd:/),
      });
      moved.edit('leaf.vhd', '300', '400');
      expect((await expectResult(moved, 421)).done.compiled).toEqual(['leaf.vhd']);
    });

    test('a source saved while it is being compiled', async () => {
      const p = project(threeParts);
      wrapGhdl(p, `[ "$1" = -a ] && mkdir ../once 2>/dev/null && sed -i 's/:= 1;/:= 5;/' p.vhd`);
      await expectResult(p, 325);
      p.edit('p.vhd', ':= 5', ':= 1');
      await expectResult(p, 321);
    });

    test('GHDL crashing, then hanging', async () => {
      const p = project(threeParts);
      wrapGhdl(p, '[ "$1" = -a ] && kill -SEGV $$');
      expect(await p.run(...args)).toMatchObject({
        exitCode: 3,
        diagnostics: { 0: { message: 'GHDL crashed: SIGSEGV' } },
      });
      wrapGhdl(p, `[ "$1" = -a ] && { trap '' TERM; sleep 1000 & echo $! > ../pid.new; mv ../pid.new ../pid; wait; }`);
      const hung = p.start(...args, '-j', '1');
      await hung.until(() => p.exists('../pid'));
      expect((await hung.stop()).exitCode).toBe(130);
      await expect.poll(() => isRunning(Number(p.read('../pid')))).toBe(false);
      wrapGhdl(p, '');
      await expectResult(p, 321);
    });

    test('GHDL reporting a bug of its own as it elaborates or runs', async () => {
      const p = project(threeParts);
      const report = '*** GHDL Bug occurred ***\\nraised CONSTRAINT_ERROR : trans.adb:7\\n0x55 0x56';
      wrapGhdl(p, `case $1 in -e | -r) printf '${report}\\n' >&2; exit 2;; esac`);
      expect(await p.run(...args)).toMatchObject({
        exitCode: 3,
        output: '',
        diagnostics: { 0: { message: 'GHDL crashed: raised CONSTRAINT_ERROR : trans.adb:7' } },
      });
      wrapGhdl(p, '');
      await expectResult(p, 321);
    });

    test('a second hdlx waits for the first, and says so', async () => {
      const p = project(threeParts);
      wrapGhdl(
        p,
        `waitFor() { until [ -e $1 ]; do sleep 0.05; done; }
        [ "$1" = -a ] && { touch ../compiling; waitFor ../go; }
        [ "$1" = -r ] && [ -n "$HOLD" ] && waitFor ../run`,
      );
      // On mcode, the first simulation starts only after the second hdlx has tidied the build folder.
      p.env.HOLD = '1';
      const first = p.start(...args);
      p.env.HOLD = '';
      await first.until(() => p.exists('../compiling'));
      const second = p.start(...args);
      await second.until(({ stdout }) => stdout.includes('waiting for another hdlx'));
      p.write('../go', '');
      expect(await second.exited).toMatchObject({ exitCode: 0, done: { compiled: [] } });
      p.write('../run', '');
      expect(await first.exited).toMatchObject({ exitCode: 0 });
    });

    test('a read-only source tree, with the build folder elsewhere', async () => {
      const p = project({ ...threeParts, 'p.vhd': `\ufeff${threeParts['p.vhd']}` });
      chmodSync(p.root, 0o555);
      await expectResult(p, 321, '--build-dir', '../built here');
      chmodSync(p.root, 0o755);
      expect(readdirSync(p.root).sort()).toEqual(Object.keys(threeParts).sort());
    });
  });
}

// A small file system of the test's own, which not every kernel lets it make.
const canMount = spawnSync('unshare', ['-rm', 'mount', '-t', 'tmpfs', 'tmpfs', tmpdir()]).status === 0;

needs('ghdl-llvm')('a full disk', () => {
  test.runIf(canMount)('is named as the cause, at whichever write it strikes', async () => {
    const p = project(threeParts);
    p.write('../disk/.keep', '');
    const hdlx = `"$0" "$1" sim --backend llvm --no-cache --build-dir ../disk/build`;
    const script = `mount -t tmpfs -o size=4k tmpfs ../disk
      for size in 4k 16k 32k 64k 400k; do
        mount -o remount,size=$size ../disk; ${hdlx} 2>&1; echo "exit $?"
        mount -o remount,size=50m ../disk; ${hdlx}; rm -r ../disk/build
      done`;
    const { stdout, status } = spawnSync('unshare', ['-rm', 'sh', '-c', script, process.execPath, cli], {
      cwd: p.root,
      encoding: 'utf8',
    });
    expect(status).toBe(0);
    const rounds = stdout.split(/RESULT 321\n/).slice(0, -1);
    expect(rounds).toEqual(Array(5).fill(expect.stringMatching(/disk is full[^]*exit 3\n/)));
  });
});

needs('ghdl')('faults around the build', () => {
  test('a symlink loop', async () => {
    const p = project(threeParts);
    symlinkSync('.', p.path('again'));
    symlinkSync('self.vhd', p.path('self.vhd'));
    expect((await p.run('sim')).stdout).toContain('RESULT 321');
  });

  test('a closed pipe ends hdlx and its simulator quietly', async () => {
    const p = project({
      'tb.vhd': freeRunning.replace('report "running";', 'loop report "running"; wait for 1 ns; end loop;'),
    });
    const script = '"$0" "$1" sim --no-cache 2>../stderr | head -1';
    expect(execFileSync('sh', ['-c', script, process.execPath, cli], { cwd: p.root, encoding: 'utf8' })).toContain(
      'running',
    );
    expect(readFileSync(p.path('../stderr'), 'utf8')).not.toMatch(/EPIPE|error/);
  });

  test('a simulator that outlives its killed hdlx ends with the next build', async () => {
    const p = project(threeParts);
    wrapGhdl(
      p,
      '[ "$1" = -r ] && { echo $$ > ../pid; kill -KILL $PPID; while [ -e /proc/$PPID ]; do sleep 0.02; done; }',
    );
    expect((await p.run('sim', '--backend', 'mcode')).signal).toBe('SIGKILL');
    const pid = Number(p.read('../pid'));
    await expect.poll(() => readFileSync(`/proc/${pid}/stat`, 'utf8'), { timeout: 60_000 }).toContain('(ghdl-mcode) S');
    await p.run('build');
    await expect.poll(() => isRunning(pid), { timeout: 60_000 }).toBe(false);
  });

  test("a library file from an earlier run of GHDL by hand does not hide the project's own", async () => {
    const p = project({
      'p.vhd': threeParts['p.vhd'],
      'tb.vhd': testbench("report integer'image(util.p.k);", { context: 'library util;' }),
    });
    execFileSync('ghdl', ['-a', '--std=08', '--work=util', 'p.vhd'], { cwd: p.root });
    p.edit('p.vhd', ':= 1', ':= 2');
    expect(await p.run('sim')).toMatchObject({ exitCode: 2, stderr: expect.stringContaining('util-obj08.cf') });
    p.remove('util-obj08.cf');
    expect((await p.run('sim')).stdout).toMatch(/: 2$/m);
  });
});
