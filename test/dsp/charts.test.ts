// What the charts say, read back from their SVG.
import { expect, test } from 'vitest';
import { random } from '../support/index.js';
import { randomVariables, seeds, transpile } from './support.js';

test('no line of an exclusion graph joins two nodes of one colour', async () => {
  let lines = 0;
  for (const seed of seeds(40)) {
    const rng = random(seed);
    const period = rng.int(1, 10);
    const options = rng.pick([{ style: 'registers' }, {}, { cellStrategy: 'dsatur' }]);
    const file = { wordLength: 4, period, variables: randomVariables(rng, period, 3 * period), ...options };
    const { assets } = await transpile('a.storage.json', file);
    for (const { content } of assets) expect(content).not.toMatch(/NaN|Infinity|undefined|="-/);

    const { content } = assets.find(({ name }) => name === 'a.exclusion.svg');
    const circles = content.matchAll(/cx="(\S+)" cy="(\S+)" r="\d+" fill="(\S+)"/g);
    const colours = new Map([...circles].map(([, x, y, fill]) => [`${x} ${y}`, fill]));
    for (const [, from, to] of content.matchAll(/M([\d. ]+)L([\d. ]+)/g)) {
      expect(colours.get(from), `seed ${seed}`).not.toBe(colours.get(to));
      lines++;
    }
  }
  expect(lines).toBeGreaterThan(100);
});

test('names stay text in the charts and in the VHDL', async () => {
  const name = '<a>&"\nend;';
  const nodes = {
    x: { type: 'input' },
    d: { type: 'delay', inputs: [name] },
    [name]: { type: 'add', inputs: ['x', 'd'] },
    y: { type: 'output', inputs: [name] },
  };
  const { files, assets } = await transpile('a.dataflow.json', { wordLength: 4, period: 2, nodes });
  const charts = assets.filter((asset) => asset.name.endsWith('.svg'));
  expect(charts.map((chart) => chart.name)).toEqual(['a.schedule.svg', 'a.svg', 'a.exclusion.svg']);
  for (const { content } of charts) expect(content).toContain('&#60;a&#62;&#38;&#34;?end;');
  expect(files[0].text).not.toMatch(/^end;/m);
});
