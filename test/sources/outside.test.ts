// What hdlx finds around a project. The frameworks and vendors here are stand-ins with the real layouts.
import { expect, test } from 'vitest';
import { list } from '../../src/api/list.js';
import { constantPackage, show, testbench } from '../support/designs.js';
import { needs, project } from '../support/index.js';
import { entity, settle, setup } from './setup.js';

const user = (library: string, unit = 'p') => `library ${library}; use ${library}.${unit}.all; entity tb is end;`;
const files = (folder: string, ...names: string[]) =>
  Object.fromEntries(
    names.map((name) => [`${folder}/${name}`, constantPackage(/(\w+)\W[^/]*$/.exec(name)?.[1] ?? '', 1)]),
  );

async function inLibrary(p: ReturnType<typeof setup>, library: string) {
  const found = (await p.load()).files.filter((file) => file.libraries?.includes(library));
  return found.map((file) => file.path).sort();
}

async function withVariable(name: string, value: string, work: () => Promise<void>) {
  process.env[name] = value;
  await work().finally(() => delete process.env[name]);
}

test("VUnit's files are those for the standard, and follow what is installed", async () => {
  const site = '.venv/lib/python3.12/site-packages/vunit';
  const names = ['a-2008p.vhd', 'b_93-2002.vhd', 'c-2008m.vhd', 'd-2019p.vhd', 'e_context.vhd', 'p.vhd'];
  const p = setup({ 'tb.vhd': user('vunit_lib'), '.venv/pyvenv.cfg': '' });
  await settle();
  expect(await inLibrary(p, 'vunit_lib')).toEqual([]);
  const installed = { ...files(`${site}/vhdl/x/src`, ...names), ...files(`${site}/vhdl/x/test`, 't.vhd') };
  for (const [file, text] of Object.entries({ ...installed, [`${site}/__init__.py`]: '' })) p.write(file, text);
  const letters = async () => (await inLibrary(p, 'vunit_lib')).map((file) => file.split('/').at(-1)?.[0]).join('');
  expect(await letters()).toBe('acep');
  p.settings.std = '93';
  expect(await letters()).toBe('bcp');
  p.settings.std = '19';
  await settle();
  expect(await letters()).toBe('adep');
  p.remove(`${site}/vhdl/x/src/d-2019p.vhd`);
  expect(await letters()).toBe('aep');
});

const osvvm = (folder: string) => ({
  ...files(folder, 'RandomPkg.vhd', 'p.vhd', 'api_default.vhd', 'api_Aldec.vhd', 'demo/d.vhd'),
  [`${folder}/deprecated/p_c.vhd`]: constantPackage('p', 2),
  [`${folder}/osvvm.pro`]: `# analyze demo/d.vhd
    library osvvm
    analyze RandomPkg.vhd [NoNullRangeWarning] ; # and a comment
    analyze api_\${::osvvm::FunctionalCoverageIntegratedInSimulator}.vhd
    if {$::osvvm::ToolVendor eq "Aldec"} { analyze api_Aldec.vhd
    } elseif {$::osvvm::VhdlVersion >= 2019 && !$::osvvm::Unknown} {
      analyze p.vhd
    } else {
      ChangeWorkingDirectory ./deprecated
      analyze p_c.vhd
    }`.replaceAll('\n', '\r\n'),
});

test("OSVVM's own script chooses among its variants, and its demos are not the project's", async () => {
  const p = setup({ 'tb/tb.vhd': user('osvvm'), ...osvvm('lib/o') });
  const chosen = ['RandomPkg.vhd', 'api_default.vhd', 'deprecated/p_c.vhd'].map((name) => `lib/o/${name}`);
  expect(await inLibrary(p, 'osvvm')).toEqual(chosen);
  const loaded = (await p.load()).files;
  expect(loaded.filter((file) => !file.borrowed).map((file) => file.path)).toEqual(['tb/tb.vhd']);
  expect(loaded.map((file) => file.path)).not.toContain('lib/o/p.vhd');
  p.settings.std = '19';
  expect(await inLibrary(p, 'osvvm')).toContain('lib/o/p.vhd');
});

test('two different copies are a tie, and a project with its own stand-in keeps it', async () => {
  const p = setup({ 'tb/tb.vhd': user('osvvm'), ...osvvm('a'), ...osvvm('b') });
  p.write('b/RandomPkg.vhd', constantPackage('RandomPkg', 2));
  expect((await p.load()).explainMissing({ library: 'osvvm', name: 'p' }).hint).toContain('(a, b)');

  const own = setup({ 'tb.vhd': user('osvvm'), 'p.vhd': constantPackage('p', 1), ...osvvm('../elsewhere') });
  await withVariable('OSVVM_DIR', own.path('../elsewhere'), async () => {
    expect(await own.paths()).toEqual(['p.vhd', 'tb.vhd']);
    own.remove('p.vhd');
    expect(await inLibrary(own, 'osvvm')).toHaveLength(3);
  });
  expect(await own.paths()).toEqual(['tb.vhd']);
});

test("UVVM's lists put shared files in each component, in a clone that git ignores", async () => {
  const p = setup({
    'tb.vhd': user('bitvis_vip_x'),
    '.gitignore': 'ext/',
    'ext/UVVM/bitvis_vip_x/script/compile_order.txt':
      '# library bitvis_vip_x\r\n../src/p.vhd\r\n../../shared/td.vhd\r\n',
    'ext/UVVM/bitvis_vip_x/src/p.vhd': `library uvvm_util;\n${constantPackage('p', 1)}`,
    ...files('ext/UVVM', 'shared/td.vhd', 'uvvm_util/src/u.vhd', 'bitvis_vip_y/src/y.vhd'),
  });
  expect((await p.load()).files.map((file) => `${file.path} ${file.libraries ?? ''}`)).toEqual([
    'tb.vhd ',
    'ext/UVVM/bitvis_vip_x/src/p.vhd bitvis_vip_x',
    'ext/UVVM/shared/td.vhd bitvis_vip_x',
    'ext/UVVM/uvvm_util/src/u.vhd uvvm_util',
  ]);
});

needs('ghdl')("vendors' libraries", () => {
  const cell = (value: number) =>
    `entity cell is end; architecture a of cell is begin assert false report "cell ${value}" severity note; end;`;
  const components = (name: string) =>
    `package ${name} is shared variable loose : bit; component cell end component; end;`;
  const bench = (library: string, name: string) =>
    `library ${library}; use ${library}.${name}.all; entity tb is end; architecture a of tb is begin u : component cell; end;`;

  test.each([
    [
      'XILINX_VIVADO',
      bench('unisim', 'vcomponents'),
      {
        '../tool/data/vhdl/src/unisims/unisim_retarget_VCOMP.vhd': components('vcomponents'),
        '../tool/data/vhdl/src/unisims/primitive/vhdl_analyze_order': '# order\ncell.vhd\n',
        '../tool/data/vhdl/src/unisims/primitive/cell.vhd': cell(1),
        '../tool/data/vhdl/src/unisims/primitive/unlisted.vhd': cell(2),
      },
    ],
    [
      'QUARTUS_ROOTDIR',
      bench('altera_mf', 'altera_mf_components'),
      {
        '../tool/eda/sim_lib/altera_mf_components.vhd': components('altera_mf_components'),
        '../tool/eda/sim_lib/altera_mf.vhd': cell(1),
      },
    ],
  ])('come from %s, under relaxed rules', async (variable, tb, tool) => {
    const p = project({ 'tb.vhd': tb, ...tool });
    expect(await p.run('sim')).toMatchObject({ exitCode: 1, stderr: expect.stringContaining(variable) });
    p.env[variable] = p.path('../tool');
    const { exitCode, output, events } = await p.run('sim', '--json', '--std', '08');
    expect([exitCode, output]).toEqual([0, expect.stringContaining('cell 1')]);
    expect(events.filter(({ type }) => type === 'guess')).toMatchObject([{ kind: 'library' }]);
  });

  test('a unit from above the root is never stale', async () => {
    const p = project({
      '.git/HEAD': '',
      'sim/tb.vhd': testbench(show('work.p.k')),
      'rtl/p.vhd': constantPackage('p', 1),
      'rtl/bad.vhd': 'entity',
    });
    expect((await p.run('-C', 'sim', 'build')).exitCode).toBe(0);
    p.move('rtl/p.vhd', 'src/p.vhd');
    p.edit('src/p.vhd', ':= 1', ':= 22');
    expect(await p.run('-C', 'sim', 'sim')).toMatchObject({
      stdout: expect.stringMatching(/\b22\b/),
      stderr: expect.stringContaining('../src/p.vhd'),
    });
  });
});

test('above the root, only what is missing is taken, with what that needs', async () => {
  const p = setup({
    '../.git/HEAD': '',
    'tb.vhd': 'use work.own.all; entity tb is end; architecture a of tb is begin u : entity work.dut; end;',
    'own.vhd': constantPackage('own', 1),
    '../rtl/dut.vhd': 'use work.deep.all; entity dut is end;',
    '../rtl/dut_a.vhd': 'architecture a of dut is begin end;',
    ...files('../rtl', 'deep.vhd', 'own.vhd', 'unused.vhd'),
  });
  expect(await p.paths()).toEqual(['own.vhd', 'tb.vhd', '../rtl/dut.vhd', '../rtl/dut_a.vhd', '../rtl/deep.vhd']);
  p.write('dut.vhd', entity('dut'));
  expect(await p.paths()).toEqual(['dut.vhd', 'own.vhd', 'tb.vhd']);
  p.remove('dut.vhd');
  p.write('../.gitignore', 'project/');
  expect(await p.paths()).toEqual(['own.vhd', 'tb.vhd']);
});

test('a missing unit gets its real cause', async () => {
  const p = setup({
    '.gitmodules': '[submodule "a"]\r\n\tpath = ext/fifos\r\n\turl = ../x.git\r\n[submodule "b"]\n path = full\n',
    'full/.gitmodules': '[submodule "c"]\n path = inner\n url = https://example.com/OSVVM.git',
    'rtl/pll.v': '// module decoy\nmodule Pll (input a);',
    'rtl/counter.vhd': entity('counter'),
    'rtl/Version.vhdl.in': 'package version is constant k : t := @K@; end;',
    'ip/x_rfs.vhd': 'entity locked is end;\n`protect begin_protected\nAAAA\n',
  });
  const { explainMissing } = await p.load();
  const hint = (library: string | undefined, name: string) => explainMissing({ library, name })?.hint;
  expect(hint('fifo_lib', 'a')).toBe(
    'the git submodule ext/fifos is empty: run `git submodule update --init --recursive ext/fifos`',
  );
  expect(hint('osvvm', 'a')).toBe(
    'the git submodule full/inner is empty: run `git submodule update --init --recursive`',
  );
  expect(hint('work', 'unknown')).toContain('ext/fifos, full/inner are empty, and may hold it');
  expect(hint('work', 'countr')).toBeUndefined();
  expect(hint('ieee_proposed', 'fixed_pkg')).toContain('write `ieee` instead');
  expect(hint('uvvm_util', 'a')).toContain('`hdlx add uvvm`');
  expect(hint(undefined, 'pll')).toContain('rtl/pll.v defines it, but Verilog is not read');
  expect(hint('work', 'version')).toContain('has to be generated from rtl/Version.vhdl.in');
  expect(hint('work', 'locked')).toContain('ip/x_rfs.vhd is encrypted');
});

test('a snippet for instantiating a core is left out', async () => {
  const p = setup({ 'rom_inst.vhd': 'rom_inst : rom port map (q => q_sig);', 'cpu_inst.vhd': entity('cpu_inst') });
  expect(await p.load()).toMatchObject({
    files: [{ path: 'cpu_inst.vhd' }],
    failed: [{ diagnostics: [{ severity: 'warning', file: 'rom_inst.vhd' }] }],
  });
});

test('a .vht file counts if it is whole, and is named if it is not', async () => {
  const p = setup({ 'a.vht': entity('a_vhd_tst'), 'b.vht': 'component b end component;' });
  expect(await p.load()).toMatchObject({
    files: [{ path: 'a.vht' }],
    failed: [{ diagnostics: [{ severity: 'warning', file: 'b.vht', line: 1 }] }],
  });
});

test.each([
  ['clk, reset, start : in bit; a_in : in bit; result : out bit', true],
  ['clk, reset, start : in bit; count : out bit', false],
  ['clk, reset : in bit', false],
])('a C function behind a component with the ports %s is hardware: %s', async (ports, taken) => {
  const p = project({
    'top.vhd': `entity top is end; architecture a of top is component timer port (${ports}); end component; begin u : component timer; end;`,
    'fw.c': 'int timer(int *a /* count */) { return ++*a; }',
  });
  const { entries } = await list({ cwd: p.root, cache: false });
  expect(entries?.some((entry) => entry.type === 'unit' && entry.name === 'timer')).toBe(taken);
});
