import path from 'node:path';
import { expect, test } from 'vitest';
import { constantPackage, freeRunning, show, testbench, threeParts } from '../support/designs.js';
import { fixture, needs, project } from '../support/index.js';

function withStandIn(p) {
  const script = path.join(import.meta.dirname, 'stand-in/gvhdl.js');
  p.write('../bin/gvhdl', `#!/bin/sh\nexec '${process.execPath}' '${script}' "$@"\n`, 0o755);
  p.write('../gvhdl.log', '');
  Object.assign(p.env, { PATH: `${p.path('../bin')}:${process.env.PATH}`, GVHDL_LOG: p.path('../gvhdl.log') });
  return {
    ...p,
    sim: (...args) => p.run('sim', '--backend', 'freehdl', '--json', ...args),
    calls: () =>
      p
        .read('../gvhdl.log')
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line)),
  };
}

needs('ghdl-mcode')('FreeHDL, as its manual describes it', () => {
  test.each([
    ['library-loop', 111],
    ['same-basename', 3],
    ['split-files', 11],
    ['saved-on-windows', 7],
  ])('runs the sample %s', async (name, result) => {
    const p = withStandIn(fixture(`test/cases/order/${name}`));
    expect(await p.sim('tb', '--stop-time', '1us')).toMatchObject({
      exitCode: 0,
      output: expect.stringContaining(`RESULT ${result}\n`),
    });
    for (const { args, cwd } of p.calls().filter((call) => call.args?.includes('-c'))) {
      expect(path.basename(cwd)).toBe(args[args.indexOf('-l') + 1]);
    }
  });

  test('compiles side by side, then one file for one edit, and names the line of an error', async () => {
    const p = withStandIn(project(threeParts));
    p.move('leaf.vhd', 'my rtl/leaf#1.vhd');
    p.env.GVHDL_NEEDS_COMPANY = '1';
    expect((await p.sim('--stop-time', '1us', '-j', '2')).exitCode).toBe(0);
    p.edit('my rtl/leaf#1.vhd', '300', '400');
    expect(await p.sim('--stop-time', '1us')).toMatchObject({
      done: { compiled: ['my rtl/leaf#1.vhd'] },
      output: expect.stringContaining('RESULT 421'),
    });
    p.edit('my rtl/leaf#1.vhd', '400', 'nope');
    expect(await p.sim('--stop-time', '1us')).toMatchObject({
      exitCode: 1,
      diagnostics: [{ file: 'my rtl/leaf#1.vhd', line: 3 }],
    });
  });

  test('links a top that is not last in its file, with the IEEE library and the options', async () => {
    const p = withStandIn(
      project({
        'all.vhd':
          testbench(show('1'), { context: 'library ieee; use ieee.std_logic_1164.all;' }) +
          testbench(show('2'), { name: 'other' }),
        'hdl.config.json': { freehdl: { debug: 'c++', relaxedComponentVisibility: true } },
      }),
    );
    expect((await p.sim('tb', '--stop-time', '1us')).output).toBe('0 ms + 0d: NOTE: RESULT 1\n');
    expect(p.calls()[1].args).toEqual(expect.arrayContaining(['-G', '--relaxed-component-visibility', '--libieee']));
  });

  test('takes a library from V2CC_LIBRARY_PATH', async () => {
    const p = withStandIn(project({ 'tb.vhd': testbench(show('site.p.k'), { context: 'library site;' }) }));
    p.write('../site/v2cc.libs', 'v2cc_mapfile 0\nsite : units\n');
    p.write('../site/units/p.vhdl', constantPackage('p', 5));
    p.write('../site/units/p.o', { library: 'site', text: constantPackage('p', 5) });
    p.env.V2CC_LIBRARY_PATH = '../site';
    expect((await p.sim('--stop-time', '1us')).output).toContain('RESULT 5');
    p.write('../site/units/v2cc.units', 'v2cc_mapfile 0\np : ../moved.vhd\n');
    for (const value of [6, 7]) {
      p.write('../site/moved.vhd', constantPackage('p', value));
      expect((await p.run('build', '--backend', 'freehdl', '--json')).done.compiled).toEqual(['tb.vhd']);
    }
  });

  test('links the body that another unit of a file needs, from a project whose path a shell would split', async () => {
    const [declaration, body] = threeParts['f.vhd'].split(/(?=package body)/);
    const p = withStandIn(
      project({
        'my design/f.vhd': declaration,
        'my design/body.vhd': body,
        'my design/tb.vhd': testbench(show('work.f.get'), { name: 'other' }) + testbench(show('1')),
        'my design/hdl.config.json': { buildDir: '../out', freehdl: { debug: 'vhdl' } },
      }),
    );
    expect((await p.sim('tb', '-C', 'my design', '--stop-time', '1us')).output).toContain('RESULT 1');
    const { args } = p.calls().at(-2);
    expect(args).toEqual(expect.arrayContaining(['-g', expect.stringMatching(/body\w*\.o$/)]));
    expect(args).not.toContain('--libieee');
  });

  test('turns the stop time and the dump into a script', async () => {
    const p = withStandIn(project({ 'tb.vhd': freeRunning.replace('5 ns', '1 ms') }));
    const dump = `waves/${'a long name '.repeat(8)}.vcd`;
    expect((await p.sim('--stop-time', '3000000001ps', '--vcd', dump, '--signals', 'tb.clk')).exitCode).toBe(0);
    expect(p.calls().at(-1).script).toMatch(/;dv \.\*tb\.\*clk\.\*;run 3000000 ns;run 1 ps;q;$/);
    expect(p.read(dump)).toContain('#3000000000000');
    expect((await p.sim('--cmd', 'dc -f old.vcd;d;run 2 ms;q;')).exitCode).toBe(0);
    expect(p.read('old.vcd')).toContain('#2000000000000');
    expect(await p.sim()).toMatchObject({
      exitCode: 2,
      diagnostics: [{ hint: expect.stringContaining('--stop-time') }],
    });
  });

  test('an assertion fails the run', async () => {
    const p = withStandIn(project({ 'tb.vhd': testbench('wait for 2 ns; report "wrong" severity error;') }));
    expect(await p.sim('--stop-time', '1us')).toMatchObject({
      exitCode: 1,
      diagnostics: [{ message: 'wrong (severity error, at 2 ns)' }],
    });
  });

  test('names all that FreeHDL lacks before it compiles anything', async () => {
    const p = withStandIn(
      project({ 'a.vhd': 'package a is\nshared variable v : bit;\nend;', 'b.vhd': 'context b is end;' }),
    );
    const { exitCode, diagnostics } = await p.run('build', '--backend', 'freehdl', '--json');
    expect(exitCode).toBe(1);
    expect(diagnostics).toMatchObject([
      { file: 'a.vhd', line: 2 },
      { file: 'b.vhd', line: 1 },
    ]);
    expect(p.read('../gvhdl.log')).toBe('');
  });
});

test('without gvhdl, a dry run shows the commands and a build is exit 3', async () => {
  const p = project(threeParts);
  const { stdout } = await p.run('sim', '--backend', 'freehdl', '--stop-time', '1us', '--dry-run');
  expect(stdout).toMatch(/^cd \S+\/work\ngvhdl -c -L \S+ -l work \S*f\.vhd$[^]*-cmd 'run 1 us;q;'$/m);
  expect((await p.run('build', '--backend', 'freehdl')).exitCode).toBe(3);
});
