import { expect, test } from 'vitest';
import { arch, component, ids, module, plan } from './support.js';

const sources = {
  p: 'package p is constant k : t := 1; end;\npackage body p is constant hidden : t := 1; end;',
  q: 'use work.p.all; package q is end;',
  e: `use work.q.all; entity e is port (x : t); end;\n${arch('rtl', 'e', 'x <= 1;')}`,
  tb: module('tb', 'u : entity work.e; v : c;', component('c')),
  c: module('c'),
  cfg: 'configuration cfg of tb is for rtl end for; end;',
  g: 'package g is generic (n : t); end;',
  g_body: 'use work.h.all; package body g is end;',
  h: 'package h is constant j : t := 1; end;',
  i: 'package i is new work.g generic map (1);',
};

function changed(edited) {
  const known = new Set(plan(sources).steps.map(({ fingerprint }) => fingerprint));
  return ids({ steps: plan(edited).steps.filter(({ fingerprint }) => !known.has(fingerprint)) }).sort();
}

test.each([
  ['an architecture', 'e', 'x <= 1', 'x <= 2', ['e']],
  ['a package body', 'p', 'hidden', 'other', ['p']],
  ['comments and layout', 'p', 'package p is', '-- new\n\npackage  p /* x */\nis', ['p']],
  ['a PSL comment', 'e', 'port', '-- psl default clock is x;\nport', ['cfg', 'e', 'tb']],
  ['a declaration', 'p', 'k : t := 1', 'k : t := 2', ['cfg', 'e', 'p', 'q', 'tb']],
  ['a first body', 'c', /$/, 'package body q is end;', ['c', 'cfg', 'e', 'q', 'tb']],
  ['a configured architecture', 'tb', 'v : c;', 'w : c;', ['cfg', 'tb']],
  ['an entity that a configuration binds by default', 'c', 'c is end', 'c is port (x : t); end', ['c', 'cfg']],
  ['the lines of a generic body', 'g_body', /^/, '\n', ['g_body', 'i']],
  ['what a generic body uses', 'h', '1', '2', ['g_body', 'h', 'i']],
])('%s', (_, path, from, to, expected) => {
  expect(changed({ ...sources, [path]: sources[path].replace(from, to) })).toEqual(expected);
});

test('a moved file matters to others only when its code is copied into them', () => {
  const { p, g_body, ...rest } = sources;
  expect(changed({ ...rest, g_body, p2: p })).toEqual(['p2']);
  expect(changed({ ...rest, p, g2: g_body })).toEqual(['g2', 'i']);
});

test.each(['tb', 'cfg', 'e'])('the steps for %s are those of the whole project', (top) => {
  const fingerprints = ({ steps }) => steps.map(({ fingerprint }) => fingerprint);
  expect(fingerprints(plan(sources))).toEqual(expect.arrayContaining(fingerprints(plan(sources, top))));
});
