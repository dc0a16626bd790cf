import { expect, test } from 'vitest';
import { random } from '../support/random.js';
import { arch, component, design, entity, ids, module, pkg, plan } from './support.js';

const leaf = { leaf: entity('leaf'), leaf_a: arch('a', 'leaf'), leaf_b: arch('b', 'leaf') };
const withLeaf = module('tb', 'u : leaf;', component('leaf'));

test.each([
  ['a selected name', { a: module('tb', 'x <= work.p.k;'), b: pkg('p'), c: pkg('q') }, ['b', 'a']],
  [
    'use work.all',
    { a: `use work.all; ${module('tb', 'u : entity e; x <= p.k;')}`, b: pkg('p'), c: module('e') },
    ['b', 'c', 'a'],
  ],
  [
    'a bare package in a generic map',
    {
      a: `use work.all; ${module('tb', 'u : c generic map (j => i, n => p) port map (j);')}`,
      g: pkg('g'),
      i: 'package i is new work.g;',
      j: 'package j is new work.g;',
      p: pkg('p'),
    },
    ['g', 'i', 'a'],
  ],
  [
    'PSL comments',
    {
      a: module(
        'tb',
        '\n-- psl l : assert always {work.p.k;\r\n  -- work.q.k};\n-- work.r.k\n-- psl is off for work.r.k\n',
      ),
      p: pkg('p'),
      q: pkg('q'),
      r: pkg('r'),
    },
    ['p', 'q', 'a'],
  ],
  [
    'an inherited library',
    { 'x:a': arch('a', 'tb', 'x <= l.p.k;'), 'x:b': `library l; ${entity('tb')}`, 'l:c': pkg('p') },
    ['l:c', 'x:b', 'x:a'],
  ],
  [
    'a context',
    { a: `context work.c; ${module('tb', 'x <= l.p.k;')}`, b: 'context c is library l; end;', 'l:c': pkg('p') },
    ['l:c', 'b', 'a'],
  ],
  [
    'a port that hides a library',
    { a: arch('a', 'tb', 'x <= l.p.k;'), b: 'library l; entity tb is port (l : t); end;' },
    ['b', 'a'],
  ],
  ['a label like a library', { a: `library l; ${module('tb', 'x <= l.s.k; l : block begin end block;')}` }, ['a']],
  ['a named architecture', { ...leaf, a: module('tb', 'u : entity work.leaf(a);') }, ['leaf', 'a', 'leaf_a']],
  [
    'a specification',
    {
      ...leaf,
      e: module('e'),
      tb: module('tb', 'u : leaf;', `${component('leaf')} for all : leaf use entity work.e;`),
    },
    ['e', 'tb'],
  ],
  ['a procedure call', { a: module('tb', 'l : e;'), e: module('e') }, ['a']],
  [
    'a generic body',
    {
      a: `package i is new work.g; ${module('tb', 'x <= work.i.k;')}`,
      b: 'package body g is end;',
      c: 'package g is generic (n : t); end;',
    },
    ['c', 'b', 'a'],
  ],
  [
    'a generic subprogram',
    {
      a: `use work.g.all; ${module('tb', '', 'procedure q is new p;')}`,
      b: 'package body g is end;',
      c: 'package g is procedure p generic (type t); end;',
    },
    ['c', 'b', 'a'],
  ],
  [
    'files that need each other',
    { a: pkg('p') + pkg('r', 'work.q'), b: pkg('q', 'work.p'), c: module('tb', 'x <= work.r.k;') },
    ['a#0', 'b', 'a#1', 'c'],
  ],
  ['units in the wrong order', { a: arch('a', 'tb') + entity('tb') }, ['a#1', 'a#0']],
  ["a sibling's needs", { a: module('tb') + pkg('p', 'work.q'), b: pkg('q') }, ['b', 'a']],
  ['a sibling that cannot be analysed', { a: `${module('tb')} library unisim; ${pkg('p', 'unisim.v')}` }, ['a#0,1']],
])('%s', (_, sources, expected) => {
  const result = plan(sources, 'tb');
  expect(result.diagnostics).toEqual([]);
  expect(ids(result)).toEqual(expected);
});

test('a component is needed to elaborate, not to analyse', () => {
  const { steps } = plan({ a: withLeaf, b: module('leaf') }, 'tb');
  expect(steps.map(({ id, after }) => [id, after])).toEqual([
    ['work:a', []],
    ['work:b', []],
  ]);
});

test('the default architecture is last, whatever the others wait for', () => {
  const result = plan({ ...leaf, leaf_a: `use work.q.all; ${leaf.leaf_a}`, p: pkg('p'), q: pkg('q', 'work.p') });
  expect(ids(result).slice(-2)).toEqual(['leaf_a', 'leaf_b']);
  expect(result.steps.at(-1).after.map(({ id }) => id)).toEqual(['work:leaf']);
});

test('a file is split to keep the default architecture last', () => {
  const sources = { a: `use work.p.all; ${arch('a', 'e')}`, b: pkg('p') + arch('b', 'e'), e: entity('e') };
  expect(ids(plan(sources))).toEqual(['b#0', 'e', 'a', 'b#1']);
});

test('a configuration replaces the default binding of just the instances that it names', () => {
  const sources = (statements) => ({
    ...leaf,
    cfg: 'configuration cfg of tb is for rtl for all : leaf use entity work.leaf(a); end for; end for; end;',
    tb: module('tb', statements, component('leaf')),
  });
  expect(ids(plan(sources('u : leaf;'), 'cfg')).sort()).toEqual(['cfg', 'leaf', 'leaf_a', 'tb']);
  expect(ids(plan(sources('u : leaf; b : block begin v : leaf; end block;'), 'cfg'))).toContain('leaf_b');
});

test('a configuration comes after what it opens and binds', () => {
  const sources = {
    a: 'configuration cfg of tb is for rtl for u : leaf for a end for; end for; end for; end;',
    ...leaf,
    other: module('other'),
    tb: module('tb', 'u : leaf; v : other;', component('leaf') + component('other')),
  };
  const { after } = plan(sources, 'cfg').steps.find(({ id }) => id === 'work:a');
  expect(ids({ steps: after }).sort()).toEqual(['leaf', 'leaf_a', 'other', 'tb']);
});

test('a library is finished before the next, when it can be', () => {
  const sources = {
    'a:1': pkg('p'),
    'a:2': `library b; ${pkg('q', 'b.s')}`,
    'b:3': pkg('r'),
    'b:4': pkg('s', 'work.r'),
  };
  expect(ids(plan(sources))).toEqual(['b:3', 'b:4', 'a:1', 'a:2']);
});

test('a chain may be 10,000 deep', () => {
  const count = 10_000;
  const sources = Array.from({ length: count }, (_, n) => [`f${n}`, n ? pkg(`p${n}`, `work.p${n - 1}`) : pkg('p0')]);
  expect(ids(plan(Object.fromEntries(sources)))).toEqual(sources.map(([path]) => path));
});

test('units scattered over files come out once each, in order, whatever order the files come in', () => {
  const { int, shuffle, chance } = random(7);
  for (let round = 0; round < 200; round++) {
    const needs = Array.from({ length: 14 }, (_, n) => [...Array(n).keys()].filter(() => chance(0.2)));
    const sources = {};
    for (const n of shuffle([...needs.keys()])) {
      const path = `f${int(0, 4)}`;
      sources[path] = (sources[path] ?? '') + pkg(`p${n}`, ...needs[n].map((other) => `work.p${other}`));
    }
    const result = plan(sources);
    const order = result.steps.flatMap(({ units }) => units.map(({ name }) => Number(name.slice(1))));
    expect(order.toSorted((a, b) => a - b)).toEqual([...needs.keys()]);
    expect(order.filter((n, at) => needs[n].some((other) => order.indexOf(other) > at))).toEqual([]);
    expect(ids(design(Object.fromEntries(shuffle(Object.entries(sources)))).plan())).toEqual(ids(result));
  }
});
