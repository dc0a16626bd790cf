// Random signal-flow graphs, with feedback through delays.
import { range, type Random } from './support.js';

export function randomNodes(rng: Random, mostOperations: number, feedback = 0.3) {
  const nodes = {};
  const values = range(rng.int(1, 2)).map((index) => `x${index}`);
  for (const name of values) nodes[name] = { type: 'input' };
  const delays = range(rng.int(0, 4)).map((index) => `d${index}`);
  const operand = () => rng.pick(delays.length > 0 && rng.chance(feedback) ? delays : values.slice(-4));
  for (const index of range(rng.int(0, mostOperations))) {
    const type = rng.pick(['add', 'subtract', 'multiply', 'constantMultiply']);
    const value = rng.pick([0, 1, -1, 3, 0.5, rng.next() * 4 - 2, rng.next() - 0.5]);
    nodes[`n${index}`] =
      type === 'constantMultiply' ? { type, inputs: [operand()], value } : { type, inputs: [operand(), operand()] };
    values.push(`n${index}`);
  }
  delays.forEach(
    (name, index) =>
      (nodes[name] = { type: 'delay', inputs: [rng.pick([...values.slice(-4), ...delays.slice(0, index)])] }),
  );
  nodes.y0 = { type: 'output', inputs: [values.at(-1)] };
  nodes.y1 = { type: 'output', inputs: [rng.pick([...values, ...delays])] };
  return nodes;
}
