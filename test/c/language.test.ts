// The functions in programs/ all take two ints and give a long. Each must compute what it does with gcc.
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { test } from 'vitest';
import { needs, random } from '../support/index.js';
import { compareWithGcc } from './support/compare.js';
import { int, long, randomValues } from './support/types.js';

const folder = path.join(import.meta.dirname, 'programs');
const read = (file) => readFileSync(path.join(folder, file), 'utf8');

needs('gcc', 'ghdl')('the language', () => {
  test.each(readdirSync(folder).filter((file) => file.endsWith('.c')))('%s', async (file) => {
    const rng = random(1);
    const files = { [file]: read(file), 'macros.h': read('macros.h') };
    const subjects = [...files[file].matchAll(/^long (\w+)\(int a, int b\)/gm)].map(([, name]) => ({
      name,
      files,
      parameters: [{ type: int }, { type: int }],
      returns: long,
      calls: Array.from({ length: 40 }, () => [randomValues(rng, int), randomValues(rng, int)]),
    }));
    await compareWithGcc(subjects);
  });
});
