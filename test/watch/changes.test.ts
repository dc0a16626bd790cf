// Which changes start a round, and which do not.
import { execFileSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { constantPackage, show, testbench, threeParts } from '../support/designs.js';
import { needs, project } from '../support/index.js';
import { startWatch } from './support.js';

const architecture = (name: string, value: number) => `architecture ${name} of leaf is begin y <= ${value}; end;\n`;

needs('ghdl')('what a watch follows', () => {
  test('edits, saves by rename, new folders, renames and deletions', async () => {
    const p = project(threeParts);
    const watch = startWatch(p, 'watch');
    await watch.gives(321);

    watch.atOnce(() => p.edit('leaf.vhd', '300', '400'));
    expect(await watch.gives(421)).toMatchObject({ changed: ['leaf.vhd'], done: { compiled: ['leaf.vhd'] } });

    // Twice, since a watch on the file itself would be left on the one that was replaced.
    for (const value of [2, 3]) {
      p.write('p.vhd.tmp', constantPackage('p', value));
      p.move('p.vhd.tmp', 'p.vhd');
      await watch.gives(420 + value);
    }
    p.move('p.vhd', 'p.vhd~');
    p.write('p.vhd', constantPackage('p', 4));
    p.remove('p.vhd~');
    await watch.gives(424);

    p.remove('p.vhd');
    await watch.fails(/tb\.vhd/);
    p.write('new/deep/er/p.vhd', constantPackage('p', 5));
    await watch.gives(425);
    p.move('new', 'lib');
    await watch.round(({ done }) => done?.compiled.includes('lib/deep/er/p.vhd'));
    p.edit('lib/deep/er/p.vhd', '5', '6');
    await watch.gives(426);

    watch.atOnce(() => {
      p.remove('lib');
      p.write('lib/deep/er/p.vhd', constantPackage('p', 7));
    });
    await watch.gives(427);
    p.edit('lib/deep/er/p.vhd', '7', '8');
    await watch.gives(428);

    p.move('lib', '../moved away');
    await watch.fails(/tb\.vhd/);
    symlinkSync(p.path('../moved away/deep/er/p.vhd'), p.path('link.vhd'));
    await watch.gives(428);
    p.remove('.hdlx');
    p.edit('../moved away/deep/er/p.vhd', '8', '9');
    await watch.gives(429);
    expect((await watch.stop()).exitCode).toBe(130);
  });

  test('not its own outputs, nor a change outside the hierarchy, unless that joins it', async () => {
    const writes = 'std.textio.file_open(log, "out.txt", write_mode);';
    const p = project({
      'leaf.vhd': 'entity leaf is port (y : out integer); end;',
      'a.vhd': architecture('first', 1),
      'other.vhd': constantPackage('other', 1),
      '.gitignore': 'ignored/\n',
      'hdl.config.json': { plugins: [{ files: 'regs/*', command: ['cat', '{input}'] }] },
      'tb.vhd': testbench(`wait for 1 ns; ${writes} ${show('s')}`, {
        declarations: 'signal s : integer := 0; file log : std.textio.text;',
        body: 'u : entity work.leaf port map (s);',
      }),
    });
    const watch = startWatch(p, 'sim', 'tb', '--watch', '--vcd', 'waves/tb.vcd', '--ghw', 'tb.ghw');
    await watch.gives(1);
    const before = watch.rounds().length;

    p.write('notes.md', 'no source');
    p.write('ignored/z.vhd', architecture('ignored', 9));
    p.edit('other.vhd', '1', 'not VHDL');
    await watch.ignores('other.vhd');
    watch.atOnce(() => p.write('a.vhd', p.read('a.vhd')));
    await watch.ignores('a.vhd');
    expect(watch.rounds()).toHaveLength(before);
    expect(watch.seen().stderr).not.toMatch(/notes|out\.txt|waves|ghw|for \.$/m);

    p.write('z.vhd', architecture('second', 2));
    await watch.gives(2);
    expect(p.exists('waves/tb.vcd') && p.exists('tb.ghw') && p.exists('out.txt')).toBe(true);
  });

  test('the config, what it imports, and what a plugin read', async () => {
    const config = `import { defineConfig } from 'hdlx';
      import { offset } from './settings/offset.mjs';
      export default defineConfig({
        sim: { generics: { offset } },
        plugins: [{
          name: 'number',
          files: ['*.number'],
          transpile(source, context) {
            const scale = context.read('../data/scale.txt');
            if (!scale) return { diagnostics: [{ severity: 'error', message: 'there is no scale.txt' }] };
            const value = source.text * scale.text;
            return { files: [{ name: 'p.vhd', text: 'package p is constant k : integer := ' + value + '; end;' }] };
          },
        }],
      });`;
    const p = project({
      'hdl.config.ts': 'export default {',
      'settings/offset.mjs': 'export const offset = 100;',
      '../data/scale.txt': '1',
      'p.number': '2',
      'tb.vhd': testbench(show('work.p.k + offset'), { generics: 'offset : integer := 0' }),
    });
    const watch = startWatch(p, 'watch');
    await watch.fails(/hdl\.config\.ts/);
    // A log of the events must not feed itself.
    p.write('events.json', '{}');
    p.write('hdl.config.ts', config);
    await watch.gives(102);

    p.write('p.number', '3');
    await watch.gives(103);
    p.write('../data/scale.txt', '10');
    await watch.gives(130);
    p.remove('../data');
    await watch.fails(/scale\.txt/);
    p.write('../data/scale.txt', '20');
    await watch.gives(160);

    p.write('settings/offset.mjs', 'export const offset = ;');
    await watch.fails(/offset\.mjs/);
    p.write('settings/offset.mjs', 'export const offset = 200;');
    await watch.gives(260);
    p.edit('hdl.config.ts', 'sim:', 'simm:');
    await watch.fails(/simm/);
    p.remove('hdl.config.ts');
    await watch.fails(/tb\.vhd/);
  });

  test('with no top it builds, from an empty folder on, and by polling too', async () => {
    const p = project();
    p.env.CHOKIDAR_USEPOLLING = '1';
    const watch = startWatch(p, 'watch');
    await watch.fails(/no VHDL sources/);
    p.write('rtl/p.vhd', constantPackage('p', 1));
    await watch.round(({ done }) => done?.ok && done.compiled.includes('rtl/p.vhd'));
    p.edit('rtl/p.vhd', '1', 'unknown');
    await watch.fails(/"file":"rtl\/p.vhd","line":2/);
    p.edit('rtl/p.vhd', 'unknown', '7');
    p.write('tb.vhd', testbench(show('work.p.k')));
    await watch.gives(7);
  });
});

needs('ghdl', 'git')('a burst', () => {
  test('a checkout of hundreds of files is one round', async () => {
    const p = project();
    const git = (...args: string[]) =>
      execFileSync('git', ['-c', 'user.name=t', '-c', 'user.email=t@example.com', ...args], { cwd: p.root });
    git('init', '-q');
    for (const [branch, first] of [
      ['old', 0],
      ['new', 50],
    ] as const) {
      git('checkout', '-qb', branch);
      git('rm', '-rq', '--ignore-unmatch', '.');
      for (let id = first; id < first + 200; id++) p.write(`g${id >> 4}/p${id}.vhd`, constantPackage(`p${id}`, first));
      git('add', '.');
      git('commit', '-qm', branch);
    }
    const watch = startWatch(p, 'build', '--watch');
    await watch.passed();
    const before = watch.rounds().length;

    watch.atOnce(() => git('checkout', '-q', 'old'));
    const { done } = await watch.passed();
    expect(done.compiled).toHaveLength(200);
    expect(done.compiled).toContain('g0/p0.vhd');
    watch.atOnce(() => p.write('g0/p0.vhd', p.read('g0/p0.vhd')));
    await watch.ignores('p0.vhd');
    expect(watch.rounds()).toHaveLength(before + 1);
  });
});
