// Runs the built CLI as a user does, and collects what it says.
import { spawn } from 'node:child_process';
import path from 'node:path';

export const repository = path.resolve(import.meta.dirname, '../..');
export const cli = path.join(repository, 'dist/cli.js');

export type Running = ReturnType<typeof startCli>;
export type Result = Awaited<Running['exited']>;

/** The events of whole lines so far. With `--json`, a line that is not JSON fails the test. */
function parseEvents(stdout: string) {
  return stdout
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line));
}

export function startCli(args: string[], cwd: string, env: NodeJS.ProcessEnv) {
  const child = spawn(process.execPath, [cli, ...args], { cwd, env: { ...process.env, ...env } });
  let stdout = '';
  let stderr = '';
  let closed = false;
  child.stdout.setEncoding('utf8').on('data', (text) => (stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (stderr += text));

  function seen() {
    const events = args.includes('--json') ? parseEvents(stdout) : [];
    return {
      stdout,
      stderr,
      events,
      done: events.findLast((event) => event.type === 'done'),
      diagnostics: events.filter((event) => event.type === 'diagnostic'),
      /** What the simulation printed, with or without `--json`. */
      output: args.includes('--json')
        ? events.flatMap((event) => (event.type === 'output' ? `${event.text}\n` : [])).join('')
        : stdout,
    };
  }

  const exited = new Promise<{ exitCode: number | null; signal: string | null }>((resolve, reject) => {
    child.on('error', reject).on('close', (exitCode, signal) => {
      closed = true;
      resolve({ exitCode, signal });
    });
  }).then((end) => ({ ...end, ...seen() }));

  return {
    child,
    seen,
    exited,
    /** Waits until `condition` holds for what the command has said so far. */
    async until(condition: (now: ReturnType<typeof seen>) => unknown, seconds = 90) {
      const deadline = Date.now() + seconds * 1000;
      while (!condition(seen())) {
        if (closed || Date.now() > deadline) throw new Error(`Never saw ${condition} in:\n${stdout}\n${stderr}`);
        await new Promise((resolve) => setTimeout(resolve, 10));
      }
      return seen();
    },
    stop(signal: NodeJS.Signals = 'SIGINT') {
      child.kill(signal);
      return exited;
    },
  };
}
