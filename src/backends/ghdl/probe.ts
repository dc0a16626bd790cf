// Asks the installed GHDL what it is. The answer is kept only while the program provably is the same.
import { ToolError } from '../../base/errors.js';
import { findProgram, spawner } from '../../base/process.js';
import { versionOf } from '../common/version.js';
import { behindWrapper } from './debian-wrapper.js';
import { codeGenerators, ghdlTools } from './tools.js';

export interface Ghdl {
  program: string;
  /** What makes `program` pick this code generator. */
  env: Record<string, string>;
  version: string;
  major: number;
  backend: (typeof codeGenerators)[number];
  /** It makes no objects, and compiles the design at each run. */
  inMemory: boolean;
  /** The whole answer to `--version`. */
  banner: string;
}

const answerSeconds = 20;

// Not through execa, so that GHDL is already answering while the sources are read.
async function askVersion(program: string, env: Record<string, string>): Promise<string> {
  const spawn = await spawner();
  const child = spawn([program, '--version'], { env: { ...process.env, ...env }, stdio: ['ignore', 'pipe', 'pipe'] });
  const said = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const)
    child[name]?.on('data', (chunk: Buffer) => (said[name] += chunk.toString()));
  // In ticks: a plugin may hold the event loop past the limit, while the answer is already waiting to be read.
  let ticks = 0;
  const timer = setInterval(() => {
    if (++ticks < answerSeconds) return;
    child.kill('SIGKILL');
    for (const pipe of [child.stdout, child.stderr]) pipe?.destroy();
  }, 1000);
  const exitCode = await new Promise((resolve) => child.on('error', resolve).on('close', resolve));
  clearInterval(timer);
  if (exitCode === 0 && /^GHDL /m.test(said.stdout)) return said.stdout;
  const cause = child.killed ? 'no answer' : (said.stderr + said.stdout).trim().split('\n')[0] || 'no version printed';
  const hint = 'reinstall GHDL with `hdlx setup`, then check it with `hdlx doctor`';
  throw new ToolError(`\`${program} --version\` failed: ${cause}`, { hint });
}

function codeGenerator(banner: string): Ghdl['backend'] {
  const line = /^.*code generator.*$/im.exec(banner)?.[0] ?? '';
  if (/llvm/i.test(line)) return /jit/i.test(line) ? 'llvm-jit' : 'llvm';
  return /gcc/i.test(line) ? 'gcc' : 'mcode';
}

const isInMemory = (backend: Ghdl['backend']) => backend === 'mcode' || backend === 'llvm-jit';

export function describeGhdl(program: string, env: Record<string, string>, banner: string): Ghdl {
  const version = /^GHDL (\S+)/m.exec(banner)?.[1] ?? '';
  const backend = codeGenerator(banner);
  return { program, env, version, major: parseInt(version) || 0, backend, inMemory: isInMemory(backend), banner };
}

/** For commands that are only printed. */
export function assumedGhdl(wanted: string | undefined): Ghdl {
  const backend = codeGenerators.find((name) => name === wanted) ?? 'mcode';
  return { ...describeGhdl('ghdl', {}, ''), version: '(not installed)', backend, inMemory: isInMemory(backend) };
}

/** Then the run options do not apply to elaboration, and its messages are worded as the analyser's. */
export const interpretsElaboration = ({ inMemory, major }: Ghdl): boolean => inMemory && major >= 4;

/** Finds a GHDL with the wanted code generator: `ghdl` itself, which on Debian obeys GHDL_BACKEND, or `ghdl-llvm` and its kin. */
export async function probeGhdl(wanted: string | undefined, buildDir?: string): Promise<Ghdl> {
  const env: Record<string, string> = wanted ? { GHDL_BACKEND: wanted } : {};
  const names = wanted ? ['ghdl', `ghdl-${wanted}`] : ['ghdl', ...codeGenerators.map((name) => `ghdl-${name}`)];
  for (const name of names) {
    const found = findProgram(name);
    if (!found) continue;
    // A command that is only shown names the program that the user knows.
    const program = buildDir ? behindWrapper(found, wanted ?? process.env['GHDL_BACKEND']) : found;
    const banner = await versionOf({ program, name: 'ghdl' }, buildDir, () => askVersion(program, env));
    const ghdl = describeGhdl(program, env, banner);
    if (!wanted || ghdl.backend === wanted) return ghdl;
  }
  const { missingTool } = await import('../../base/tools/missing.js');
  throw missingTool(ghdlTools.find(({ backend }) => backend === wanted) ?? `ghdl-${wanted}`);
}
