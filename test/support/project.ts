// Scratch projects. Each has a cache folder of its own, and is removed when its test ends.
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterAll, onTestFinished } from 'vitest';
import { repository, startCli, type Running } from './cli.js';

/** By path. Content that is neither text nor bytes is written as JSON. */
type Files = Record<string, string | Uint8Array | object>;

export type Project = ReturnType<typeof project>;

const sharedBySuite: (() => Promise<void>)[] = [];
afterAll(async () => void (await Promise.all(sharedBySuite.splice(0).map((dispose) => dispose()))));

export function project(files: Files = {}) {
  const scratch = fs.realpathSync(fs.mkdtempSync(path.join(tmpdir(), 'hdlx-test-')));
  const root = path.join(scratch, 'project');
  const cacheDir = path.join(scratch, 'cache');
  const started: Running[] = [];
  fs.mkdirSync(root);

  const self = {
    root,
    cacheDir,
    /** Added to the environment of each command; a test may change it. */
    env: {
      HDLX_CACHE_DIR: cacheDir,
      HDLX_BUILD_DIR: undefined,
      NO_COLOR: '1',
      FORCE_COLOR: undefined,
    } as NodeJS.ProcessEnv,
    path: (file: string) => path.resolve(root, file),
    exists: (file: string) => fs.existsSync(self.path(file)),
    read: (file: string) => fs.readFileSync(self.path(file), 'utf8'),
    remove: (file: string) => fs.rmSync(self.path(file), { recursive: true }),
    write(file: string, content: Files[string], mode?: number) {
      const raw = typeof content === 'string' || content instanceof Uint8Array;
      fs.mkdirSync(path.dirname(self.path(file)), { recursive: true });
      fs.writeFileSync(self.path(file), raw ? content : JSON.stringify(content, null, 2), { mode });
    },
    /** Replaces text that must be there. */
    edit(file: string, from: string | RegExp, to: string) {
      const before = self.read(file);
      const after = before.replace(from, to);
      if (after === before) throw new Error(`Replacing ${from} changes nothing in ${file}`);
      self.write(file, after);
    },
    move(from: string, to: string) {
      fs.mkdirSync(path.dirname(self.path(to)), { recursive: true });
      fs.renameSync(self.path(from), self.path(to));
    },
    /** Starts a command that goes on running. */
    start(...args: string[]) {
      const running = startCli(args, root, self.env);
      started.push(running);
      return running;
    },
    /** Runs a command to its end. */
    run: (...args: string[]) => self.start(...args).exited,
  };

  async function dispose() {
    // An interrupt lets hdlx end its own children.
    const force = setTimeout(() => started.forEach(({ child }) => child.kill('SIGKILL')), 5000);
    await Promise.allSettled(started.map((running) => running.stop()));
    clearTimeout(force);
    fs.rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
  }
  try {
    onTestFinished(dispose);
  } catch {
    sharedBySuite.push(dispose);
  }

  for (const [file, content] of Object.entries(files)) self.write(file, content);
  return self;
}

/** A copy of a folder of this repository, such as `fixtures/counter`, with `files` written over it. */
export function fixture(folder: string, files: Files = {}) {
  const copy = project();
  fs.cpSync(path.resolve(repository, folder), copy.root, {
    recursive: true,
    filter: (source) => path.basename(source) !== '.hdlx',
  });
  for (const [file, content] of Object.entries(files)) copy.write(file, content);
  return copy;
}
