// Each thing that can change a result is part of the key that the result is kept under. No simulator runs here.
import { statSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { describe, expect, test, vi } from 'vitest';
import { Ledger } from '../src/base/ledger.js';
import { readState, writeState } from '../src/base/state-file.js';
import { ObjectCache } from '../src/build/object-cache.js';
import { Receipt } from '../src/build/receipt.js';
import { Inputs } from '../src/features/testing/inputs.js';
import { Contents } from '../src/sources/contents.js';
import { arch, ids, plan } from './graph/support.js';
import { project } from './support/index.js';

const inputs = { tool: 'ghdl', flags: '-O', text: 'a', uses: 'b' };

describe('the ledger', () => {
  test.each([
    ['tool', /simulator/],
    ['flags', /flags/],
    ['text', /text/],
    ['uses', /interface/],
  ])('holds a product stale when its %s differs, and says so', (input, reason) => {
    const ledger = Ledger.open(project().root);
    expect(ledger.whyStale('a', inputs, [])).toMatch(/not been built/);
    ledger.add('a', inputs, []);
    expect(ledger.whyStale('a', inputs, [])).toBeUndefined();
    expect(ledger.whyStale('a', { ...inputs, [input]: 'other' }, [])).toMatch(reason);
  });

  test('sees a product that was changed or removed', () => {
    const p = project({ 'a.o': 'code', 'b.o': 'code' });
    const [ledger, products] = [Ledger.open(p.root), [p.path('a.o'), p.path('b.o')]];
    for (const damage of [() => p.write('b.o', 'other code'), () => p.remove('b.o')]) {
      ledger.add('a', inputs, products);
      damage();
      expect(ledger.whyStale('a', inputs, products)).toMatch(/missing or damaged/);
    }
  });

  test('keeps what another process saved meanwhile, and forgets what was removed', () => {
    const p = project({});
    const ledger = Ledger.open(p.root);
    ledger.add('gone', inputs, []);
    ledger.save();
    writeState(ledger.file, [...readState<unknown[]>(ledger.file), ['theirs', { text: 'a', stamps: '', record: [1] }]]);
    ledger.remove('gone');
    ledger.add('mine', { text: 'b' }, [], [2]);
    ledger.save();
    expect(readState<string[][]>(ledger.file).map(([id]) => id)).toEqual(['theirs', 'mine']);
    expect(['a', 'b'].map((text) => ledger.recall('mine', { text }))).toEqual([undefined, [2]]);
  });

  test('is saved when it has news, and read again when another process has saved it', () => {
    const [p, other] = [project(), project()];
    const ledger = Ledger.open(p.root);
    ledger.save();
    expect(p.exists('ledger')).toBe(false);
    expect(Ledger.open(other.root).file).toBe(other.path('ledger'));
    ledger.add('a', inputs, [], 'its record');
    ledger.save();
    const { ino } = statSync(ledger.file);
    ledger.save();
    expect(statSync(ledger.file).ino).toBe(ino);
    const opened = Ledger.open(p.root);
    expect([opened.recordOf('a'), opened.recordOf('b')]).toEqual(['its record', '']);
    expect(Ledger.open(p.root)).toBe(opened);
    ledger.add('b', inputs, [], 'later');
    ledger.save();
    expect(Ledger.open(p.root).recordOf('b')).toBe('later');
  });
});

describe('the cache of objects', () => {
  const compiled = { record: 'index entry', warnings: [] };

  test.each(['tool', 'flags', 'uses'])('has nothing for another %s', (input) => {
    const p = project({ 'a.o': 'first\nsecond' });
    const cache = new ObjectCache(p.cacheDir);
    cache.store(inputs, p.path('a.o'), compiled);
    cache.finish();
    expect(cache.restore({ ...inputs, [input]: 'other' }, p.path('b.o'))).toBeUndefined();
    expect(cache.restore(inputs, p.path('b.o'))).toEqual(compiled);
    expect(p.read('b.o')).toBe('first\nsecond');
  });

  test('keeps a step that makes no object without waiting for the end, and none whose object is gone', async () => {
    const p = project();
    const [cache, lost] = [new ObjectCache(p.cacheDir), { ...inputs, uses: 'lost' }];
    cache.store(inputs, undefined, compiled);
    await setImmediate();
    expect(cache.restore(inputs, undefined)).toEqual(compiled);
    cache.store(lost, p.path('gone.o'), compiled);
    cache.finish();
    expect(cache.restore(lost, p.path('gone.o'))).toBeUndefined();
  });
});

test('the cache of objects keeps to its limit', () => {
  const p = project({ 'a.o': 'x'.repeat(1000) });
  vi.stubEnv('HDLX_CACHE_SIZE', '10 kB');
  const all = Array.from({ length: 30 }, (_, index) => ({ ...inputs, uses: String(index) }));
  for (const each of all) {
    const cache = new ObjectCache(p.cacheDir);
    cache.store(each, p.path('a.o'), { record: '', warnings: [] });
    cache.finish();
  }
  const cache = new ObjectCache(p.cacheDir);
  expect(all.filter((each) => cache.restore(each, undefined)).length).toBeLessThan(10);
});

describe('the receipt of a build', () => {
  const file = { path: 'a.vhd', readPath: 'a.vhd', hash: '1', mentions: [{ by: 'a.qsf' }] };
  const receiptIn = (folder: string, { settings = {}, identity = 'ghdl', source = {}, failed = [], tops = ['tb'] }) =>
    new Receipt(
      { std: '08', jobs: 2, sim: { stopTime: 1n }, ...settings },
      { folder, identity },
      { files: [{ ...file, ...source }], failed },
      tops,
    );

  test.each([
    { settings: { std: '93' } },
    { settings: { sim: { stopTime: 2n } } },
    { identity: 'newer' },
    { tops: ['other'] },
    { failed: [{ path: 'b.c' }] },
    ...['path', 'readPath', 'hash', 'borrowed', 'lenient'].map((key) => ({ source: { [key]: 'other' } })),
    { source: { libraries: ['lib'] } },
    { source: { mentions: [{ by: 'a.xpr' }] } },
  ])('does not hold after %o', (change) => {
    const { root } = project();
    receiptIn(root, {}).save({ files: 1, warnings: [], guesses: [], products: [] });
    expect(receiptIn(root, change).check()).toBeUndefined();
    expect(receiptIn(root, { settings: { jobs: 9 } }).check()).toMatchObject({ files: 1 });
  });

  test('is kept for each choice of tops, and does not hold once a product has changed', () => {
    const p = project({ program: '' });
    const outcome = { files: 1, warnings: [], guesses: [], products: [p.path('program')] };
    for (const tops of [['tb'], ['other']]) receiptIn(p.root, { tops }).save(outcome);
    expect(receiptIn(p.root, {}).check()).toMatchObject(outcome);
    p.write('program', 'changed');
    expect(receiptIn(p.root, {}).check()).toBeUndefined();
  });
});

describe("a test's inputs", () => {
  async function keyIn(root: string, change) {
    const { settings, options, test: own, identity = 'ghdl', recipe = '', fingerprint = '1' } = change;
    const hierarchy = { steps: [{ fingerprint }] };
    const built = { backend: { identity }, programs: new Map([[hierarchy, { recipe }]]) };
    const all = { root, buildDir: `${root}/.hdlx`, imported: [], sim: {}, ...settings };
    const hashes = new Inputs(all, built, { args: [], ...options }, new Contents(root));
    const each = { generics: {}, data: ['*.txt'], ...own };
    await hashes.findData([each]);
    return hashes.of(each, hierarchy);
  }

  const library = (flags: string[]) => [{ name: 'lib', flags }];

  test('change with all that can change its result', async () => {
    const p = project({ 'a.txt': '1' });
    const own = ['stopTime', 'expectFail', 'assertLevel', 'skip', 'allowUnbound', 'unfinished', 'failAtStopTime'];
    const changes = [
      ...[{}, { identity: 'newer' }, { recipe: '-O' }, { fingerprint: '2' }],
      ...[{ options: { args: ['-x'] } }, { options: { seed: '1' } }, { test: { generics: { n: '1' } } }],
      ...own.map((key) => ({ test: { [key]: 'set' } })),
      ...['std', 'ghdl', 'flags'].map((key) => ({ settings: { [key]: 'set' } })),
      ...[{ libraries: library(['-a']) }, { libraries: library(['-b']) }].map((settings) => ({ settings })),
      ...[{ imported: library(['-c']) }, { sim: { assertLevel: 'note' } }].map((settings) => ({ settings })),
    ];
    const keys = await Promise.all(changes.map((change) => keyIn(p.root, change)));
    expect(await keyIn(p.root, { test: { timeout: 9, tags: ['slow'] } })).toBe(keys[0]);
    for (const edit of [() => p.write('a.txt', '2'), () => p.write('b.txt', ''), () => p.move('b.txt', 'c.txt')]) {
      edit();
      keys.push(await keyIn(p.root, {}));
    }
    expect(new Set(keys).size).toBe(keys.length);
  });
});

describe("a step's fingerprint", () => {
  const changed = (sources: Record<string, string>, file: string, from: string, to: string) => {
    const known = new Set(plan(sources).steps.map(({ fingerprint }) => fingerprint));
    const { steps } = plan({ ...sources, [file]: sources[file].replace(from, to) });
    return ids({ steps: steps.filter(({ fingerprint }) => !known.has(fingerprint)) }).sort();
  };

  test('follows the architecture of an entity that takes a type, which is copied into each instance', () => {
    const sources = {
      e: 'entity e is generic (type t); end;',
      body: arch('rtl', 'e', 'assert 1 = 1;'),
      user: `entity user is end; ${arch('rtl', 'user', 'u : entity work.e generic map (bit);')}`,
    };
    expect(changed(sources, 'body', '1 = 1', '1 = 2')).toEqual(['body', 'user']);
  });

  test('does not follow whether an entity has an architecture, which only the link needs', () => {
    const sources = {
      e: 'entity e is end;',
      body: '--',
      other: arch('a', 'other', 'u : entity work.e;'),
      top: 'entity other is end;',
    };
    expect(changed(sources, 'body', '--', arch('rtl', 'e'))).toEqual(['body']);
  });

  test('is the same from wherever a cycle through a generic body is entered', () => {
    const sources = {
      g: 'package g is generic (n : t); end;',
      g_body: 'use work.h.all; package body g is end;',
      h: 'package h is package inner is new work.g generic map (1); end;',
      tb: `use work.h.all; entity tb is end; ${arch('rtl', 'tb')}`,
    };
    const ofTb = ({ steps }) => steps.find(({ id }) => id === 'work:tb').fingerprint;
    const { h, ...rest } = sources;
    expect(ofTb(plan({ ...rest, a: h }))).toBe(ofTb(plan({ ...rest, z: h })));
  });

  test('follows the body of a package that holds a generic subprogram', () => {
    const sources = {
      p: 'package p is function f generic (n : natural) return natural; end;',
      body: 'package body p is function f generic (n : natural) return natural is begin return n + 1; end; end;',
      user: 'use work.p.all; package user is function g is new f generic map (1); end;',
    };
    expect(changed(sources, 'body', 'n + 1', 'n + 2')).toEqual(['body', 'user']);
  });
});
