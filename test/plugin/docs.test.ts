// Runs the examples of docs/plugins.md.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { needs, project, repository } from '../support/index.js';

const page = readFileSync(`${repository}/docs/plugins.md`, 'utf8');
const example = (language: string) => page.split(`\`\`\`${language}\n`)[1].split('```')[0];
const reporting = (value: string) =>
  `entity tb is end; architecture a of tb is begin assert false report integer'image(${value}) severity note; end;`;

needs('ghdl')('docs/plugins.md', () => {
  test('the plugin', async () => {
    const p = project({
      'hdl.config.mjs': example('js'),
      'board.constants': example('ini'),
      'tb.vhd': reporting('work.board.divider'),
    });
    expect((await p.run('sim', 'tb')).output).toContain(': 416');

    p.edit('board.constants', '/ baud', '/ bauds');
    const { exitCode, diagnostics } = await p.run('sim', 'tb', '--json');
    expect(exitCode).toBe(1);
    expect(diagnostics[0]).toMatchObject({
      file: 'board.constants',
      line: 3,
      message: expect.stringContaining('bauds'),
    });

    p.edit('board.constants', ' = 115200', '');
    expect((await p.run('sim', 'tb')).stderr).toMatch(/board.constants:2.*baud has no value/);
  });

  test('the command', async () => {
    const p = project({
      'hdl.config.json': example('json'),
      'tools/regs.mjs': `import fs from 'node:fs';
        const [input, output] = process.argv.slice(2);
        fs.writeFileSync(output, 'package regs is constant base : integer := ' + fs.readFileSync(input) + '; end;');`,
      'uart.regs': '4096',
      'tb.vhd': reporting('work.regs.base'),
    });
    const { output, done } = await p.run('sim', 'tb', '--json');
    expect(output).toContain(': 4096');
    expect(done.transpiled).toEqual(['uart.regs']);
  });
});
