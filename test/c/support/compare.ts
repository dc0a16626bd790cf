// Compares entities with gcc. A subject is `{ name, files, parameters, returns, calls }`: a function in the first of
// its files, and for each call the integers of each parameter. A parameter is `{ type, isPointer, isWritten }`.
import { expect } from 'vitest';
import { project } from '../../support/index.js';
import { runWithGcc } from './gcc.js';
import { ghdl, simulate } from './ghdl.js';
import { transpile } from './transpile.js';

const linesOf = (output, { name }) => output.split('\n').filter((line) => line.split(' ')[0] === name);

/** Writes the entity of each subject into a scratch project. */
export async function transpileAll(subjects) {
  const p = project();
  const results = new Map();
  for (const subject of subjects) {
    if (!results.has(subject.files)) results.set(subject.files, await transpile(subject.files));
    const { files, errors } = results.get(subject.files);
    expect(errors, subject.name).toEqual([]);
    p.write(`${subject.name}.vhd`, files.find(({ name }) => name === `${subject.name}.vhd`).text);
  }
  return { p, designs: subjects.map(({ name }) => `${name}.vhd`) };
}

/** `netlists` also simulates what `ghdl --synth` makes. Gives the cycles of each call, by subject. */
export async function compareWithGcc(subjects, { standards = ['93', '08'], netlists = false } = {}) {
  const { p, designs } = await transpileAll(subjects);
  const wanted = runWithGcc(p, subjects);
  const outputs = standards.map((std) => simulate(p, subjects, designs, std));
  for (const { name } of subjects) {
    p.write(`netlists/${name}.vhd`, ghdl(p, '--synth', `--std=${standards[0]}`, `${name}.vhd`, '-e', name).stdout);
  }
  if (netlists) {
    const files = designs.map((file) => `netlists/${file}`);
    outputs.push(simulate(p, subjects, files, '08', '--ieee-asserts=disable'));
  }
  for (const subject of subjects) {
    expect(linesOf(wanted, subject)).toHaveLength(subject.calls.length);
    for (const output of outputs) {
      const got = linesOf(output, subject).map((line) => line.replace(/ in \d+$/, ''));
      expect.soft(got, subject.name).toEqual(linesOf(wanted, subject));
    }
  }
  const cycles = (subject) => linesOf(outputs[0], subject).map((line) => Number(line.split(' ').at(-1)));
  return Object.fromEntries(subjects.map((subject) => [subject.name, cycles(subject)]));
}
