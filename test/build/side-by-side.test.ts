// Files are analysed side by side: on mcode from an index that hdlx foresees, and on LLVM several to a call.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { foreseenRecord, readIndex } from '../../src/backends/ghdl/library-index.js';
import { hash } from '../../src/base/hash.js';
import { scan } from '../../src/model/vhdl/scan.js';
import { constantPackage, show, testbench } from '../support/designs.js';
import { needs, project } from '../support/index.js';
import { wrapGhdl } from '../support/wrapper.js';

const everyKind = `-- A comment first.\r
\t library ieee; package P is constant k : integer := 1; end;  package body p is end;\r
/* two\nlines */ context c is library ieee; end;
entity \\Odd Name\\ is end;
  use work.p.all;
architecture a of work.\\Odd Name\\ is begin end;
configuration cfg of \\Odd Name\\ is for a end for; end;
package i is new work.g;
`;

const twoLibraries = {
  'p.vhd': 'package p is constant k : integer := 7; end;',
  'tb.vhd': `library lib; entity tb is end;
    architecture a of tb is begin assert false report integer'image(lib.p.k) severity note; end;`,
};
const args = ['sim', '--backend', 'mcode', '-j', '2', '--json'];

needs('ghdl-mcode')('analysing side by side', () => {
  test('the foreseen index is the one that GHDL writes', () => {
    const p = project({ 'a.vhd': everyKind });
    execFileSync('ghdl-mcode', ['-i', '--std=08', 'a.vhd'], { cwd: p.root });
    const written = readIndex(readFileSync(p.path('work-obj08.cf')), new Set(['a.vhd']));
    expect(foreseenRecord(hash(everyKind), scan(everyKind).units)).toBe(written?.get('a.vhd'));
  });

  test('a library does not wait for the one that it uses', async () => {
    const p = project(twoLibraries);
    // Neither call goes on until the other has started.
    wrapGhdl(p, '[ "$1" = -a ] && { touch ../call$$; until [ $(ls ../call* | wc -l) = 2 ]; do sleep 0.02; done; }');
    expect((await p.run(...args)).output).toContain(': 7');
  });

  test('a GHDL that refuses the foreseen index is given the files in order', async () => {
    const p = project(twoLibraries);
    wrapGhdl(p, `case "$1 $3 $*" in -a\\ *[0-9]-[01]\\ *tb.vhd) touch ../refused; echo 'ghdl: no' >&2; exit 1;; esac`);
    const { output, diagnostics } = await p.run(...args);
    expect([p.exists('../refused'), diagnostics]).toEqual([true, []]);
    expect(output).toContain(': 7');
  });

  test('an error is reported once, in its own file', async () => {
    const p = project({ ...twoLibraries, 'p.vhd': 'package p is constant k : integer := nothing; end;' });
    const { exitCode, diagnostics } = await p.run(...args);
    expect([exitCode, diagnostics.map(({ file }) => file)]).toEqual([1, ['p.vhd']]);
  });
});

needs('ghdl-llvm')('a large build on LLVM', () => {
  test('gives one call several files, of which none uses another or shares its name', async () => {
    const numbers = Array.from({ length: 9 }, (_, index) => index);
    const p = project({
      ...Object.fromEntries(numbers.map((n) => [`a${n}/p${n % 4}.vhd`, constantPackage(`p${n}`, n)])),
      ...Object.fromEntries(numbers.map((n) => [`q${n}.vhd`, constantPackage(`q${n}`, `work.p${n}.k * 2`)])),
      'tb.vhd': testbench(show(numbers.map((n) => `work.q${n}.k`).join(' + '))),
    });
    const sim = () => p.run('sim', '--backend', 'llvm', '-j', '1', '--json', '--verbose');
    p.edit('q5.vhd', '* 2', '* nothing');
    expect(await sim()).toMatchObject({ exitCode: 1, diagnostics: [{ file: 'q5.vhd' }] });
    p.remove('.hdlx');
    p.edit('q5.vhd', '* nothing', '* 2');
    const { output, events } = await p.run('sim', '--backend', 'llvm', '-j', '1', '--json', '--verbose', '--no-cache');
    expect(output).toContain('RESULT 72');
    expect(events.filter(({ argv }) => argv?.[1] === '-a').length).toBeLessThan(15);

    p.edit('a8/p0.vhd', ':= 8', ':= 9');
    expect(await sim()).toMatchObject({
      output: expect.stringContaining('RESULT 74'),
      done: { compiled: ['a8/p0.vhd', 'q8.vhd', 'tb.vhd'] },
    });
  });
});
