// The algorithms of fixtures/c-algorithms, on known answers and against gcc.
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { fixture, needs, random, repository } from '../support/index.js';
import { compareWithGcc } from './support/compare.js';
import { arrayOf, integer, randomValues } from './support/types.js';

const folder = path.join(repository, 'fixtures/c-algorithms');
const read = (file) => readFileSync(path.join(folder, file), 'utf8');

const [int8, uint8, int16, uint16, uint32] = ['int8', 'uint8', 'int16', 'uint16', 'uint32'].map((name) =>
  integer(`${name}_t`, Number(/\d+/.exec(name))),
);
const block = { spelling: 'block_t', fields: ['left', 'right'].map((name) => ({ name, type: uint32 })) };

needs('gcc', 'ghdl')('the algorithms', () => {
  test('give their known answers', async () => {
    const { exitCode, output, done } = await fixture(folder).run('sim', '--json');
    expect(output).toContain('all seven functions give their known answers');
    expect(done.transpiled).toEqual(readdirSync(folder).filter((file) => file.endsWith('.c')));
    expect(exitCode).toBe(0);
  });

  test('compute what gcc does, before and after synthesis', async () => {
    const rng = random(2);
    const subjects = [
      ['crc32.c', 'crc32_byte', uint32, [uint32, uint8]],
      ['crc32.c', 'crc32', uint32, [arrayOf(uint8, 16), uint8]],
      ['isqrt.c', 'isqrt', uint16, [uint32]],
      ['fir.c', 'fir', int16, [int16]],
      ['sort.c', 'sort', undefined, [arrayOf(int8, 8)]],
      ['xtea.c', 'xtea_encrypt', block, [block, arrayOf(uint32, 4)]],
      ['xtea.c', 'xtea_decrypt', block, [block, arrayOf(uint32, 4)]],
    ].map(([file, name, returns, types]) => ({
      name,
      files: { [file]: read(file), 'xtea.h': read('xtea.h') },
      parameters: types.map((type) => ({ type, isWritten: !returns })),
      returns,
      calls: Array.from({ length: 20 }, () => types.map((type) => randomValues(rng, type))),
    }));
    const { crc32_byte, fir, isqrt, xtea_encrypt } = await compareWithGcc(subjects, { netlists: true });
    expect([crc32_byte, fir, isqrt, xtea_encrypt].map((cycles) => Math.max(...cycles))).toEqual([1, 1, 17, 33]);
  });
});
