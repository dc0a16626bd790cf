// Local git repositories beside a scratch project.
import { execFileSync } from 'node:child_process';
import { constantPackage, show, testbench } from '../support/designs.js';
import type { Project } from '../support/index.js';

export function repository(p: Project, name: string, files: Record<string, string | object>) {
  const folder = p.path(`../${name}`);
  const env = { ...process.env, GIT_CONFIG_GLOBAL: '/dev/null', GIT_CONFIG_SYSTEM: '/dev/null' };
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.com', '-c', 'protocol.file.allow=always'];
  const git = (...args: string[]) =>
    execFileSync('git', [...identity, ...args], { cwd: folder, env, encoding: 'utf8', stdio: 'pipe' }).trim();
  function commit(changes: typeof files, tag?: string) {
    for (const [file, content] of Object.entries(changes)) p.write(`../${name}/${file}`, content);
    if (!p.exists(`../${name}/.git`)) git('init', '-q', '-b', 'main');
    git('add', '-A');
    git('commit', '-qm', 'Change');
    if (tag) git('tag', '-am', tag, tag);
    return git('rev-parse', 'HEAD');
  }
  return { folder, git, commit, first: commit(files, 'v1') };
}

export const valued = (value: number | string) => ({ 'src/p.vhd': constantPackage('p', value) });

/** Reports the `p.k` of a library. */
export const userOf = (library: string) => ({
  'tb.vhd': testbench(show(`${library}.p.k`), { context: `library ${library};` }),
});
