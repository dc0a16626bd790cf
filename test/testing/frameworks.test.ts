// VUnit and OSVVM, through small imitations of what each expects and prints.
import { closeSync, openSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Log } from '../../src/features/testing/log.js';
import { findCalls } from '../../src/features/testing/vunit-cases.js';
import { needs, project, random } from '../support/index.js';
import { mutate } from '../support/mutate.js';
import { benches, print, results } from './support.js';

const library = `use std.textio.all;
package core_pkg is
  function get(cfg, key : string) return string;
  procedure note(cfg, text : string);
  impure function is_enabled(cfg, name : string) return boolean;
  procedure check(ok : boolean; message : string);
end;
package body core_pkg is
  -- Drops the second of each doubled comma and colon, and ends at a comma that stands alone.
  function value(s : string) return string is
  begin
    if s'length = 0 then return ""; end if;
    if s'length > 1 and (s(s'low) = ',' or s(s'low) = ':') and s(s'low + 1) = s(s'low) then
      return s(s'low) & value(s(s'low + 2 to s'high));
    end if;
    if s(s'low) = ',' then return ""; end if;
    return s(s'low) & value(s(s'low + 1 to s'high));
  end;
  function get(cfg, key : string) return string is
  begin
    for i in cfg'low to cfg'high - key'length - 2 loop
      if cfg(i to i + key'length + 2) = key & " : " then return value(cfg(i + key'length + 3 to cfg'high)); end if;
    end loop;
  end;
  procedure note(cfg, text : string) is
    file results : std.textio.text open append_mode is get(cfg, "output path") & "vunit_results";
  begin
    write(results, text & LF);
  end;
  impure function is_enabled(cfg, name : string) return boolean is
    constant enabled : string := value(get(cfg, "enabled_test_cases"));
  begin
    if enabled /= name and enabled /= "__all__" then return false; end if;
    note(cfg, "test_start:" & name);
    return true;
  end;
  procedure check(ok : boolean; message : string) is
  begin
    if ok then return; end if;
    write(output, "     0 fs - check    -   ERROR - " & message & LF);
    report "Stop simulation on log level error" severity failure;
  end;
end;
`;

const vunitBench = (statements: string): Parameters<typeof benches>[0][string] => [
  `${statements}\nnote(runner_cfg, "test_suite_done");`,
  {
    context: 'library vunit_lib; use vunit_lib.core_pkg.all;',
    generics: 'runner_cfg : string; tb_path : string',
    declarations:
      'impure function run(name : string) return boolean is begin return is_enabled(runner_cfg, name); end;',
  },
];

needs('ghdl')('existing suites', () => {
  test('VUnit cases run one a process', async () => {
    const p = project({
      'vunit/core_pkg.vhd': library,
      ...benches({
        uart_tests: vunitBench(`if run("odd, ""name"": é") then report tb_path;
          -- elsif run("commented out") then
          elsif RUN ( "fails" ) then check(false, "Got 1. Expected 2.");
          elsif run("known bug") then assert false;
          elsif run("stalls") then wait;
          elsif false and run("unreachable") then null;
          end if;`),
        tb_strict: vunitBench(`-- vunit: fail_on_warning
          -- vunit: .all
          if run("warns") then report "careful" severity warning;
          elsif run("quiet") then -- vunit: .slow
          end if;`),
        tb_together: vunitBench('-- vunit: run_all_in_same_sim\nassert run("a") and run("b");'),
      }),
      'hdl.config.json': { tests: [{ top: '*.known bug', expectFail: true }] },
    });
    const all = results(await p.run('test', '--json'));
    expect(all).toMatchObject({
      'uart_tests.odd, "name": é': { status: 'passed' },
      'uart_tests.fails': { status: 'failed', message: 'Got 1. Expected 2.', file: 'uart_tests.vhd', line: 7 },
      'uart_tests.known bug': { status: 'passed', expectedFailure: true },
      'uart_tests.stalls': { status: 'failed', message: 'the simulation ended before test_runner_cleanup' },
      'uart_tests.unreachable': { status: 'failed', message: 'the testbench never ran this case' },
      'tb_strict.warns': { status: 'failed', message: expect.stringMatching(/^careful/) },
      tb_together: { status: 'passed' },
    });
    expect(Object.keys(all)).toHaveLength(8);
    const tagged = (await p.run('test', '--json', '--list', '--tag', 'all')).events.flatMap(
      ({ tags }) => tags?.join() ?? [],
    );
    expect(tagged).toEqual(['all', 'all,slow']);
    expect(p.read(all['uart_tests.odd, "name": é'].log)).toContain(`${p.root}/`);
  });

  test('sim gives a VUnit testbench what its runner would, unless the user does', async () => {
    const p = project({
      'sim/tb.vhd': `entity tb is generic (runner_cfg, tb_path : string); end;
        architecture a of tb is begin assert false report runner_cfg & "|" & tb_path & "|" severity note; end;`,
    });
    const { output } = await p.run('sim');
    expect(output).toContain('active python runner : false,enabled_test_cases : __all__,');
    expect(output).toContain(`|${p.path('sim')}/|`);
    expect((await p.run('sim', '-g', 'runner_cfg=mine')).output).toContain(': mine|');
  });

  test('sim tells how a VUnit testbench that fails is meant to be run', async () => {
    const p = project({
      'tb.vhd': `entity tb is generic (runner_cfg : string; depth : integer); end;
        architecture a of tb is function run (name : string) return boolean is begin return false; end;
        begin assert run("one") or run("two"); end;`,
    });
    expect((await p.run('sim')).stderr).toContain('`hdlx init --from run.py`');
    expect((await p.run('sim', '-g', 'depth=1')).stderr).toContain('`hdlx test tb` runs each on its own');
  });

  test('under VHDL-93, VUnit ends a sound run with a failure', async () => {
    const stopping = (status: number) =>
      `entity tb_${status} is generic (runner_cfg : string); end;
      architecture a of tb_${status} is begin process begin work.stop_pkg.stop(${status}); wait; end process; end;`;
    const p = project({
      'stop_body_93-2002.vhd': `package stop_pkg is procedure stop(n : integer); end;
        package body stop_pkg is procedure stop(n : integer) is begin
          assert false report "Stopping simulation with status " & integer'image(n) severity failure;
        end; end;`,
      'benches.vhd': stopping(0) + stopping(1),
    });
    expect(results(await p.run('test', '--json', '--std', '93'))).toMatchObject({
      tb_0: { status: 'passed', end: 'finish' },
      tb_1: { status: 'failed' },
    });
  });

  test("OSVVM's closing line decides", async () => {
    const passed = print('%% DONE  PASSED  t  Passed: 3  at 0 ns');
    const failed = print('%%     9 ns    DONE   FAILED   t  Total Error(s) = 1');
    const p = project(
      benches({
        failed_tb: `${print('%% Alert ERROR  Received: 1 at 4 ns')} ${failed} std.env.stop;`,
        buried_tb: `${failed} ${passed} for i in 1 to 9 loop std.textio.write(std.textio.output, string'(1 to 9999 => LF)); end loop;`,
        stopped_tb: `${passed} report "end of test" severity failure;`,
        later_tb: `${passed} wait for 1 ns; assert false;`,
        note_tb: `report "%% DONE  FAILED"; ${print('%% Log  INFO  not DONE FAILED')}`,
      }),
    );
    expect(results(await p.run('test', '--json'))).toMatchObject({
      failed_tb: { status: 'failed', time: '4 ns', message: expect.stringMatching(/Received: 1.*DONE FAILED/) },
      buried_tb: { status: 'failed', time: '9 ns' },
      stopped_tb: { status: 'passed' },
      later_tb: { status: 'failed' },
      note_tb: { status: 'passed' },
    });
  });
});

const seeds = Number(process.env.HDLX_SEEDS ?? 20);

test('a search of a log finds the lines that a plain split does, across its pieces', async () => {
  const p = project();
  for (let seed = 0; seed < seeds; seed++) {
    const { int, pick } = random(seed);
    const lines = Array.from({ length: 40 }, (_, index) => `${pick(['DONE', 'a DONE DONE', 'DON', 'é'])} ${index}`);
    p.write('log', `${'x'.repeat(2 ** 20 - int(0, 300))}\n${lines.join(pick(['\n', '\r\n']))}`);
    const found: string[] = [];
    const fd = openSync(p.path('log'), 'r');
    await new Log(fd).search('DONE', (line) => found.push(line) < 0);
    closeSync(fd);
    expect(found).toEqual(lines.filter((line) => line.includes('DONE')));
  }
});

test('looking for cases survives damaged text, and each that it finds is at its line', () => {
  const sound =
    'if run("a") then report "run(""b"")"; /* run("c") */\nelsif x.run("d") or run("e" & f) or run("g") then';
  expect(findCalls(sound)).toMatchObject([
    { name: 'a', line: 1 },
    { name: 'g', line: 2 },
  ]);
  for (let seed = 0; seed < seeds * 50; seed++) {
    const words = ['"', '(', ')', '\n', '--', '/*', "'", 'run("h")'];
    const text = mutate(random(seed), Buffer.from(sound), words).toString('latin1');
    for (const { name, line } of findCalls(text))
      expect(text.split(/[\r\n]/)[line - 1]).toContain(name.replaceAll('"', '""'));
  }
});
