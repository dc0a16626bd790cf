// Hands printed VHDL to GHDL itself.
import { spawnSync } from 'node:child_process';
import { expect } from 'vitest';
import { project } from '../support/index.js';

export function ghdl(text: string, ...args: string[]) {
  const p = project({ 'design.vhd': text });
  const { status, stdout, stderr } = spawnSync('ghdl-mcode', args, { cwd: p.root, encoding: 'utf8' });
  expect(status, stderr + stdout + text.slice(0, 5000)).toBe(0);
  return stdout;
}

/** What `tb` reports, which must be the same under both standards. */
export function reports(text: string) {
  const [old, current] = ['93', '08'].map((std) =>
    [...ghdl(text, '-c', `--std=${std}`, 'design.vhd', '-r', 'tb').matchAll(/\): (.*)/g)].map((match) => match[1]),
  );
  expect(old).toEqual(current);
  return current;
}
