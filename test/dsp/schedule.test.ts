// The scheduler, against trying every cycle for every operation.
import { expect, test } from 'vitest';
import { allocateDatapath, DspError, schedule, signalFlowGraph } from 'hdlx/dsp';
import { random } from '../support/index.js';
import { randomNodes } from './graphs.js';
import { range, seeds } from './support.js';

const unitOf = ({ type }) =>
  ({ add: 'add', subtract: 'add', multiply: 'multiply', constantMultiply: 'multiply' })[type];

function isValid(graph, { period, resources, latencies }, startOf: (node) => number) {
  const ready = ({ node, delays }) => startOf(node) + (latencies[unitOf(node)] ?? 0) - delays * period;
  const sharing = (a) => graph.nodes.filter((b) => unitOf(b) === unitOf(a) && (startOf(a) - startOf(b)) % period === 0);
  return graph.nodes.every(
    (node) =>
      startOf(node) === (node.startTime ?? (node.type === 'input' ? 0 : startOf(node))) &&
      node.operands.every((operand) => ready(operand) <= startOf(node)) &&
      (!unitOf(node) || sharing(node).length <= resources[unitOf(node)]),
  );
}

function exists(graph, options) {
  const { period, latencies } = options;
  const operations = graph.nodes.filter((node) => unitOf(node) && node.startTime === undefined);
  return range(period ** operations.length).some((choice) => {
    const starts = new Map<object, number>(graph.nodes.map((node) => [node, node.startTime ?? 0]));
    operations.forEach((node, index) => starts.set(node, Math.floor(choice / period ** index) % period));
    for (let pass = 0; pass < graph.nodes.length; pass++) {
      for (const user of graph.nodes) {
        for (const { node, delays } of user.operands) {
          const ready = starts.get(node) + (latencies[unitOf(node)] ?? 0) - delays * period;
          while (starts.get(user) < ready) starts.set(user, starts.get(user) + (unitOf(user) ? period : 1));
        }
      }
    }
    return isValid(graph, options, (node) => starts.get(node));
  });
}

test('it finds a valid schedule exactly when there is one, and its advice works', () => {
  const verdicts = new Set<string>();
  for (const seed of seeds(600)) {
    const rng = random(seed);
    const nodes = randomNodes(rng, 5, 0.5);
    for (const node of Object.values(nodes))
      if (node.type !== 'delay' && rng.chance(0.15)) node.startTime = rng.int(0, 5);
    const graph = signalFlowGraph({ wordLength: 8, nodes });
    const options = {
      period: rng.int(1, 4),
      resources: { add: 1, multiply: rng.int(1, 2) },
      latencies: { add: 1, multiply: rng.int(1, 2) },
    };
    // With every unit as busy as it can be, only the search can tell.
    const busiest = Math.max(
      ...['add', 'multiply'].map((unit) => graph.nodes.filter((n) => unitOf(n) === unit).length),
    );
    if (seed % 2) Object.assign(options, { period: busiest || 1, resources: { add: 1, multiply: 1 } });
    let found;
    try {
      found = schedule(graph, options);
    } catch (error) {
      if (!(error instanceof DspError)) throw error;
      verdicts.add(/the loop|not ready|no schedule|operations for|the limit is/.exec(error.message)?.[0]);
      expect(exists(graph, options), `seed ${seed}: ${error.message}`).toBe(false);
      const advised = /period of (\d+)/.exec(error.fault.hint ?? '');
      if (advised) schedule(graph, { ...options, period: Number(advised[1]) });
      continue;
    }
    expect(
      isValid(graph, options, (node) => found.startTimes.get(node)),
      `seed ${seed}`,
    ).toBe(true);
  }
  expect([...verdicts].sort()).toEqual(['no schedule', 'not ready', 'operations for', 'the limit is', 'the loop']);
});

test('sixteen biquads in a row keep one multiplier busy in every cycle', () => {
  const nodes = { y0: { type: 'input' }, y: { type: 'output', inputs: ['y16'] } };
  const scaled = (input: string) => ({ type: 'constantMultiply', inputs: [input], value: 0.5 });
  const added = (...inputs: string[]) => ({ type: 'add', inputs });
  for (const n of range(16)) {
    Object.assign(nodes, {
      [`d${n}`]: { type: 'delay', inputs: [`w${n}`] },
      [`e${n}`]: { type: 'delay', inputs: [`d${n}`] },
      ...Object.fromEntries(['d', 'e', 'w', 'd', 'e'].map((input, index) => [`m${index}_${n}`, scaled(input + n)])),
      [`t${n}`]: added(`y${n}`, `m1_${n}`),
      [`w${n}`]: added(`t${n}`, `m0_${n}`),
      [`u${n}`]: added(`m3_${n}`, `m4_${n}`),
      [`y${n + 1}`]: added(`m2_${n}`, `u${n}`),
    });
  }
  const graph = signalFlowGraph({ wordLength: 16, nodes });
  for (const [multiply, shortest] of [
    [1, 80],
    [16, 5],
    [20, 4],
  ]) {
    const options = { resources: { add: multiply, multiply }, latencies: { add: 1, multiply: 3 } };
    const { period, startTimes } = schedule(graph, options);
    expect(period).toBe(shortest);
    expect(isValid(graph, { ...options, period }, (node) => startTimes.get(node))).toBe(true);
  }
  // The sample does not wait a period in each section.
  const { startTimes } = schedule(graph, { resources: { add: 1, multiply: 1 } });
  expect(startTimes.get(graph.outputs[0])).toBeLessThan(2 * 80);
});

test('products are made when they are needed, and not kept waiting', async () => {
  const nodes = { x0: { type: 'input' }, s0: { type: 'constantMultiply', inputs: ['x0'], value: 1 } };
  for (const n of range(32).slice(1)) {
    nodes[`x${n}`] = { type: 'delay', inputs: [`x${n - 1}`] };
    nodes[`m${n}`] = { type: 'constantMultiply', inputs: [`x${n}`], value: 1 };
    nodes[`s${n}`] = { type: 'add', inputs: [`s${n - 1}`, `m${n}`] };
  }
  const graph = signalFlowGraph({ wordLength: 8, nodes: { ...nodes, y: { type: 'output', inputs: ['s31'] } } });
  const { variables } = await allocateDatapath(schedule(graph, { period: 1 }));
  expect(variables.lowerBound()).toBeLessThan(2 * 32);
});
