// Saves that come during a round, and the ways to end a watch.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, symlinkSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { constantPackage, show, testbench, threeParts } from '../support/designs.js';
import { cli, fixture, needs, project, random, repository } from '../support/index.js';
import { childrenOf, isRunning, wrapGhdl } from '../support/wrapper.js';
import { startWatch } from './support.js';

const patiently = { timeout: 90_000 };

needs('ghdl', 'mkfifo')('a save during a round', () => {
  test('ends the simulation if it bears on it, and leaves the dump before', async () => {
    // Opening a pipe that nobody writes never ends, and costs nothing.
    const p = project({
      'p.vhd': constantPackage('p', 1),
      'other.vhd': constantPackage('other', 1),
      'tb.vhd': testbench(
        `${show('work.p.k')} if work.p.k mod 2 = 0 then std.textio.file_open(f, "../pipe"); end if;`,
        {
          declarations: 'file f : std.textio.text; signal s : bit;',
        },
      ),
    });
    await once(spawn('mkfifo', [p.path('../pipe')]), 'exit');
    const watch = startWatch(p, 'sim', '--watch', '--vcd', 'tb.vcd');
    await watch.gives(1);
    const dump = p.read('tb.vcd');

    p.edit('p.vhd', '1', '2');
    await watch.round(({ result }) => result === 2);
    const [simulator] = childrenOf(watch.child.pid);
    p.edit('other.vhd', '1', '2');
    await watch.ignores('other.vhd');
    expect(isRunning(simulator)).toBe(true);

    p.edit('p.vhd', '2', '4');
    await watch.round(({ result }) => result === 4);
    expect(watch.rounds().find(({ result }) => result === 2)?.done).toMatchObject({ ok: false, cancelled: true });
    expect(isRunning(simulator)).toBe(false);
    expect(p.read('tb.vcd')).toBe(dump);

    const [last] = childrenOf(watch.child.pid);
    expect((await watch.stop()).exitCode).toBe(130);
    expect(isRunning(last)).toBe(false);
  });

  test('ends the analysis too', async () => {
    const p = project(threeParts);
    wrapGhdl(p, '[ $1 != --version ] && [ -e ../slow ] && mv ../slow ../started && exec sleep 1000');
    const watch = startWatch(p, 'watch');
    await watch.gives(321);
    watch.atOnce(() => {
      p.write('../slow', '');
      p.edit('leaf.vhd', '300', '400');
    });
    await vi.waitUntil(() => p.exists('../started'), patiently);
    p.edit('p.vhd', '1', '2');
    await watch.gives(422);
  });

  test('is never lost, whenever it comes', async () => {
    const rng = random(3);
    const names = ['a', 'b', 'c'];
    const values = new Map(names.map((name) => [name, 0]));
    const p = project({ 'tb.vhd': testbench(show(names.map((name) => `work.${name}.k`).join(' + '))) });
    for (const name of names) p.write(`${name}/${name}.vhd`, constantPackage(name, 0));
    const watch = startWatch(p, 'watch');
    let serial = 0;
    for (let burst = 0; burst < Number(process.env.HDLX_WATCH_BURSTS ?? 8); burst++) {
      for (let saves = rng.int(1, 5); saves > 0; saves--) {
        const name = rng.pick(names);
        const [file, text] = [`${name}/${name}.vhd`, constantPackage(name, ++serial)];
        values.set(name, serial);
        if (rng.chance(0.25)) p.remove(name);
        p.write(rng.chance(0.5) ? file : `${file}.new`, text);
        if (p.exists(`${file}.new`)) p.move(`${file}.new`, file);
        // Only to spread the saves over the stages of a round: any timing must give the same end.
        await new Promise((resolve) => setTimeout(resolve, rng.pick([0, 3, 10, 30, 60, 130])));
      }
      await watch.gives([...values.values()].reduce((sum, value) => sum + value));
    }
    expect(watch.seen().stdout).not.toContain('bug in hdlx');
  });
});

needs('ghdl', 'script')('on a terminal', () => {
  test('the status says how the round went, r reruns and q quits', async () => {
    const p = project(threeParts);
    const env = { ...process.env, ...p.env, TERM: 'xterm', NODE: process.execPath, CLI: cli };
    const terminal = spawn('script', ['-qec', 'exec "$NODE" "$CLI" watch', '/dev/null'], { cwd: p.root, env });
    onTestFinished(() => void terminal.kill());
    let screen = '';
    terminal.stdout.on('data', (text) => (screen += text));
    const shows = (text: RegExp) => vi.waitFor(() => expect(screen).toMatch(text), patiently);

    await shows(/RESULT 321[^]*ok, watching for changes {2}r rerun, q quit$/);
    terminal.stdin.write('r');
    await shows(/\] rerun[^]*RESULT 321[^]*ok, watching/);
    p.edit('p.vhd', ':=', '=');
    await shows(/\] p.vhd changed[^]*p.vhd:2[^]*failed, watching for changes/);
    terminal.stdin.write('q');
    expect(await once(terminal, 'exit')).toEqual([0, null]);
  });
});

needs('ghdl')('docs/watch.md', () => {
  test('the program watches until the design passes', async () => {
    const [, example] = /```js\n([^]*?)```/.exec(readFileSync(`${repository}/docs/watch.md`, 'utf8')) ?? [];
    const p = fixture('fixtures/counter', { 'example.mjs': example, 'node_modules/.keep': '' });
    symlinkSync(repository, p.path('node_modules/hdlx'));
    p.edit('rtl/counter.vhd', '+ 1', '+ 2');
    const program = spawn(process.execPath, ['example.mjs'], { cwd: p.root, env: { ...process.env, ...p.env } });
    onTestFinished(() => void program.kill());
    let said = '';
    program.stdout.on('data', (text) => (said += text));
    await vi.waitUntil(() => said, patiently);
    p.edit('rtl/counter.vhd', '+ 2', '+ 1');
    expect(await once(program, 'close')).toEqual([0, null]);
    expect(said).toMatch(/^(failed\n)+passed\n$/);
  });
});
