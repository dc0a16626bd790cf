import { execFileSync, spawnSync } from 'node:child_process';
import path from 'node:path';
import { expect, test } from 'vitest';
import { cli, needs, project } from '../support/index.js';
import { benches, clocked } from './support.js';

/** What Python's XML parser makes of a report. */
function readJunit(file: string) {
  const script = `import json, sys, xml.etree.ElementTree as tree
root = tree.parse(sys.argv[1]).getroot()
cases = {case.get('name'): {part.tag: dict(part.attrib, text=part.text) for part in case} for case in root.iter('testcase')}
print(json.dumps(dict(root.attrib, cases=cases)))`;
  return JSON.parse(execFileSync('python3', ['-c', script, file], { encoding: 'utf8' }));
}

needs('ghdl')('reports', () => {
  test('a failure is shown with its message, time, source line and a command that repeats it', async () => {
    const p = project({
      ...benches({
        tb: [
          'wait for 5 ns; assert s /= "a b" or n /= 2 report "bad sum";',
          { generics: 's : string := ""; n : natural := 1' },
        ],
        clock_tb: ['', clocked],
      }),
      'hdl.config.json': { tests: [{ top: 'tb', matrix: { s: ['a b', 'a'] } }] },
    });
    const { stdout, stderr } = await p.run('test', '-g', 'n=2', '--stop-time', '1us');
    expect(stdout).toBe('');
    expect(stderr).toMatch(/^passed +work.clock_tb .*reached the stop time at 1 us/m);
    expect(stderr).toMatch(/^work.tb\[s=a b\] failed at 5 ns\ntb.vhd:5: error: bad sum.*\n +5 \| .*assert s \/= /m);
    expect(stderr).toMatch(/^2 passed \(1 at the stop time\), 1 failed /m);

    const [, command] = /repeat: (.*)/.exec(stderr) ?? [];
    const script = `hdlx() { "$NODE" "$CLI" "$@"; }; ${command}`;
    const env = { ...process.env, ...p.env, NODE: process.execPath, CLI: cli };
    expect(spawnSync('sh', ['-c', script], { cwd: p.root, env, encoding: 'utf8' }).stderr).toMatch(/^1 failed /m);
  });

  test('GitHub Actions gets annotations, with paths from the checkout', async () => {
    const p = project({ 'a,b.vhd': benches({ tb: 'assert false report "100% ::wrong";' })['tb.vhd'] });
    Object.assign(p.env, { GITHUB_ACTIONS: 'true', GITHUB_WORKSPACE: path.dirname(p.root) });
    const annotation =
      /^::error file=project\/a%2Cb.vhd,line=5,title=work.tb failed at 0 ns::100%25 ::wrong.*%0Ahdlx test work.tb$/m;
    expect((await p.run('test')).stdout).toMatch(annotation);
    expect((await p.run('test', '--json')).stderr).toMatch(annotation);
  });

  test('a report is not written over a source', async () => {
    const p = project(benches({ tb: '' }));
    expect((await p.run('test', '--junit', 'tb.vhd')).exitCode).toBe(2);
    expect(p.read('tb.vhd')).toContain('entity tb');
  });
});

needs('ghdl', 'python3')('JUnit', () => {
  test('it is valid XML whatever bytes were printed', async () => {
    const bytes = (...codes: number[]) => codes.map((code) => `character'val(${code})`).join(' & ');
    const everyByte = `for i in 0 to 255 loop report "" & character'val(i); end loop;`;
    // A surrogate and U+FFFF, as UTF-8.
    const message = `"]]> <a b=""&amp;"">" & ${bytes(0, 27, 0xed, 0xa0, 0x80, 0xef, 0xbf, 0xbf, 0xe9)}`;
    const p = project({
      ...benches({
        bad_tb: `${everyByte} report ${message} severity error;`,
        good_tb: everyByte,
        skip_tb: '',
        typo_tb: 'x;',
      }),
      'hdl.config.json': { tests: [{ top: 'skip_tb', name: '<"&\t>', skip: 'a\nb' }] },
    });
    await p.run('test', '--junit', 'out/report.xml');
    expect(readJunit(p.path('out/report.xml'))).toMatchObject({
      tests: '4',
      failures: '2',
      skipped: '1',
      cases: {
        'work.bad_tb': { failure: { message: expect.stringMatching(/^]]> <a b="&amp;">.*é/) } },
        'work.good_tb': { 'system-out': { text: expect.stringContaining('ÿ') } },
        'work.skip_tb.<"&\t>': { skipped: { message: 'a\nb' } },
        'work.typo_tb': { failure: { type: 'not-built' } },
      },
    });
  });
});
