import { expect, test } from 'vitest';
import { arch, component, design, entity, module, pkg } from './support.js';

const asks = (name, ...uses) => `library cpu, a, b; ${pkg(name, ...uses)}`;

test.each([
  [
    'what is asked for, and what that asks of work',
    { t: asks('t', 'cpu.x'), x: pkg('x', 'work.y'), y: pkg('y') },
    { cpu: ['x', 'y'], work: ['t'] },
  ],
  [
    'secondary units',
    { t: `library cpu; ${module('t', 'u : entity cpu.e;')}`, e: entity('e'), r: arch('r', 'e') },
    { cpu: ['e', 'r'], work: ['t'] },
  ],
  [
    "a package's components",
    { t: asks('t', 'cpu.x'), x: `package x is ${component('e')} end;`, e: module('e') },
    { cpu: ['e', 'x'], work: ['t'] },
  ],
  [
    "an architecture's components",
    { t: `library cpu; ${module('t', 'u : entity cpu.x;')}`, x: module('x', 'u : e;', component('e')), e: module('e') },
    { cpu: ['e', 'x'], work: ['t'] },
  ],
  [
    'those who know it as work',
    { t: asks('t', 'cpu.x'), x: pkg('x'), u: pkg('u', 'work.x'), v: pkg('v', 'work.u') },
    { cpu: ['u', 'v', 'x'], work: ['t'] },
  ],
  [
    'use cpu.all',
    { t: `library cpu; use cpu.all; ${module('t', 'u : entity e;')}`, e: module('e') },
    { cpu: ['e'], work: ['t'] },
  ],
  [
    'a library from a context',
    { t: `context work.c; ${pkg('t', 'cpu.x')}`, c: 'context c is library cpu; end;', x: pkg('x') },
    { cpu: ['x'], work: ['c', 't'] },
  ],
  [
    'use cpu.all in a nested context',
    {
      t: `context work.c; ${module('t', 'u : entity e;')}`,
      c: 'context c is library a; context a.d; end;',
      d: 'context d is library cpu; use cpu.all; end;',
      e: module('e'),
    },
    { a: ['d'], cpu: ['e'], work: ['c', 't'] },
  ],
  [
    'only a package instance is an actual',
    {
      t: `library cpu; use cpu.all; ${module('t', 'u : entity e generic map (i, w);')}`,
      e: module('e'),
      g: pkg('g'),
      i: 'package i is new work.g;',
      w: module('w'),
    },
    { cpu: ['e', 'g', 'i'], work: ['t', 'w'] },
  ],
  [
    'a folder decides',
    { t: asks('t', 'a.p', 'b.p'), 'a/p': pkg('p'), 'a/s': 'package body p is end;', 'b/p': pkg('p') },
    { a: ['a/p', 'a/s'], b: ['b/p'], work: ['t'] },
  ],
  [
    'a unit that two libraries share',
    { t: asks('t', 'a.x', 'b.y'), x: pkg('x', 'work.s'), y: pkg('y', 'work.s'), s: pkg('s') },
    { a: ['s', 'x'], b: ['s', 'y'], work: ['t'] },
  ],
  ['a record is no library', { t: module('t', 'x <= cpu.p.k;'), u: asks('u'), p: pkg('p') }, { work: ['p', 't', 'u'] }],
])('%s', (_, sources, expected) => {
  const built = design(sources);
  const libraries = [...built.libraries()].map(([name, files]) => [name, files.map(({ path }) => path)]);
  expect(Object.fromEntries(libraries)).toEqual(expected);
  expect(built.plan().diagnostics).toEqual([]);
});

test('a name in common with an absent library moves nothing', () => {
  const built = design({ t: asks('t', 'cpu.run', 'cpu.check', 'cpu.types'), types: pkg('types') });
  expect([...built.libraries().keys()]).toEqual(['work']);
  expect(built.plan().diagnostics).toMatchObject([{ file: 't', hint: expect.stringContaining('precompiled') }]);
});
