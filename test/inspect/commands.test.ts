import { expect, test } from 'vitest';
import { graph } from '../../src/api/graph.js';
import { list } from '../../src/api/list.js';
import { why } from '../../src/api/why.js';
import { constantPackage } from '../support/designs.js';
import { project } from '../support/index.js';

const odd = 'a "b" <c> & #d.vhd';
const files = {
  'util/p.vhd': constantPackage('p', 1) + constantPackage('spare', 2),
  [odd]: `library util;
use util.p.all;
entity leaf is end;
architecture rtl of leaf is begin
  again : if false generate self : entity work.leaf; end generate;
end;`,
  'mid.vhd': `entity mid is end;
architecture rtl of mid is
  component leaf end component;
  component hole end component;
  procedure call is begin end;
begin
  u1 : leaf;
  u2 : hole;
  u3 : call;
end;`,
  'tb.vhd': `entity tb is end;
architecture sim of tb is begin
  dut : entity work.mid;
end;`,
  'old.vhd': 'entity old is end; architecture a of old is begin u : entity work.gone; end;',
};
const options = (p: { root: string }) => ({ cwd: p.root, cache: false });

test('graph shows holes, recursion and missing units, and no procedure call', async () => {
  const { stdout, exitCode } = await project(files).run('graph');
  expect(exitCode).toBe(0);
  expect(stdout.split('\n').map((line) => line.replace(/ {2,}(?=[a-z])/, ' | '))).toEqual([
    'work.old | old.vhd:1',
    '└─ u: work.gone [missing]',
    'work.tb | tb.vhd:2',
    '└─ dut: work.mid | mid.vhd:2',
    `   ├─ u1: work.leaf | ${odd}:4`,
    `   │  └─ again.self: work.leaf [as above] | ${odd}:4`,
    '   └─ u2: hole [unbound]',
    '',
  ]);
});

test('each level has its edges, with the line that makes each', async () => {
  const p = project(files);
  const edges = async (level: string) => {
    const { nodes, edges } = (await graph({ ...options(p), top: 'tb', level })).graph;
    return edges.map(({ from, to, line }) => `${nodes[from].name}:${line} > ${nodes[to].name}`);
  };
  expect(await edges('libraries')).toEqual(['work:2 > util']);
  expect(await edges('files')).toEqual([`${odd}:2 > util/p.vhd`, `mid.vhd:7 > ${odd}`, 'tb.vhd:3 > mid.vhd']);
  expect(await edges('units')).toContain('entity work.leaf:2 > package util.p');
});

test('names stay text in every format, and --json wraps it in an event', async () => {
  const p = project(files);
  const drawn = async (format: string) => (await graph({ ...options(p), level: 'files', format })).text;
  expect(await drawn('dot')).toContain('[label="a \\"b\\" <c> &amp; #d.vhd"]');
  expect(await drawn('mermaid')).toContain('["a #34;b#34; #60;c#62; #38; #35;d.vhd"]');
  expect(JSON.parse(await drawn('json')).nodes.map(({ name }) => name)).toContain(odd);
  const { events } = await p.run('graph', '--level', 'files', '--format', 'svg', '--json');
  const { text, data } = events.find(({ type }) => type === 'document');
  expect(text).toContain('>a &#34;b&#34; &#60;c&#62; &#38; #d.vhd<');
  const boxes = [...text.matchAll(/<rect x="(\d+)" y="(\d+)" width="(\d+)" height="(\d+)"/g)].map((box) =>
    box.slice(1).map(Number),
  );
  expect(boxes).toHaveLength(data.nodes.length);
  const overlaps = ([x, y, w, h]: number[]) =>
    boxes.filter(([a, b, c, d]) => a < x + w && x < a + c && b < y + h && y < b + d);
  for (const box of boxes) expect(overlaps(box)).toEqual([box]);
  await expect(drawn('png')).rejects.toThrow('unknown format');
});

test('why gives the chain with lines, for a unit or a file', async () => {
  const p = project(files);
  expect((await p.run('-C', 'util/..', 'why', 'UTIL.P')).stdout.replace(/ +/g, ' ')).toBe(`work.tb needs UTIL.P:
 tb.vhd:3 work.tb instantiates work.mid
 mid.vhd:7 work.mid instantiates work.leaf
 ${odd}:2 entity work.leaf uses package util.p
`);
  const chains = async (subject: string, top?: string) => (await why({ ...options(p), subject, top })).chains;
  expect(await chains('./util/p.vhd')).toEqual(await chains('p'));
  expect((await chains('spare'))[0].links.at(-1).verb).toBe('shares a file with');
  expect([await chains('old'), await chains('old', 'tb')]).toEqual([[{ top: 'work.old', links: [] }], []]);
  expect(await chains('leef').catch((error) => error.diagnostic.hint)).toBe('did you mean "leaf"?');
});

test('list --unused tells what no testbench, or no named top, needs', async () => {
  const p = project(files);
  const { events } = await p.run('list', '--unused', '--json');
  expect(events.filter(({ type }) => type === 'unit').map(({ name }) => name)).toEqual(['old', 'a', 'spare']);
  const unusedFiles = async (...tops: string[]) =>
    (await list({ ...options(p), what: 'files', unused: true, tops })).entries.map(
      (entry) => 'file' in entry && entry.file,
    );
  expect([await unusedFiles(), await unusedFiles('mid')]).toEqual([['old.vhd'], ['old.vhd', 'tb.vhd']]);
  p.write('hdl.config.json', { top: 'old' });
  expect(await unusedFiles()).toEqual([]);
});
