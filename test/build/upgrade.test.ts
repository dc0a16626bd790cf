// What another build of hdlx has saved under the same version number must not be taken for this one's.
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { expect, test } from 'vitest';
import { threeParts } from '../support/designs.js';
import { cli, needs, project } from '../support/index.js';

/** A copy of the command that was built from other sources, and calls a step's record by another name. */
function otherBuild(folder: string) {
  cpSync(path.dirname(cli), folder, { recursive: true, filter: (file) => !/\.(v8|wasm|map|mjs)$/.test(file) });
  for (const name of readdirSync(path.join(folder, 'cli'))) {
    const file = path.join(folder, 'cli', name);
    const text = readFileSync(file, 'latin1').replaceAll(/\brecord\b(?=[:,}])|(?<=\.)record\b/g, 'notes');
    writeFileSync(file, text.replace(/\+[\da-f]{12}\b|\+\$\{"[\da-f]{12}"\}/, '+other'), 'latin1');
  }
  return path.join(folder, 'cli.js');
}

needs('ghdl')('after an upgrade', () => {
  test('neither the build folder nor the cache is trusted', async () => {
    const p = project(threeParts);
    const env = { ...process.env, ...p.env };
    expect(spawnSync(process.execPath, [otherBuild(p.path('../other')), 'build'], { cwd: p.root, env }).status).toBe(0);
    const { output, done } = await p.run('sim', '--json');
    expect(output).toContain('RESULT 321');
    expect(done).toMatchObject({ compiled: { length: 4 }, cached: [] });
  });
});
