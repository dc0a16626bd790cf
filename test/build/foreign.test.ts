import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { show, testbench } from '../support/designs.js';
import { needs, project } from '../support/index.js';

const binding = (attribute) => `package model is
  function scale (x : integer) return integer;
  attribute foreign of scale : function is "${attribute}";
end;
package body model is
  function scale (x : integer) return integer is begin return 0; end;
end;
`;

const greeter = `#include <vpi_user.h>
static void greet(void) { vpi_printf("hello from VPI\\n"); }
void (*vlog_startup_routines[])(void) = {greet, 0};
`;

for (const backend of ['mcode', 'llvm']) {
  needs(
    `ghdl-${backend}`,
    'cc',
    'ar',
  )(`foreign code on ${backend}`, () => {
    test('VHPIDIRECT functions and VPI modules are built, and rebuilt when they change', async () => {
      const p = project({
        'model.vhd': binding(backend === 'mcode' ? 'VHPIDIRECT libforeign.so scale' : 'VHPIDIRECT scale'),
        'tb.vhd': testbench(show('work.model.scale(7)')),
        'c/scale.c': '#include <stdlib.h>\n#include "the factor.h"\nint scale(int x) { return atoi(FACTOR) * x; }\n',
        'c/the factor.h': '#define FACTOR "3"\n',
        'vpi/greet.c': greeter,
        'hdl.config.json': { libraries: { work: ['**'] }, foreign: { vhpidirect: 'c/*', vpi: { greet: 'vpi/*.c' } } },
      });
      const run = (...args) => p.run(args[0], '--json', '--backend', backend, ...args.slice(1));
      const sim = () => run('sim', '--explain');
      expect(await sim()).toMatchObject({
        done: { ok: true, transpiled: [] },
        output: expect.stringMatching(/hello from VPI[^]*RESULT 21/),
      });
      expect((await sim()).done.compiled).toEqual([]);
      p.edit('c/the factor.h', '3', '4');
      expect(await sim()).toMatchObject({
        done: { compiled: ['c/scale.c'] },
        events: expect.arrayContaining([expect.objectContaining({ reason: 'c/the factor.h changed' })]),
        output: expect.stringContaining('RESULT 28'),
      });
      p.edit('c/scale.c', '* x', '* y');
      expect(await run('build')).toMatchObject({ exitCode: 1, diagnostics: [{ file: 'c/scale.c', line: 3 }] });

      p.remove('c/scale.c');
      p.write('../scale.c', 'int scale(int x) { return 5 * x; }');
      execFileSync('cc', ['-c', '-fPIC', 'scale.c'], { cwd: p.path('..') });
      execFileSync('ar', ['rc', p.path('c/scale.a'), p.path('../scale.o')]);
      expect((await run('ghdl', '--', '--elab-run', 'tb')).output).toMatch(/hello from VPI[^]*RESULT 35/);
    });
  });
}

needs(
  'ghdl-mcode',
  'ghdl-llvm',
  'cc',
)('C functions that the config does not name', () => {
  const lab = (name, factor) => ({
    [`${name}/model.vhd`]: binding('VHPIDIRECT scale'),
    [`${name}/tb.vhd`]: testbench(show('work.model.scale(7)')),
    [`${name}/model.c`]: `#include <times.h>\n/* int scale(int x) { */\nint\nscale(int x)\n{ return times(x, ${factor}); }\n`,
  });
  const labs = {
    ...lab('one', 2),
    ...lab('two', 3),
    'common/times.h': 'int times(int a, int b);\n',
    'common/times.c': '#include <math.h>\nint times(int a, int b) { return (int)round(exp(log(a) + log(b))); }\n',
    'one/firmware.c': 'int scale(int x) { return 0; }\nint main(void) { return scale(1); }\n',
    'one/local.c': 'static int scale(int x) { return 0; }\n',
  };

  test('are found for each top, which moves to a backend that links them', async () => {
    const p = project(labs);
    p.env.GHDL_BACKEND = 'mcode';
    const { output, events } = await p.run('sim', 'two/tb.vhd', '--json');
    expect(output).toContain('RESULT 21');
    expect(events.filter(({ kind }) => kind === 'foreign' || kind === 'backend')).toMatchObject([
      { type: 'guess', kind: 'backend', message: expect.stringContaining('llvm') },
      {
        type: 'guess',
        kind: 'foreign',
        file: 'two/model.vhd',
        line: 3,
        message: expect.stringContaining('two/model.c'),
      },
    ]);
    expect((await p.run('test', '--json')).done.ok).toBe(true);
    p.edit('common/times.c', 'return', 'return 1 +');
    expect((await p.run('sim', 'one/tb.vhd', '--json')).output).toContain('RESULT 15');
    const { stdout } = await p.run('why', 'one/model.vhd');
    expect(stdout).toContain('one/model.c is linked');
    expect(stdout).toContain('a top that calls C moves to one that can link it');

    const refused = await p.run('sim', 'one/tb.vhd', '--backend', 'mcode');
    expect([refused.exitCode, refused.stderr]).toEqual([1, expect.stringContaining('--backend llvm')]);
  });

  test('are an error when two files are equally near', async () => {
    const p = project({ ...lab('one', 2), 'one/model2.c': 'int scale(int x) { return x; }\n' });
    expect(await p.run('sim', '--json', '--backend', 'llvm')).toMatchObject({
      exitCode: 1,
      diagnostics: [{ file: 'one/model.vhd', line: 3, message: expect.stringContaining('one/model.c, one/model2.c') }],
    });
  });

  test('name the empty submodule that may hold a header', async () => {
    const p = project({ ...lab('one', 2), '.gitmodules': '[submodule "t"]\n path = third/times\n' });
    const { diagnostics } = await p.run('sim', '--json', '--backend', 'llvm');
    expect(diagnostics).toMatchObject([{ file: 'one/model.c', line: 1, hint: expect.stringContaining('third/times') }]);
  });

  test("stay the C library's when some firmware has one of that name", async () => {
    const p = project({
      'model.vhd': binding('VHPIDIRECT abs'),
      'tb.vhd': testbench(show('work.model.scale(-7)')),
      'libc.c': 'int abs(int x) { return 0; }\n',
    });
    expect((await p.run('sim', '--json', '--backend', 'llvm')).output).toContain('RESULT 7');
  });

  test('are written down by init', async () => {
    const p = project(Object.fromEntries(Object.entries(labs).filter(([file]) => !file.startsWith('two/'))));
    await p.run('init');
    expect(JSON.parse(p.read('hdl.config.json')).foreign).toEqual({
      vhpidirect: ['common/times.c', 'one/model.c'],
      compileFlags: ['-I./common/'],
      linkFlags: ['-lm'],
    });
    expect((await p.run('sim', '--json')).output).toContain('RESULT 14');
  });
});
