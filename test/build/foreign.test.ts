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
