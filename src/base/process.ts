// The one place that starts other programs: always from an argument list, never through a shell.
import type { ChildProcess, SpawnOptions, StdioOptions } from 'node:child_process';
import { accessSync, constants, statSync } from 'node:fs';
import path from 'node:path';
import { ToolError } from './errors.js';

export interface Command {
  /** The program, then its arguments. */
  argv: string[];
  cwd: string;
  /** Added to hdlx's own environment. Undefined removes a variable. */
  env?: Record<string, string | undefined>;
}

export interface RunOptions {
  /** Aborting ends the program and all that it started, then rejects with the signal's reason. */
  signal?: AbortSignal;
}

type Stream = 'stdout' | 'stderr';

export interface StreamOptions extends RunOptions {
  /** The program is held back until a returned promise settles, so that output never piles up in memory. */
  onOutput(chunk: Buffer, stream: Stream): void | Promise<void>;
  /** Lets the program read hdlx's standard input. */
  stdin?: boolean;
}

export interface Exit {
  /** Undefined when a signal ended the program. */
  exitCode: number | undefined;
  signal: string | undefined;
}

export interface Finished extends Exit {
  stdout: string;
  stderr: string;
}

const isWindows = process.platform === 'win32';
const hasProcessGroups = !isWindows;
const graceMs = 1000;
const running = new Set<ChildProcess>();

function endTree(child: ChildProcess, signal: NodeJS.Signals): void {
  try {
    if (hasProcessGroups && child.pid) process.kill(-child.pid, signal);
    // Once the child has ended, Windows may give its number to another process.
    else if (child.pid && child.exitCode === null && child.signalCode === null) {
      const taskkill = path.join(process.env['SystemRoot'] ?? 'C:\\Windows', 'System32', 'taskkill.exe');
      const { spawnSync } = process.getBuiltinModule('node:child_process');
      spawnSync(taskkill, ['/pid', `${child.pid}`, '/t', '/f'], { stdio: 'ignore', windowsHide: true });
      child.kill(signal);
    }
  } catch {
    // It has ended already.
  }
}

process.once('exit', () => running.forEach((child) => endTree(child, 'SIGKILL')));

/** Ends the child's tree when the signal aborts or hdlx exits. Call the result once the child has ended. */
function supervise(child: ChildProcess, signal: AbortSignal | undefined): () => void {
  let escalation: NodeJS.Timeout | undefined;
  const end = () => {
    endTree(child, 'SIGTERM');
    escalation = setTimeout(() => endTree(child, 'SIGKILL'), graceMs);
  };
  running.add(child);
  signal?.addEventListener('abort', end, { once: true });
  return () => {
    signal?.removeEventListener('abort', end);
    clearTimeout(escalation);
    running.delete(child);
    if (signal?.aborted) endTree(child, 'SIGKILL');
  };
}

/** A batch file, such as a package manager's shim, is read by cmd.exe, which would end the command at a line break. */
function refuseLineBreaks([program = '', ...args]: readonly string[]): void {
  if (!isWindows || !args.some((argument) => /[\r\n]/.test(argument))) return;
  if (/\.(cmd|bat)$/i.test(findProgram(program) ?? program)) {
    throw new ToolError(`cannot pass a line break to ${program}, which is a batch file`);
  }
}

/** Node's `spawn`, which on Windows also starts batch files, with each argument escaped. */
export async function spawner(): Promise<(argv: readonly string[], options: SpawnOptions) => ChildProcess> {
  const { spawn } = isWindows ? (await import('cross-spawn')).default : process.getBuiltinModule('node:child_process');
  return (argv, options) => {
    refuseLineBreaks(argv);
    return spawn(argv[0] ?? '', argv.slice(1), options);
  };
}

/** For the calls that a build waits on: loading execa takes as long as a small one, and it doubles the cost of a start. */
async function runDirectly(
  command: Command,
  stdio: StdioOptions,
  signal: AbortSignal | undefined,
  onStart: (child: ChildProcess) => void,
): Promise<Exit> {
  const spawn = await spawner();
  signal?.throwIfAborted();
  const [program = ''] = command.argv;
  const env = { ...process.env, ...command.env };
  const child = spawn(command.argv, { cwd: command.cwd, env, stdio, detached: hasProcessGroups });
  onStart(child);
  const exit = await new Promise<Exit>((resolve, reject) => {
    child.on('error', (error) => reject(new ToolError(`cannot start ${program}: ${error.message}`)));
    child.on('close', (exitCode, ended) => resolve({ exitCode: exitCode ?? undefined, signal: ended ?? undefined }));
  }).finally(supervise(child, signal));
  signal?.throwIfAborted();
  return exit;
}

/** Runs a program with both of its streams going straight into an open file. */
export function runToFile(
  command: Command,
  fd: number,
  options: RunOptions & { onStart?: (pid: number) => void } = {},
): Promise<Exit> {
  return runDirectly(command, ['ignore', fd, fd], options.signal, ({ pid }) => pid && options.onStart?.(pid));
}

/** A compiler spends much of its short life on page faults. With this, glibc's heap takes huge pages where it may. */
const compilerEnv = process.env['GLIBC_TUNABLES'] === undefined ? { GLIBC_TUNABLES: 'glibc.malloc.hugetlb=1' } : {};

/** As `runTool`, for a compiler: quicker to start. */
export function runCompiler(command: Command, options: RunOptions = {}): Promise<Finished> {
  const tuned = { ...command, env: { ...compilerEnv, ...command.env } };
  return collect((onOutput) =>
    runDirectly(tuned, ['ignore', 'pipe', 'pipe'], options.signal, (child) => {
      for (const name of ['stdout', 'stderr'] as const)
        child[name]?.on('data', (chunk: Buffer) => onOutput(chunk, name));
    }),
  );
}

/** Loads what `streamTool` needs, for a caller that would otherwise only wait. */
export function prepareToStream(): void {
  setImmediate(() => void import('execa').catch(() => {}));
}

/** Runs a program, handing on its output as it comes. A program that cannot be started is a ToolError. */
export async function streamTool(command: Command, options: StreamOptions): Promise<Exit> {
  const { execa } = await import('execa');
  options.signal?.throwIfAborted();
  const [program = '', ...args] = command.argv;
  refuseLineBreaks(command.argv);
  const child = execa(program, args, {
    cwd: command.cwd,
    env: command.env,
    stdin: options.stdin ? 'inherit' : 'ignore',
    buffer: false,
    reject: false,
    // A group of its own, so that ending it also ends the compilers and linkers that it starts.
    detached: hasProcessGroups,
  });
  let outputError: Error | undefined;
  for (const name of ['stdout', 'stderr'] as const) {
    const stream = child[name];
    stream?.on('data', (chunk: Buffer) => {
      try {
        const ready = options.onOutput(chunk, name);
        if (!ready || options.signal?.aborted) return;
        stream.pause();
        void ready.finally(() => stream.resume());
      } catch (error) {
        outputError ??= error as Error;
        endTree(child, 'SIGKILL');
      }
    });
  }
  const release = supervise(child, options.signal);
  const result = await child;
  release();
  options.signal?.throwIfAborted();
  if (outputError) throw outputError;
  if (result.exitCode === undefined && result.signal === undefined) {
    const cause = result.code === 'ENOENT' ? 'there is no such program' : result.originalMessage;
    throw new ToolError(`cannot start ${program}: ${cause}`);
  }
  return { exitCode: result.exitCode, signal: result.signal };
}

async function collect(run: (onOutput: (chunk: Buffer, stream: Stream) => void) => Promise<Exit>): Promise<Finished> {
  const chunks = { stdout: [] as Buffer[], stderr: [] as Buffer[] };
  const exit = await run((chunk, name) => void chunks[name].push(chunk));
  const { decodeOutput } = await import('./lines.js');
  return {
    ...exit,
    stdout: decodeOutput(Buffer.concat(chunks.stdout)),
    stderr: decodeOutput(Buffer.concat(chunks.stderr)),
  };
}

/** Runs a program to its end. Any exit code is the caller's to judge. */
export function runTool(command: Command, options: RunOptions = {}): Promise<Finished> {
  return collect((onOutput) => streamTool(command, { ...options, onOutput }));
}

/** Starts a program that outlives hdlx, such as a viewer. False when it fails within a moment. */
export async function launch({ argv, cwd }: Command): Promise<boolean> {
  const spawn = await spawner();
  return new Promise((resolve) => {
    const timer = setTimeout(() => resolve(true), 400);
    const ended = (ok: boolean) => {
      clearTimeout(timer);
      resolve(ok);
    };
    spawn(argv, { cwd, detached: true, stdio: 'ignore' })
      .on('error', () => ended(false))
      .on('exit', (exitCode) => ended(exitCode === 0))
      .unref();
  });
}

/** The full path of a program on PATH. */
export function findProgram(name: string): string | undefined {
  const endings = isWindows && !/\.(exe|cmd|bat)$/i.test(name) ? ['.exe', '.cmd', '.bat'] : [''];
  for (const folder of (process.env['PATH'] ?? '').split(path.delimiter).filter(Boolean)) {
    for (const ending of endings) {
      const file = path.resolve(isWindows ? folder.replaceAll('"', '') : folder, name + ending);
      try {
        if (!statSync(file, { throwIfNoEntry: false })?.isFile()) continue;
        accessSync(file, constants.X_OK);
        return file;
      } catch {
        // Not ours to run; a later folder may have one that is.
      }
    }
  }
  return undefined;
}
