import { expect, test } from 'vitest';
import { arch, component, design, entity, ids, module, pkg, plan } from './support.js';

const has = (text) => expect.stringContaining(text);
const tb = (clauses, ...rest) => `${clauses}\n${module('tb', ...rest)}`;
const withRam = (clauses = '') => tb(clauses, 'u : ram;', component('ram'));

test.each([
  [
    'a missing unit',
    { tb: tb('\nuse work.uart_pgk.all;'), p: pkg('uart_pkg') },
    { file: 'tb', line: 2, column: 5, message: has('uart_pgk'), hint: has('uart_pkg') },
  ],
  ['a unit in another library', { tb: tb('use work.p.all;'), 'l:p': pkg('p') }, { hint: has('l.p') }],
  [
    'a missing library',
    { tb: tb('library unisim; use unisim.v.all, unisim.w.all;') },
    { message: has('unisim'), hint: has('precompiled') },
  ],
  [
    'a unit in a file with a slip',
    { tb: tb('', 'u : entity work.foo;'), f: '\nentty foo is end;' },
    { related: [{ file: 'f', line: 2 }] },
  ],
  ['a missing architecture', { tb: tb('', 'u : entity work.e(rlt);'), e: module('e') }, { line: 3, hint: has('rtl') }],
  [
    'a duplicate',
    { tb: tb('', 'u : entity work.e;'), a: module('e'), b: module('e') },
    { file: 'a', hint: has('exclude'), related: [{ file: 'b' }] },
  ],
  [
    'an inferred duplicate',
    { tb: tb('library l; use l.p.all;'), a: pkg('p'), b: pkg('p') },
    { message: has('a:1, b:1') },
  ],
  [
    'a cycle',
    { tb: tb('use work.a.all;'), a: pkg('a', 'work.b'), b: `\n${pkg('b', 'work.a')}` },
    {
      related: [
        { file: 'a', line: 1 },
        { file: 'b', line: 2 },
      ],
    },
  ],
])('%s', (_, sources, expected) => {
  const { diagnostics, hierarchies } = plan({ ...sources, other: module('other') }, 'tb', 'other');
  expect(diagnostics).toMatchObject([{ severity: 'error', ...expected }]);
  expect(hierarchies.map(({ broken }) => broken)).toEqual([true, false]);
  expect(plan({ ...sources, other: module('other') }, 'other').diagnostics).toEqual([]);
});

test.each([
  ['no entity', { tb: withRam(), r: module('rom') }, { message: has('no entity ram'), hint: has('rom') }],
  [
    'an entity out of sight',
    { tb: withRam(), 'l:r': module('ram') },
    { message: has('library l'), hint: has('use l.ram') },
  ],
  [
    'a silent default',
    { tb: withRam(), a: module('ram'), b: arch('b', 'ram') },
    { file: 'b', related: [{ file: 'a' }] },
  ],
])('%s', (_, sources, expected) => {
  expect(plan(sources, 'tb')).toMatchObject({
    diagnostics: [{ severity: 'warning', ...expected }],
    hierarchies: [{ broken: false }],
  });
});

test.each([
  ['a use clause', { tb: withRam('library l; use l.ram;'), 'l:r': module('ram') }, {}],
  ['synBinding', { tb: withRam(), 'l:r': module('ram') }, { synBinding: true }],
  ['a precompiled library', { tb: withRam('library v; use v.all;') }, { external: ['v'] }],
  ['a precompiled package', { tb: tb('library v; use v.parts.all;', 'u : ram port map (x);') }, { external: ['v'] }],
  [
    'a configuration',
    { tb: withRam(), c: 'configuration c of tb is for rtl for u : ram use open; end for; end for; end;' },
    {},
  ],
])('no warning when %s binds a component', (_, sources, options) => {
  expect(design(sources, options).plan().diagnostics).toEqual([]);
});

test('a fault breaks the steps after it, and no others', () => {
  const { steps, missing } = plan({ a: pkg('a', 'work.nope'), b: pkg('b', 'work.a'), c: pkg('c') });
  expect(ids({ steps: steps.filter(({ broken }) => broken) })).toEqual(['a', 'b']);
  expect([...missing.values()]).toEqual(['nope']);
});

test('a broken top does not hold up another in its file', () => {
  const { hierarchies } = plan({ a: module('good') + module('bad', 'x <= work.nope.k;') }, 'good', 'bad');
  expect(hierarchies[0]).toMatchObject({ broken: false, steps: [{ broken: false }] });
  expect(hierarchies[1].broken).toBe(true);
});

test('a file with text but no unit goes to the simulator', () => {
  expect(plan({ a: 'entty e is end;', b: '-- nothing' }).steps).toMatchObject([{ id: 'work:a', units: [] }]);
});

test('Synopsys packages count only when planned', () => {
  const sources = { tb: tb(''), p: `library ieee; ${pkg('p', 'ieee.std_logic_arith')}` };
  expect([plan(sources).usesSynopsys, plan(sources, 'tb').usesSynopsys]).toEqual([true, false]);
});

const project = design({
  'a,b:e': module('e'),
  'a:tb': `entity e_tb is generic (n : t); end; ${arch('sim', 'e_tb', 'u : entity work.e;')}`,
  'a:c': 'configuration c of e_tb is for sim end for; end;',
  'a:x': `${entity('\\X.y\\')} entity tb_ports is port (x : t); end; ${pkg('p')}`,
});

test.each([
  ['E_TB', { library: 'a', unit: 'e_tb' }],
  ['work.c', { library: 'a', unit: 'c' }],
  ['B.e(RTL)', { library: 'b', unit: 'e', architecture: 'rtl' }],
  ['a.\\X.y\\', { library: 'a', unit: '\\X.y\\' }],
])('the top %s', (spec, expected) => expect(project.findTop(spec)).toEqual(expected));

test.each([
  ['e', 'a.e, b.e'],
  ['e_tbb', 'e_tb'],
  ['b.e_tb', 'a.e_tb'],
  ['e_tb(sin)', 'sim'],
  ['p', 'entity'],
])('%s is no top', (spec, hint) => {
  const diagnostic = expect.objectContaining({ hint: has(hint) });
  expect(() => project.findTop(spec)).toThrow(expect.objectContaining({ exitCode: 2, diagnostic }));
});

test('tops, testbenches and generics', () => {
  const names = (tops) => tops.map(({ library, unit }) => `${library}.${unit}`);
  expect(names(project.tops())).toEqual(['a.\\X.y\\', 'a.c', 'a.e_tb', 'a.tb_ports', 'b.e']);
  expect(names(project.testbenches())).toEqual(['a.e_tb']);
  expect(project.genericsOf({ library: 'a', unit: 'c' })).toEqual(['n']);
});
