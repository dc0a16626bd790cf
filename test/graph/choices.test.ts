import { describe, expect, test } from 'vitest';
import { Design } from '../../src/model/graph/design.js';
import { isTestbenchName } from '../../src/model/graph/testbench-names.js';
import { topName } from '../../src/model/graph/top.js';
import { scan } from '../../src/model/vhdl/scan.js';
import { arch, component, design, entity, ids, module, pkg, plan } from './support.js';

const has = (text) => expect.stringContaining(text);
const tb = module('tb', 'u : entity work.e;');
const e = module('e');
const vendors = `library unisim; use unisim.vcomponents.all; ${e}`;
const paths = ({ steps }) => steps.map(({ file }) => file.path).sort();

/** `extras` are more fields for some files. */
function designWith(sources, extras) {
  const files = Object.entries<string>(sources).map(([path, text]) => ({ path, hash: text, scan: scan(text) }));
  return new Design(
    files.map((file) => ({ ...file, ...extras[file.path] })),
    { external: [], synBinding: false },
  );
}

describe('a choice between namesakes', () => {
  test.each([
    ['the nearer folder', { 'b/tb.vhd': tb, 'a/e.vhd': e, 'b/x.vhd': e }, 'b/x.vhd', 'nearest'],
    ['the same file', { 'tb.vhd': e + tb, 'e.vhd': e }, 'tb.vhd', 'same file'],
    ['a missing library', { 'tb.vhd': tb, 'a/e.vhd': vendors, 'b/x.vhd': e }, 'b/x.vhd', 'unisim'],
    [
      'a netlist',
      { 'tb.vhd': tb, 'e.vhd': `-- Command : write_vhdl -mode funcsim\n${e}`, 'x.vhd': e },
      'x.vhd',
      'netlist',
    ],
    ["a tool's folder", { 'tb.vhd': tb, 'p.cache/e.vhd': e, 'p.srcs/e.vhd': e }, 'p.srcs/e.vhd', 'copy'],
    [
      'the standard in a name',
      { 'tb.vhd': tb, 'e-93.vhd': e, 'e-2002p.vhd': e, 'e-2019.vhd': e },
      'e-2002p.vhd',
      '2008',
    ],
    ['the standard in a folder', { 'tb.vhd': tb, 'v93/e.vhd': e, 'vhdl08/e.vhd': e }, 'vhdl08/e.vhd', '2008'],
    ['trees side by side', { 'tb/two/tb.vhd': tb, 'src/one/e.vhd': e, 'src/two/e.vhd': e }, 'src/two/e.vhd', 'nearest'],
    ['the name of the file', { 'tb.vhd': tb, 'a.vhd': e, 'e.vhd': e }, 'e.vhd', 'named like'],
    ['the name of the folder', { 'tb.vhd': tb, 'a/e.vhd': e, 'e/e.vhd': e }, 'e/e.vhd', 'folder is named'],
    ['a name for simulation', { 'tb.vhd': tb, 'e_board.vhd': e, 'e_generic.vhd': e }, 'e_generic.vhd', 'simulation'],
    ['a folder below', { 'tb/tb.vhd': tb, 'rtl/e.vhd': e, 'rtl/more/e.vhd': e }, 'rtl/e.vhd', 'below'],
    ['a mark of age', { 'tb.vhd': tb, 'deprecated/e.vhd': e, 'rtl/e.vhd': e }, 'rtl/e.vhd', 'old'],
    ["the testbench's file", { 'e2_tb.vhd': tb, 'e.vhd': e, 'e2.vhd': e }, 'e2.vhd', 'named after'],
    ['a file of its own', { 'tb.vhd': tb, 'a/x.vhd': e + pkg('p'), 'b/e.vhd': e }, 'b/e.vhd', "another unit's file"],
    ['a variation of a name', { 'tb.vhd': tb, 'cells.vhd': e, 'cells_pre.vhd': e }, 'cells.vhd', 'variation'],
  ])('goes by %s', (_, sources, chosen, reason) => {
    const planned = plan(sources, 'tb');
    expect(planned.diagnostics).toEqual([]);
    expect(paths(planned).filter((path) => !path.endsWith('tb.vhd') || path === chosen)).toEqual([chosen]);
    expect(planned.guesses).toMatchObject([{ kind: 'definition', subject: 'e', file: chosen, message: has(reason) }]);
    expect(plan(sources).diagnostics).toEqual([]);
  });

  test("goes by another tool's project file before the folders", () => {
    const listed = { mentions: [{ by: 'p.xpr' }] };
    const built = designWith({ 'a/tb': tb, 'a/e': e, 'b/e': e }, { 'a/tb': listed, 'b/e': listed });
    expect(paths(built.plan([built.findTop('tb')]))).toEqual(['a/tb', 'b/e']);
  });

  test('takes the model beside a testbench that a project for synthesis does not list', () => {
    const listed = { mentions: [{ by: 'p.core' }] };
    const sources = { 'tb.vhd': module('tb', 'u : entity work.w;'), 'w.vhd': module('w', 'u : entity work.e;') };
    const chosen = (other, extras = {}) => {
      const extra = { 'w.vhd': listed, 'fpga/e.vhd': listed, ...extras };
      const built = designWith({ ...sources, 'fpga/e.vhd': e, [other]: e }, extra);
      return paths(built.plan([built.findTop('tb')]))[0];
    };
    expect(chosen('sim_e.vhd')).toBe('sim_e.vhd');
    expect(chosen('other_e.vhd')).toBe('fpga/e.vhd');
    expect(chosen('sim_e.vhd', { 'tb.vhd': listed })).toBe('fpga/e.vhd');
  });

  describe('among copies of one file', () => {
    const user = { tb: `use work.p.all; ${module('tb')}` };
    const p = (value, comment = '') => `${comment}package p is constant k : t := ${value}; end;`;
    const outcome = (sources) => {
      const { diagnostics, guesses } = plan({ ...user, ...sources }, 'tb');
      return diagnostics[0]?.message ?? guesses.find(({ subject }) => subject === 'p').message;
    };

    test('is no tie', () => {
      expect(outcome({ 'a/p': p(1), 'b/p': p(1, '-- a copy\n') })).toContain('they have the same code');
    });

    test('goes with most of them, whatever their order', () => {
      expect(outcome({ 'a/p': p(2), 'b/p': p(1), 'c/p': p(1) })).toMatch(/from b\/p.*2 of the 3/);
      expect(outcome({ 'a/p': p(2), 'b/p': p(2), 'c/p': p(1), 'd/p': p(1) })).toContain('more than once');
    });

    test('is a tie when they would bring different files along', () => {
      const q = (value) => `package q is constant k : t := ${value}; end;`;
      const copies = { 'a/p': pkg('p', 'work.q'), 'b/p': pkg('p', 'work.q'), 'a/q': q(1) };
      expect(outcome({ ...copies, 'b/q': q(2) })).toContain('more than once');
      expect(outcome({ ...copies, 'b/q': q(1) })).toContain('they have the same code');
    });
  });

  test("does not take the architecture in another lab's folder for an entity that has none", () => {
    const sources = {
      'x/tb': entity('tb'),
      'x/r': arch('r', 'tb'),
      'x/a/tb': entity('tb'),
      'x/b/r': arch('r', 'tb', 'b;'),
    };
    expect(paths(plan(sources, 'tb@x/a'))).toEqual(['x/a/tb', 'x/r']);
  });

  test('gives a unit that names a package in two libraries two files', () => {
    const sources = {
      'sim/tb': `library l; use l.p.all; use work.p.all; ${module('tb')}`,
      'sim/p': pkg('p'),
      'rtl/p': pkg('p'),
    };
    expect(ids(plan(sources, 'tb'))).toEqual(expect.arrayContaining(['l:rtl/p', 'sim/p']));
  });

  test('goes by the architecture that the user names', () => {
    const sources = { tb: module('tb', 'u : entity work.e(fast);'), 'a/e': e, 'b/e': entity('e') + arch('fast', 'e') };
    expect(paths(plan(sources, 'tb'))).toEqual(['b/e', 'tb']);
  });

  test('between two bodies is left to the top that needs one', () => {
    const body = (value) => `package body p is constant k : t := ${value}; end;`;
    const sources = { p: pkg('p'), one: body(1), two: body(2), tb: `use work.p.all; ${module('tb')}` };
    expect(plan(sources).diagnostics).toEqual([]);
    expect(new Set(paths(plan(sources)))).toEqual(new Set(Object.keys(sources)));
    expect(plan(sources, 'tb').diagnostics).toMatchObject([{ message: has('more than once') }]);
  });

  test("does not hide a missing library behind another lab's file", () => {
    const { diagnostics } = plan({ 'one/tb': tb, 'one/e': vendors, 'two/e': e }, 'tb');
    expect(diagnostics).toMatchObject([{ file: 'one/e', cause: has('unisim') }]);
  });

  test('goes by what the user selects from a package', () => {
    const sources = {
      'a/tb': `library l; use l.p.k; ${module('tb')}`,
      'a/p': pkg('p'),
      'b/p': 'package p is constant k : t; end;',
    };
    expect(paths(plan(sources, 'tb'))).toEqual(['a/tb', 'b/p']);
  });

  test('that ties is one error, which names the candidates', () => {
    const user = `use work.p.all; ${e}`;
    const { diagnostics } = plan({ tb, 'a/x': user, 'b/y': user, p: pkg('p') }, 'tb');
    expect(diagnostics).toMatchObject([{ message: has('a/x:1, b/y:1') }]);
  });

  test('is never made when the config lists the libraries', () => {
    const { diagnostics } = plan({ 'l:one/tb': tb, 'l:one/e': e, 'l:two/e': e }, 'tb');
    expect(diagnostics).toMatchObject([{ message: has('more than once') }]);
  });

  test('takes the architectures that go with the entity', () => {
    const lab = (name) => ({ [`${name}/e`]: entity('e'), [`${name}/r`]: arch(name, 'e') });
    expect(paths(plan({ ...lab('a'), ...lab('b'), 'a/tb': tb }, 'tb'))).toEqual(['a/e', 'a/r', 'a/tb']);
  });
});

describe('labs', () => {
  const lab = (name) => ({
    [`${name}/tb.vhd`]: `use work.common.all; ${module('tb', 'u : entity work.wrapper;')}`,
    [`${name}/setup.vhd`]: pkg('setup'),
  });
  const shared = { 'common.vhd': pkg('common'), 'wrapper.vhd': `use work.setup.all; ${module('wrapper')}` };
  const labs = design({ ...lab('one'), ...lab('two'), ...shared });

  test('have tops of their own, found by folder or by file', () => {
    const tops = labs.testbenches();
    expect(tops.map(topName)).toEqual(['work.tb@one', 'work.tb@two']);
    for (const spec of ['work.tb@two', 'tb@two/', 'two/tb.vhd', './two/tb.vhd', '/home/me/two/tb.vhd']) {
      expect(labs.findTop(spec)).toEqual(tops[1]);
    }
    expect(() => labs.findTop('tb')).toThrow(/more than once/);
    expect(() => labs.findTop('tb.vhd')).toThrow(/more than one top/);
  });

  test('share the steps that rest on no choice, and no others', () => {
    const planned = labs.plan(labs.testbenches());
    const stepsOf = (path) => ids(planned).filter((id) => id.startsWith(path));
    expect(planned.parts).toHaveLength(2);
    expect(stepsOf('common.vhd')).toEqual(['common.vhd']);
    expect(stepsOf('wrapper.vhd')).toHaveLength(2);
    expect(ids(labs.plan()).sort()).toEqual(ids(planned).sort());
  });
});

describe('a file outside the hierarchy', () => {
  const hierarchy = {
    'lab/tb': `library app; use app.p.all; ${module('tb', 'u : entity work.e; v : c;', component('c'))}`,
    'lab/e': `use work.p.all; ${e}`,
    'lab/c': `use work.p.all; ${module('c')}`,
    'lab/app/p': pkg('p'),
  };
  test.each([
    ['asks for an entity in another library', { x: `library util; ${module('x', 'u : entity util.e;')}` }],
    ['asks for the package in another library', { x: `library util; ${pkg('x', 'util.p')}` }],
    ['draws a component away', { x: `library util; ${module('x', 'u : entity util.c;')}` }],
    ['defines the package too', { 'other/p': pkg('p'), 'other/x': pkg('x', 'work.p') }],
  ])('changes nothing when it %s', (_, bystanders) => {
    const planned = plan({ ...hierarchy, ...bystanders }, 'tb');
    expect(planned.diagnostics).toEqual([]);
    expect(paths(planned)).toEqual(paths(plan(hierarchy, 'tb')));
    expect(planned.hierarchies[0].top.library).toBe('app');
  });

  test("does not go into a vendor's library for `use vendor.all`", () => {
    const built = design({ tb: `library lpm; use lpm.all; ${module('tb', 'u : e;', component('e'))}`, e });
    expect([...built.libraries().keys()]).toEqual(['work']);
  });
});

describe("a vendor's entity", () => {
  const inBranch = 'g : if on_chip generate u : e port map (x); end generate;';
  const top = (statements) => module('tb', statements, component('e'));

  test('is left out when only a generate statement needs it', () => {
    for (const planned of [plan({ tb: top(inBranch), vendors }, 'tb'), plan({ tb: top(inBranch), vendors })]) {
      expect(planned).toMatchObject({ diagnostics: [], guesses: [{ file: 'vendors' }] });
      expect(ids(planned)).toEqual(['tb']);
      expect(planned.leftOut.get('e').message).toContain('unisim');
    }
  });

  test('is needed by an instance outside it', () => {
    const { diagnostics } = plan({ tb: top(`${inBranch} v : e port map (x);`), vendors }, 'tb');
    expect(diagnostics).toMatchObject([{ severity: 'error', file: 'vendors' }]);
  });

  test('does not excuse an ordinary mistake', () => {
    const { diagnostics } = plan({ tb: top(inBranch), e: `use work.nope.all; ${e}` }, 'tb');
    expect(diagnostics).toMatchObject([{ severity: 'error', message: has('nope') }]);
  });
});

test('an architecture of a misspelt entity is blamed at its own line', () => {
  const sources = { tb: module('tb', 'u : entity work.adder;'), adder: entity('adder') + arch('rtl', 'addr') };
  expect(plan(sources, 'tb').diagnostics).toMatchObject([{ file: 'adder', line: 2, hint: has('adder') }]);
});

test('testbench names', () => {
  const taken = [
    'test_a',
    'a_test',
    'AluTb',
    'ALUtb',
    'TbAxi4',
    'testbench',
    'a_vhd_tst',
    'a_tb2',
    'alu4tb',
    'AluTest',
  ];
  const others = ['outb', 'tbl_rom', 'latest', 'tester', 'Contest', 'OUTB', 'Outb'];
  expect([...taken, ...others].filter(isTestbenchName)).toEqual(taken);
  const built = design({
    'a.vht': module('smoke'),
    b: module('b_test', 'u : entity work.test_part;') + module('test_part'),
  });
  expect(built.testbenches().map(topName)).toEqual(['work.b_test', 'work.smoke']);
});

test('a testbench that gets its generics from another is a part of that one', () => {
  const part = `entity part_tb is generic (n : t); end; ${arch('sim', 'part_tb')}`;
  expect(
    design({ part, tb: module('tb', 'u : entity work.part_tb;') })
      .testbenches()
      .map(topName),
  ).toEqual(['work.tb']);
});

test.each([
  ['a computed default', 'procedure x (a : t := k);', true],
  ["a component's default", 'component c generic (n : t := k + 1); end component;', true],
  ['a constant array', 'constant v : t := "01";', true],
  ['a literal default', "procedure x (a : t := 1; b : t := (others => '0'); c : t := false);", false],
  ['a number', 'constant n : t := k;', false],
])('a comment above %s', (_, declaration, matters) => {
  const userOf = (above) => plan({ p: `${above}package p is ${declaration} end;`, q: pkg('q', 'work.p') }).steps[1];
  expect(userOf('').fingerprint !== userOf('-- new\n').fingerprint).toBe(matters);
});
