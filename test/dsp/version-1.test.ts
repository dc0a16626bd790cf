// Files that users have written must keep their meaning in every release. Add to version-1/, but never edit it.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { evaluate, signalFlowGraph } from 'hdlx/dsp';
import { transpile } from './support.js';

const textOf = (name: string) => readFileSync(`${import.meta.dirname}/version-1/${name}`, 'utf8');

test.each([
  ['turn.storage.json', ['turn'], 'p_0_in:16 p_0_out:16', { period: 32, latency: 0, firstOutput: 21 }],
  ['shuffle.storage.json', ['shuffle'], 'p_0_in:4 p_0_out:4', { period: 4, latency: 0, firstOutput: 2 }],
  [
    'taps.storage.json',
    ['taps', 'taps_check'],
    'p_0_in:8 p_1_in:8 p_0_out:8 p_2_out:8',
    { period: 4, latency: 2, firstOutput: 2 },
  ],
  [
    'mixer.dataflow.json',
    ['mixer'],
    'x:12 gain:6 y:8',
    { period: 4, latency: 9, inputs: { x: 0, gain: 1 }, outputs: { y: 9 } },
  ],
])('%s keeps its units, ports and timing', async (name, units, ports, timing) => {
  const { files, diagnostics, report } = await transpile(name, textOf(name));
  expect(diagnostics).toEqual([]);
  expect(files.map((file) => file.name)).toEqual(units.map((unit) => `${unit}.vhd`));
  const entity = files[0].text.split(`entity ${units[0]} is`)[1].split('end entity')[0];
  const words = [...entity.matchAll(/(\w+) +: \w+ +std_logic_vector\((\d+) downto 0/g)];
  expect(words.map(([, port, high]) => `${port}:${Number(high) + 1}`).join(' ')).toBe(ports);
  expect(report).toMatchObject(timing);
});

test('a graph keeps its arithmetic', () => {
  // The constant is -19/64. In 256ths, the sums are 150, -300 - 45 and 2047 saturated; y is in 32nds.
  const graph = signalFlowGraph(JSON.parse(textOf('mixer.dataflow.json')));
  expect(evaluate(graph, { x: [100, -300, 2000], gain: [24, 16, 31] }).y).toEqual([19n, -62n, 127n]);
});
