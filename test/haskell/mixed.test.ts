// The example that `npm start` runs: C, Python and Haskell under one testbench, in two libraries.
import { expect, test } from 'vitest';
import { fixture, needs } from '../support/index.js';

needs('ghdl')('fixtures/mixed', () => {
  test('runs to a VCD, and an edit redoes one block, which the testbench then catches', async () => {
    const p = fixture('fixtures/mixed');
    const first = await p.run('sim', '--json');
    expect(first.output).toContain('amplitude 127: level 89, lamps 01111111');
    expect(first.done.ok).toBe(true);
    expect(first.done.transpiled.toSorted()).toEqual(['maths/Power.hs', 'maths/root.c', 'meter/bar.py']);
    expect(p.read('.hdlx/waves/meter_tb.vcd')).toMatch(/in_haskell[^]*in_c[^]*in_python/);

    p.edit('maths/Power.hs', '`div` 4', '`div` 8');
    const second = await p.run('sim', '--json');
    expect(second.done).toMatchObject({ ok: false, transpiled: ['maths/Power.hs'] });
    expect(second.output).toContain('the level should be 2');
  });
});
