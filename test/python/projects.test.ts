// Whole projects in Python, through the CLI.
import { expect, test } from 'vitest';
import { testCases } from '../support/cases.js';
import { fixture, needs, project } from '../support/index.js';
import { compile, design, ghdl, simulate } from './support.js';

const printing = (what: string, top: string) => design(`print(${what})`, { top });

needs('ghdl', 'ghdl-mcode')('Python projects', () => {
  testCases('python');

  test('the UART passes its testbench and synthesises; a fault in it names the assert', async () => {
    const p = fixture('fixtures/python-uart');
    expect(await p.run('sim', '--json')).toMatchObject({
      exitCode: 0,
      diagnostics: [],
      output: expect.stringContaining('UART OK'),
    });
    for (const top of ['uart_tx', 'uart_rx'])
      ghdl(p, '--synth', '--std=93', '--out=none', '.hdlx/generated/uart.py/uart.vhd', '-e', top);

    p.edit('uart.py', 'concat(line, data[1:])', 'concat(data[:7], line)');
    const line =
      p
        .read('uart_tb.py')
        .split('\n')
        .findIndex((text) => text.includes('assert received')) + 1;
    const { exitCode, stdout } = await p.run('sim');
    expect(stdout).toMatch(new RegExp(`uart_tb.py:${line}:.*got aa for 55`));
    expect(exitCode).toBe(1);
  });

  test('generics, generate statements, arrays, enumerations and functions, in VHDL-93', async () => {
    const p = fixture('test/python/designs');
    const { exitCode, output, diagnostics } = await p.run('sim', '--std', '93', '--json');
    expect({ exitCode, diagnostics }).toEqual({ exitCode: 0, diagnostics: [] });
    expect(output).toContain('rounds|14|DONE|1|True|00010100|20|-13|14');
    expect(output).toContain('20 0x14 1B 1110   14 -014 sine=0 1180591620717411303424 é');
    expect(output).toContain('[2, 12] 39 True False');
    for (const top of ['ripple', 'memory', 'alu', 'tricks']) {
      ghdl(p, '--synth', '--std=93', '--out=none', '.hdlx/generated/shapes.py/shapes.vhd', '-e', top);
    }
  });

  test('nothing is run, scripts are left alone, and an edit to an imported file is seen', async () => {
    const p = project({
      'tb/top.py': printing('WIDTH, Mode.B', 'from params import *\nopen("ran", "w")'),
      'rtl/params.py': 'import enum\nWIDTH = 8\nclass Mode(enum.Enum):\n    A = 1\n    B = 2\n',
      'run.py': '"""from hdlx import *"""\nimport subprocess\nsubprocess.run(["hdlx", "sim"])\nprint "python 2"\n',
    });
    const first = await p.run('sim', 'top', '--json');
    expect(first).toMatchObject({
      done: { ok: true, transpiled: ['tb/top.py'] },
      output: expect.stringContaining('8 B'),
    });
    p.edit('rtl/params.py', '8', '12');
    expect((await p.run('sim', 'top')).stdout).toContain('12 B');
    expect(p.exists('ran')).toBe(false);
  });

  test("the original converter's output gives way to its Python, and is kept without it", async () => {
    const output = (name: string, body = '') =>
      `library IEEE;\nuse IEEE.STD_LOGIC_1164.ALL;\nentity ${name} is end;\narchitecture old of ${name} is begin\n${body} end;\n`;
    const p = project({
      'top.py': printing('"fresh"', ''),
      'run.py': 'import hdlx\nprocess = 1\nprint "python 2" 3\n',
      'top__results/top.vhdl': output('top'),
      'top__results/HalfAdder.vhdl': output('HalfAdder', 'not VHDL'),
      'lost__results/lost.vhdl': output('lost', 'assert false report "kept" severity note;'),
    });
    expect(await p.run('build', '--json')).toMatchObject({ exitCode: 0, diagnostics: [] });
    expect((await p.run('sim', 'top')).stdout).toContain('fresh');
    expect((await p.run('sim', 'lost')).stdout).toMatch(/lost__results\/lost.vhdl:5.*kept/);
  });

  test('slices of arrays, divmod, pow and unpacked members mean what they do in Python', async () => {
    const logic = `@process
def p():
    v = Variable(Array(1, 3, Integer()), [7, 8, 9])
    v[2:] = v[:-1]
    taps[1:] = taps[:-1]
    taps[0] = pow(2, 3)
    sleep(1.)
    q: int
    r: int
    q, r = divmod(-v[1], 2)
    print(v[1], v[2], v[3], taps[0], taps[3], sum(taps[1:3]), q, r, Step.B.value, end="")
    sleep()`;
    const signals = 'taps: Array(0, 3, Unsigned(4)), [1, 2, 3, 4]';
    const { diagnostics, vhdl } = await compile(
      design(logic, { signals, top: 'class Step(Enum):\n    A, B = range(2)' }),
    );
    expect(diagnostics).toEqual([]);
    expect(simulate([vhdl])).toEqual(['7 7 8 8 3 3 -4 1 1']);
  });

  test('an integer that leaves its range names the Python line', async () => {
    const p = project({
      'top.py': design('@process\ndef p():\n    sleep(1)\n    n += 1', { signals: 'n: Integer(0, 3)' }),
    });
    const { exitCode, stdout, stderr } = await p.run('sim', 'top');
    expect(stdout + stderr).toContain('top.py:13');
    expect(exitCode).toBe(1);
  });
});

test('encodings, line ends and tabs change nothing', async () => {
  const text = printing('"é"', '# été');
  const forms = {
    plain: text,
    windows: `\uFEFF${text.replaceAll('\n', '\r\n')}`,
    mac: text.replaceAll('\n', '\r'),
    tabs: text.replaceAll('    ', '\t').trimEnd(),
    latin: Buffer.from(text, 'latin1'),
    wide: Buffer.from(`\uFEFF${text}`, 'utf16le'),
  };
  const p = project(Object.fromEntries(Object.entries(forms).map(([name, content]) => [`${name}/top.py`, content])));
  const files = Object.keys(forms).map((name) => `${name}/top.py`);
  expect(await p.run('transpile', ...files)).toMatchObject({ exitCode: 0 });
  expect(new Set(files.map((file) => p.read(`.hdlx/generated/${file}/top.vhd`))).size).toBe(1);
});
