// How the Python frontend's time grows with one file, for each way that a file can be long.
import { compare, settings } from '../measure.js';
import { generate } from '../project.js';

const repeat = (count, text) => Array.from({ length: count }, (_, index) => text(index)).join('');

const design = (name, signals, logic) => `
@Entity
class ${name}:
    inputs = [Input("clk", Std_logic()), Input("a", Unsigned(16))]
    outputs = [Output("y", Unsigned(16))]
@Architecture
class Arch:
    signals = [
${repeat(signals, (i) => `        Signal("s${i}", Unsigned(16), 0),\n`)}    ]
@logic
def logic():
${logic.replace(/^(?=.)/gm, '    ')}`;

const clocked = (body) =>
  `@process\ndef process(clk):\n    if rising_edge(clk):\n${body.replace(/^(?=.)/gm, '        ')}`;

/** Each gives a file of about `lines` lines. */
const shapes = {
  assignments: (lines) =>
    design('top', lines / 2, `y = s0\n${repeat(lines / 2, (i) => `s${i} = (a if a[${i % 16}] else ~a) + ${i}\n`)}`),
  processes: (lines) => design('top', lines / 5, `y = s0\n${repeat(lines / 5, (i) => clocked(`s${i} += a\n`))}`),
  'one match': (lines) =>
    design(
      'top',
      0,
      `match a:\n${repeat(lines / 2, (i) => `    case ${i}:\n        y = a + ${i}\n`)}    case _:\n        y = 0\n`,
    ),
  'one elif chain': (lines) =>
    design(
      'top',
      lines / 4,
      clocked(
        `if a == 0:\n    y = 0\n${repeat(lines / 4, (i) => `elif a == ${i + 1}:\n    s${i} = a\n    y = s${i}\n`)}`,
      ),
    ),
  instances: (lines) =>
    design('leaf', 0, 'y = ~a\n') +
    design('top', lines / 2, `y = s0\n${repeat(lines / 2, (i) => `u${i} = leaf(clk, a + ${i}, s${i})\n`)}`),
  functions: (lines) =>
    repeat(lines / 4, (i) => `def f${i}(v):\n    return (v << 1) ^ ${i}\n`) +
    design('top', lines / 4, `y = s0\n${repeat(lines / 4, (i) => `s${i} = f${i}(a)\n`)}`),
  designs: (lines) =>
    repeat(Math.ceil(lines / 13), (i) => design(`d${i}`, 0, i > 0 ? `u = d${i - 1}(clk, a, y)\n` : 'y = a\n')),
};

export default async function* () {
  const project = generate(8);
  const [short, long] = settings.smoke ? [20, 200] : [1000, 10_000];
  for (const [shape, text] of Object.entries(shapes)) {
    const side = (lines) => {
      const file = `top${lines}.py`;
      project.write(file, `from hdlx import *\n${text(lines)}`);
      return {
        before: project.forget,
        run: () => project.hdlx('transpile', file),
        after({ transpiled }) {
          if (!transpiled.includes(file)) throw new Error(`hdlx did not transpile ${file}`);
        },
      };
    };
    yield* await compare({
      work: `transpiling 10,000 lines of Python: ${shape}`,
      runs: 3,
      hdlx: side(long),
      baselines: [{ name: 'the same at 1,000', limit: 10, ...side(short) }],
    });
  }
}
