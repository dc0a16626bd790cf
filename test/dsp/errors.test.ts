// Bad descriptions: each must be refused at its line, with the field and the conflict.
import { describe, expect, test } from 'vitest';
import { random } from '../support/index.js';
import { mutate } from '../support/mutate.js';
import { mutated, samples } from './mutations.js';
import { range, seeds, transpile } from './support.js';

/** The text has `!` at the start of the line that the diagnostic must name. */
async function expectFault(kind: string, text: string, message: string, hint = '', severity = 'error') {
  const { diagnostics, files } = await transpile(`a.${kind}.json`, text.replace(/^( *)!/m, '$1'));
  const line = text.split('\n').findIndex((content) => /^ *!/.test(content)) + 1 || 1;
  expect(diagnostics[0]).toMatchObject({ severity, line, message: expect.stringContaining(message) });
  expect(diagnostics[0].hint ?? '').toContain(hint);
  expect(files.length === 0).toBe(severity === 'error');
}

const storage = (rest: string) => `{ "wordLength": 8,\n${rest} }`;
const turn = (rest: string) => storage(`"transpose": { "rows": 4, "cols": 8 },\n!${rest}`);
const listed = (...variables: string[]) => storage(`"period": 4, "variables": [\n${variables.join(',\n')}]`);
const variable = (name: string, writeTime: number, lifetime: number) =>
  JSON.stringify({ name, writeTime, reads: [{ lifetime }] });

describe('storage', () => {
  test.each([
    [
      listed(variable('a', 1, 1), `!${variable('b', 1, 2)}`),
      'variables[1].writeTime: two writes to port 0 in cycle 1: a and b',
    ],
    [
      listed(variable('a', 0, 2), `!${variable('b', 1, 5)}`),
      'variables[1].reads[0]: two reads from port 0 in cycle 2: a and b',
    ],
    [listed(`!${variable('a', 4, 1)}`), 'variables[0].writeTime: cycle 4 is outside a period of 4'],
    [listed(`!${variable('a', 0, -1)}`), 'variables[0].reads[0].lifetime: expected a whole number from 0'],
    [
      listed('!{ "time": 0, "writeTime": 0, "reads": [{ "lifetime": 1 }] }'),
      'variables[0].time: unknown key',
      '"writeTime"',
    ],
    [storage(`"variables": [${variable('a', 0, 1)}]`), 'period: this key is required'],
    [storage('"permutation": [0, 1,\n!1]'), 'permutation[2]: input 1 is both output 1 and output 2'],
    [storage('"permutation": [1, 2,\n!3]'), 'permutation[2]: there is no input 3', '0 to 2'],
    [storage('"style": "memory"'), 'one of "transpose", "permutation" and "variables" is required'],
    [turn('"permutation": [0]'), 'permutation: give either "transpose" or "permutation"'],
    [turn('"period": 30'), 'period: "transpose" has a period of 32, not 30'],
    [turn('"entity": "buffer"'), 'entity: "buffer" is not a legal VHDL name: it is a reserved word'],
    [turn('"entity": "corner-turn"'), 'entity: "corner-turn" is not a legal VHDL name', 'corner_turn'],
    [turn('"entity": "../turn"'), 'entity: "../turn" is not a legal VHDL name'],
    [turn('"testbench": "A"'), 'testbench: the design already has a unit named A'],
    [turn('"style": "register"'), 'style: expected one of "memory", "registers"', '"registers"'],
    [turn('"input_sync": true'), 'input_sync: unknown key', '"inputRegisters"'],
    [turn('"totalPorts": 1'), 'totalPorts: v14 alone needs more than 1 port in cycle 14'],
    [turn('"totalPorts": 1, "readPorts": 2'), 'totalPorts: 1 in all is fewer than the 2 readPorts'],
    [turn('"version": 2, "later": true'), 'version: this file has version 2 of the format', 'update hdlx'],
    [turn('"wordLength": 9'), '"wordLength" is given twice'],
    [turn('"style" "memory"'), 'invalid JSON: colon expected'],
    ['', 'the file is empty'],
    ['[]', 'expected an object, not a list'],
  ])('%#: $1', (text, message, hint?) => expectFault('storage', text, message, hint));

  const long = range(2).map((port) => ({ writeTime: 0, writePort: port, reads: [{ port, lifetime: 1e6 }] }));
  const taps = range(8).map((port) => ({ port, lifetime: 200_000 + port }));
  test.each([
    [storage('!"transpose": { "rows": 300, "cols": 300 }'), 'transpose: 300 by 300 is more than the limit'],
    [
      storage('"transpose": { "rows": 100, "cols": 100 },\n!"style": "registers"'),
      'style: this is too large for registers',
    ],
    [storage('"transpose": { "rows": 65, "cols": 64 },\n!"cellStrategy": "dsatur"'), 'takes up to 4096 variables'],
    [
      storage(`"period": 1, "variables": [${JSON.stringify({ writeTime: 0, reads: taps })}]`),
      'the ports demand 1600028 memory words',
    ],
    [
      storage(`"period": 1,\n!"variables": ${JSON.stringify(long)}`),
      'variables: 2000000 values must be stored at once',
    ],
    ['['.repeat(100_000), 'nested deeper than the limit of 16'],
    [' '.repeat(2 ** 23 + 1), 'larger than the limit of 8 MB'],
  ])('past a limit, %#: $1', (text, message) => expectFault('storage', text, message));

  test.each([
    [turn('"reset": "asynchronous"'), 'reset: this has no effect with "style": "memory"'],
    [turn('"readPorts": 2, "style": "registers"'), 'readPorts: this has no effect'],
    [turn('"vivadoRamStyle": "block"'), 'needs a registered read'],
  ])('a warning, %#: $1', (text, message) => expectFault('storage', text, message, '', 'warning'));
});

describe('dataflow', () => {
  /** Each node is `name type input... @start`. The input x and the output y of node s are added. */
  function graph(settings: string, ...nodes: string[]) {
    const lines = [...nodes, 'x input', 'y output s'].map((node) => {
      const [, mark, words, start] = /^(!?)(.*?)(?: @(\d+))?$/.exec(node);
      const [name, type, ...inputs] = words.split(' ');
      const fields = { type, inputs: type === 'input' ? undefined : inputs, startTime: start && Number(start) };
      return `${mark}"${name}": ${JSON.stringify(fields)}`;
    });
    return `{ "wordLength": 8,\n${settings},\n"nodes": {\n${lines.join(',\n')} } }`;
  }
  const slow = '"latencies": { "multiply": 2 }';
  const oneAdder = '"resources": { "add": 1 }';

  test.each([
    [
      graph(slow, 'p multiply x x @0', '!s add p x @1'),
      'nodes.s.startTime: s starts at 1, but p is not ready until 2',
      'at 2 or later',
    ],
    [
      graph('"period": 2', 'd delay s', '!p multiply d x @0', 's add p x @2'),
      'p starts at 0, but s, through 1 delay, is not ready until 1',
    ],
    [graph('"period": 4', '!s add x p', 'p multiply s x'), 'nodes.s.inputs: this loop has no delay: s -> p -> s'],
    [graph('"period": 4', '!d delay e', 'e delay d', 's add x d'), 'nothing feeds this loop of delays'],
    [
      graph(`${slow},\n!"period": 2`, 'd delay s', 'p multiply d x', 's add p x'),
      'takes 3 cycles, but 1 delay at a period of 2 leaves it 2',
      'period of 3',
    ],
    [
      graph(`"period": 1,\n!${oneAdder}`, 'a add x x', 's subtract a x'),
      'resources.add: there are 2 operations for adders, but 1 adder can do 1',
      'period of 2, or allow 2',
    ],
    [
      graph(`"period": 2, ${oneAdder}`, 'a add x x @0', '!s add a x @2'),
      'a, s need 2 adders in cycle 0 of the period, but the limit is 1',
    ],
    [
      graph(`"period": 4,\n!${oneAdder}`, 'a add x x', 'b subtract x x', 's multiply a b @1'),
      'resources: there is no schedule with 1 adder',
    ],
    [graph(slow, '!s add x x'), 's has no startTime, and there is no period'],
    [graph('"period": 4', 'sum add x x', '!s add x summ'), 'nodes.s.inputs[1]: there is no node "summ"', '"sum"'],
    [graph('"period": 4', '!s add x y'), 'nodes.s.inputs[1]: y is an output'],
    [graph('"period": 4', '!s add x'), 'nodes.s.inputs: expected 2 in this list, not 1'],
    [graph('"period": 4', '!s mul x x'), 'nodes.s.type: expected one of', '"multiply"'],
    [graph('"period": 4', '!s constantMultiply x'), 'nodes.s.value: this key is required'],
    [graph('"period": 4', '!in input', 's add x in'), 'nodes.in: "in" is not a legal VHDL name'],
    [graph('"period": 4', '!EN input', 's add x EN'), 'nodes.EN: the entity already has a port named en'],
    [graph('!"entity": "2fir"', 's add x x @0'), 'entity: "2fir" is not a legal VHDL name'],
  ])('%#: $1', (text, message, hint?) => expectFault('dataflow', text, message, hint));
});

test('a damaged file gives an entity or a located error, and never a crash', async () => {
  const words = ['{', '}', '[', ']', '"', ',', ':', '/*', '//', '\\', '\\u0000', '-', '1e999', 'null', '"__proto__":'];
  const outcomes = new Set();
  for (const seed of seeds(600)) {
    const rng = random(seed);
    const { name, text } = rng.pick(samples);
    const damaged =
      seed % 2 ? mutate(rng, Buffer.from(text), words).toString() : JSON.stringify(mutated(rng, text), null, 1);
    const { files, errors } = await transpile(name, damaged);
    outcomes.add(files.length > 0);
    expect(files.length > 0, `seed ${seed}`).toBe(errors.length === 0);
    for (const { line, message } of errors) {
      expect(line >= 1 && line <= damaged.split('\n').length, `seed ${seed}`).toBe(true);
      expect(message, `seed ${seed}`).not.toMatch(/undefined|NaN|\[object|^Invalid|\p{Cc}/u);
    }
  }
  expect(outcomes.size).toBe(2);
});
