import { execFileSync } from 'node:child_process';
import { parse } from 'smol-toml';
import { expect, test } from 'vitest';
import { exportProject } from '../../src/api/export.js';
import { constantPackage } from '../support/designs.js';
import { needs, project, type Project } from '../support/index.js';
import { awkward, oddName } from './support.js';

const exported = async (p: Project, format: string, more = {}) =>
  (await exportProject({ cwd: p.root, cache: false, format, ...more })).text;
const rows = (text: string) =>
  text
    .trimEnd()
    .split('\n')
    .map((line) => /^(\S+) (.*)$/.exec(line).slice(1));
const run = (p: Project, program: string, ...args: string[]) =>
  execFileSync(program, args, { cwd: p.root, encoding: 'utf8' });

needs('ghdl-mcode')('files', () => {
  test('can be analysed one by one, and with --copies outlive the build folder', async () => {
    const p = project(awkward);
    p.move(oddName, 'my dir/a b.vhd');
    const text = await exported(p, 'files', { top: 'tb', copies: 'a/made' });
    expect(await exported(p, 'files', { top: 'tb', copies: 'a/made' })).toBe(text);
    p.remove('.hdlx');
    for (const [library, file] of rows(text)) run(p, 'ghdl-mcode', '-a', '--std=08', `--work=${library}`, file);
    expect(run(p, 'ghdl-mcode', '-r', '--std=08', '--work=app', 'tb')).toContain('RESULT 87654321');
  });
});

needs('tclsh')('Tcl', () => {
  test.each([
    [
      'vivado',
      'proc read_vhdl {std - library files} { foreach file $files { record $library $file } }\nproc current_fileset {} {}\nproc set_property {- top -} { record top $top }',
    ],
    [
      'quartus',
      'proc set_global_assignment {- name value {- ""} {library top}} { if {$name ne "VHDL_INPUT_VERSION"} { record $library $value } }',
    ],
  ])('for %s names each file, wherever the script and the project are', async (format, procedures) => {
    const p = project(awkward);
    const files = rows(await exported(p, 'files', { top: 'tb' }));
    const script = await exported(p, format, { top: 'tb' });
    const recorded = (file: string) => {
      p.write(file, script);
      p.write(
        '../driver.tcl',
        `fconfigure stdout -encoding utf-8\nencoding system utf-8\nproc record {a b} { puts "$a $b" }\n${procedures}\nsource [lindex $argv 0]`,
      );
      return rows(execFileSync('tclsh', [p.path('../driver.tcl'), p.path(file)], { cwd: '/', encoding: 'utf8' }));
    };
    const under = (root: string) => [
      ...files.map(([library, file]) => [library, p.path(`${root}/${file}`)]),
      ['top', 'tb'],
    ];
    expect(recorded('../elsewhere.tcl')).toEqual(under('.'));
    p.move('.', '../moved [1]');
    expect(recorded('../moved [1]/sources.tcl')).toEqual(under('../moved [1]'));
  });
});

needs('make')('depends', () => {
  test('is read by make, whatever the names', async () => {
    const names = [oddName, 'a:b=c.vhd', 'x*?|.vhd'];
    const p = project(
      Object.fromEntries(names.map((name, n) => [name, constantPackage(`p${n}`, n ? `work.p${n - 1}.k` : 0)])),
    );
    p.write('deps.mk', await exported(p, 'depends'));
    p.write('Makefile', `include deps.mk\n%.vhd: always ; $(info $@ < $(filter-out always,$^))\nalways: ;`);
    const told = run(p, 'make', '-s', names[2])
      .trimEnd()
      .split('\n')
      .map((line) => line.trim());
    expect(told).toEqual([`${names[0]} <`, `${names[1]} < ${names[0]}`, `${names[2]} < ${names[1]}`]);
  });
});

test('editors get the sources and the generated VHDL, even of a broken design', async () => {
  const p = project({ ...awkward, 'broken.vhd': 'use work.gone.all; entity broken is end;' });
  const { files, options } = JSON.parse(await exported(p, 'hdl-prj'));
  expect(options.ghdl_analysis).toContain('--std=08');
  expect(files).toContainEqual({ file: 'wide.vhd', language: 'vhdl', library: 'app' });
  expect(files.filter(({ file }) => p.exists(file) && file.startsWith('.hdlx/'))).toHaveLength(1);
  const { standard, libraries } = parse(await exported(p, 'vhdl-ls'));
  expect([standard, libraries['util']]).toEqual(['2008', { files: ['util/same.vhd'] }]);
  expect(libraries['app'].files).toContain(oddName.replace('$', '\\$').replace('[', '[[]'));
  expect(await exported(project({ 'p.vhd': constantPackage('p', 1) }), 'vhdl-ls')).toContain('[libraries.defaultlib]');

  expect(await p.run('export', 'makefile')).toMatchObject({ exitCode: 1, stdout: '' });
  const { events } = await p.run('export', 'files', 'tb', '--json');
  expect(events.find(({ type }) => type === 'document').text).toMatch(/^app tb\.vhd$/m);
});
