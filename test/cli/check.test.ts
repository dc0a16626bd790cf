import { expect, test } from 'vitest';
import { constantPackage, testbench, threeParts } from '../support/designs.js';
import { needs, project } from '../support/index.js';

const places = ({ diagnostics }) =>
  diagnostics
    .filter(({ file }) => file)
    .map(({ file, line }) => `${file}:${line}`)
    .sort();

for (const backend of ['mcode', 'llvm']) {
  needs(`ghdl-${backend}`)(`hdlx check and hdlx ghdl on ${backend}`, () => {
    test('check finds the error in every file, each once, and leaves the build alone', async () => {
      const p = project(threeParts);
      const run = (...args) => p.run(...args, '--json', '--no-cache', '--backend', backend);
      await run('build');
      expect(await run('check')).toMatchObject({ exitCode: 0, diagnostics: [] });
      const broken = {
        'leaf.vhd': p.read('leaf.vhd').replace('300', 'nope'),
        'tb.vhd': p.read('tb.vhd').replace('1 ns', 'true'),
        'syntax.vhd': 'package syntax is\nconstant;\nend;',
        'bad.vhd': constantPackage('bad', 'nope'),
        'lib/user.vhd': `library lib;\n${constantPackage('user', 'lib.bad.k + work.syntax.k')}`,
        'lost.vhd': constantPackage('lost', 'work.nowhere.k'),
      };
      for (const [file, text] of Object.entries(broken)) p.write(file, text);
      const result = await run('check');
      expect(result).toMatchObject({ exitCode: 1, done: { compiled: [] } });
      expect([...new Set(places(result))]).toEqual([
        'bad.vhd:2',
        'leaf.vhd:3',
        'lost.vhd:2',
        'syntax.vhd:2',
        'tb.vhd:5',
      ]);
      expect(result.diagnostics.at(-1).message).toMatch(/in 1 dependent file: lib\/user\.vhd$/);
      for (const file of Object.keys(broken)) p.remove(file);
      for (const [file, text] of Object.entries(threeParts)) p.write(file, text);
      expect((await run('build')).done).toMatchObject({ ok: true, compiled: [] });
    });

    test("ghdl runs with the project's libraries", async () => {
      const p = project({
        'p.vhd': constantPackage('p', 1),
        'tb.vhd': testbench("report integer'image(util.p.k);", { context: 'library util;' }),
      });
      const ghdl = (...args) => p.run('ghdl', '--backend', backend, ...args);
      expect((await ghdl('--', '--dir')).stdout).toMatch(/entity tb/);
      expect((await ghdl('--work', 'util', '--', '--dir')).stdout).toMatch(/package p/);
      expect(await ghdl('--', '--xref-html', 'tb.vhd')).toMatchObject({ exitCode: 0, stderr: '' });
      expect(p.exists('html/index.html')).toBe(true);
      expect((await ghdl('--', '--elab-run', 'tb')).stdout).toMatch(/\(report note\): 1/);
      expect((await ghdl('--', '--version')).stdout).toContain(backend);
      expect((await ghdl('--dry-run', '--', '-s', './p.vhd')).stdout).toContain('--work=util ./p.vhd');
      expect(await ghdl('--', '-e', 'nope')).toMatchObject({ exitCode: 1, stderr: expect.stringContaining('nope') });
    });
  });
}

needs('ghdl')('hdlx check --synth', () => {
  test("finds what cannot be hardware, and takes the design's notes for no fault", async () => {
    const p = project({
      'leaf.vhd': threeParts['leaf.vhd'].replace('300;', '300; assert false report "hello" severity note;'),
      'slow.vhd': testbench('wait for 1 ns;', { name: 'slow' }),
    });
    expect(await p.run('check', '--synth', 'leaf', '--json')).toMatchObject({
      exitCode: 0,
      diagnostics: [{ severity: 'note', file: 'leaf.vhd', line: 3 }],
    });
    const result = await p.run('check', '--synth', 'slow', '--json');
    expect(result).toMatchObject({ exitCode: 1, diagnostics: { 0: { file: 'slow.vhd' } } });
  });
});
