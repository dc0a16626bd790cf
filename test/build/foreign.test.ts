import { expect, test } from 'vitest';
import { show, testbench } from '../support/designs.js';
import { backends, needs, project } from '../support/index.js';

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

for (const backend of backends) {
  needs(`ghdl-${backend}`, 'cc')(`foreign code on ${backend}`, () => {
    test('VHPIDIRECT functions and VPI modules are built, and rebuilt when they change', async () => {
      const p = project({
        'model.vhd': binding(backend === 'mcode' ? 'VHPIDIRECT libforeign.so scale' : 'VHPIDIRECT scale'),
        'tb.vhd': testbench(show('work.model.scale(7)')),
        'c/scale.c': '#include <stdlib.h>\n#include "the factor.h"\nint scale(int x) { return atoi(FACTOR) * x; }\n',
        'c/the factor.h': '#define FACTOR "3"\n',
        'vpi/greet.c': greeter,
        'hdl.config.json': { libraries: { work: ['**'] }, foreign: { vhpidirect: 'c/*', vpi: { greet: 'vpi/*.c' } } },
      });
      const sim = () => p.run('sim', '--json', '--backend', backend);
      expect(await sim()).toMatchObject({
        done: { ok: true, transpiled: [] },
        output: expect.stringMatching(/hello from VPI[^]*RESULT 21/),
      });
      expect((await sim()).done.compiled).toEqual([]);
      p.edit('c/the factor.h', '3', '4');
      expect(await sim()).toMatchObject({
        done: { compiled: ['c/scale.c'] },
        output: expect.stringContaining('RESULT 28'),
      });
      p.edit('c/scale.c', '* x', '* y');
      expect(await sim()).toMatchObject({ exitCode: 1, diagnostics: [{ file: 'c/scale.c', line: 3 }] });
    });
  });
}
