// What repeats is shown once to a person, and in full to a program.
import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { shellText } from '../../src/base/words.js';
import { Causes } from '../../src/cli/report/causes.js';
import { testbench } from '../support/designs.js';
import { cli, needs, project } from '../support/index.js';

test('a cause is shown once, counted by file, and named as the place to start', () => {
  const causes = new Causes();
  const missing = (file) => ({
    severity: 'error' as const,
    file,
    message: `no ${file}`,
    cause: 'no unisim',
    hint: 'get it',
  });
  const typo = (line) => ({ severity: 'error' as const, file: 't.vhd', line, message: 'no declaration' });
  const shown = [...[1, 2, 3, 4].map(typo), ...['a', 'a', 'b', 'c', 'd'].map(missing)].map((item) => causes.add(item));
  expect(shown).toEqual([true, true, true, false, true, false, false, false, false]);
  expect(causes.summary((file) => file)).toEqual([
    '4 errors in 1 file (t.vhd): no declaration',
    '5 errors in 4 files (a, b, c, ...): no unisim',
    '--verbose shows each of them',
    'start with: no unisim; get it',
  ]);
  expect([causes.add(typo(1)), causes.summary((file) => file)]).toEqual([true, []]);
});

needs('ghdl', 'script')('repeated warnings', () => {
  test('are folded on a terminal, after the hint, and kept in a log', async () => {
    const p = project({
      'tb.vhd': testbench('for i in 1 to 50 loop n := to_integer(u); report "tick"; wait for 1 ns; end loop;', {
        context: 'library ieee; use ieee.numeric_std.all;',
        declarations: 'signal u : unsigned(3 downto 0);',
      }).replace('process begin', 'process variable n : integer; begin'),
    });
    expect((await p.run('sim')).stdout.match(/metavalue detected/g)).toHaveLength(50);
    const options = { cwd: p.root, env: { ...process.env, ...p.env }, encoding: 'utf8' as const };
    const screen = execFileSync('script', ['-qec', shellText([process.execPath, cli, 'sim']), '/dev/null'], options);
    expect(screen.match(/hint: a metavalue|@.*metavalue detected|49 repeats/g)).toEqual([
      'hint: a metavalue',
      expect.stringContaining('@0'),
      '49 repeats',
    ]);
    expect(screen.match(/: tick/g)).toHaveLength(50);
  });
});

needs('ghdl')('what GHDL says in several messages', () => {
  test('of an ambiguous call is one error', async () => {
    const overloads = ['bit_vector', 'string'].map((type) => `function f return ${type} is begin return "0"; end;`);
    const p = project({
      'tb.vhd': `entity tb is end; architecture a of tb is ${overloads.join('\n')}
        begin assert bit_vector(f) = "0"; end;`,
    });
    const { diagnostics } = await p.run('build', '--json');
    expect(diagnostics).toMatchObject([{ line: 3, message: expect.stringContaining('overload') }]);
    expect(diagnostics[0].related.length).toBeGreaterThan(2);
  });

  test('of a component that does not fit its entity is one error', async () => {
    const p = project({
      'e.vhd': 'entity e is port (a : out bit); end; architecture r of e is begin end;',
      'tb.vhd': `entity tb is end; architecture a of tb is component e port (x, y : out bit); end component;
        begin u : e port map (open, open); end;`,
    });
    const { diagnostics } = await p.run('sim', '--json');
    expect(diagnostics).toMatchObject([
      {
        line: 2,
        message: expect.stringMatching(/instance u does not fit.*"x"/),
        hint: expect.stringContaining('ports'),
      },
    ]);
  });

  test('of a name that is declared twice is one error', async () => {
    const p = project({ 'tb.vhd': testbench('', { declarations: 'signal s : bit; signal s : bit;' }) });
    expect((await p.run('build', '--json')).diagnostics).toMatchObject([{ related: [{ file: 'tb.vhd' }] }]);
  });

  test('of hidden names is one warning', async () => {
    const hiding = (name) => `function f${name} (${name} : bit) return bit is begin return ${name}; end;`;
    const p = project({
      'tb.vhd': `entity tb is end; architecture a of tb is signal x, y : bit; ${hiding('x')}\n${hiding('y')} begin end;`,
    });
    const { stderr } = await p.run('build');
    expect(stderr.match(/warning: declaration of/g)).toHaveLength(1);
    expect(stderr).toContain('2 warnings in 1 file');
  });
});
