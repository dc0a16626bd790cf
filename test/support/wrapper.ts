// Puts a shell script in front of the real GHDL, to make it misbehave at a chosen moment.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import type { Project } from './project.js';

/** `script` has the real one in $GHDL. Unless it exits, the real one then runs. */
export function wrapGhdl(p: Project, script: string) {
  const real = execFileSync('which', ['ghdl'], { encoding: 'utf8' }).trim();
  p.write('../bin/ghdl', `#!/bin/sh\nGHDL='${real}'\n${script}\nexec "$GHDL" "$@"\n`, 0o755);
  p.env.PATH = `${p.path('../bin')}:${process.env.PATH}`;
}

export function isRunning(pid: number) {
  try {
    return !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

export function childrenOf(pid: number | undefined) {
  return readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').split(' ').filter(Boolean).map(Number);
}
