// `hdlx test --ui`: a watch of the tests, whose page lists them and opens a failed one at its time.
import path from 'node:path';
import { simulatorOf } from '../../backends/registry.js';
import { Context } from '../../base/context.js';
import type { Diagnostic } from '../../base/diagnostic.js';
import { UsageError } from '../../base/errors.js';
import type { HdlxEvent } from '../../base/events.js';
import { hasFailed, type TestResult } from '../../base/test-events.js';
import { parseTime } from '../../base/time.js';
import { count } from '../../base/words.js';
import { loadSettings } from '../../build/settings.js';
import type { Settings } from '../../config/settings.js';
import type { Dump } from '../../model/dump/open.js';
import type { TestOptions } from '../testing/request.js';
import { watchTests } from '../testing/watch.js';
import type { LoopOptions, Watcher } from '../watch/loop.js';
import { keepOpen } from './last-runs.js';
import type { LivePage } from './live.js';
import { Messages } from './messages.js';
import { servePage } from './open.js';
import { toName } from './requests.js';
import { ServedDump } from './served-dump.js';
import type { PageTest } from './common/protocol.js';

export interface TestPageOptions extends TestOptions, LoopOptions {
  /** By default, any that is free. */
  port?: number | undefined;
}

/** Results come in bursts, and each announcement carries the whole list. */
const announceMs = 100;

function whyNoWaves({ status, end }: TestResult): string {
  if (status === 'passed') return 'Only failed tests are dumped. `hdlx test --ui --ghw` dumps every test.';
  if (status === 'timeout')
    return 'A test that timed out is not run again. With --ghw, it keeps its waves up to there.';
  return status === 'skipped' || end === 'not-built'
    ? 'This test has not run.'
    : 'There are no waves of this test yet.';
}

class TestPage {
  readonly #results = new Map<string, TestResult>();
  readonly #running = new Set<string>();
  /** Those that this round has reported. */
  #reported = new Set<string>();
  #total = 0;
  #problems: Diagnostic[] = [];
  #open: string | undefined;
  #dump: Dump | undefined;
  #openings = 0;
  #timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly page: LivePage,
    private readonly settings: Settings,
  ) {}

  onEvent(event: HdlxEvent): void {
    if (event.type === 'round') {
      [this.#reported, this.#total, this.#problems] = [new Set(), 0, []];
      this.page.announce({ state: 'running', summary: 'building', canStop: true });
    } else if (event.type === 'diagnostic' && event.severity !== 'note') this.#problems.push(event);
    else if (event.type === 'testing') this.#total = event.total;
    else if (event.type === 'test-started') this.#running.add(event.name);
    else if (event.type === 'test') this.#take(event);
    else if (event.type === 'test-dumped') {
      const result = this.#results.get(event.name);
      if (result) this.#take({ ...result, dumps: event.dumps });
    } else if (event.type === 'tested') this.#dropRemoved(event.unaffected, event.stillFailing);
    else if (event.type === 'done') return this.#finish(event.ok, event.cancelled);
    if (event.type.startsWith('test')) this.#timer ??= setTimeout(() => this.#showProgress(), announceMs);
  }

  #take(result: TestResult): void {
    this.#running.delete(result.name);
    this.#reported.add(result.name);
    this.#results.set(result.name, result);
    const isFree = !this.#open && hasFailed(result) && result.dumps;
    if (isFree || result.name === this.#open) this.open(result.name);
  }

  /** A round does not name the tests that it leaves alone, but it counts them, and names those that still fail. */
  #dropRemoved(unaffected: number, stillFailing: string[]): void {
    for (const [name, result] of this.#results) {
      const isGone = unaffected === 0 || (hasFailed(result) && !stillFailing.includes(name));
      if (isGone && !this.#reported.has(name)) this.#results.delete(name);
    }
  }

  /** Failed ones first. */
  #list(): PageTest[] {
    const results = [...this.#results.values()].filter(({ name }) => !this.#running.has(name));
    const entryOf = (result: TestResult) => ({
      name: result.name,
      status: result.status,
      detail: hasFailed(result) && result.time ? `at ${result.time}` : '',
    });
    const byName = (a: TestResult, b: TestResult) => +hasFailed(b) - +hasFailed(a) || a.name.localeCompare(b.name);
    return [
      ...results.sort(byName).map(entryOf),
      ...[...this.#running].map((name) => ({ name, status: 'running', detail: '' })),
    ];
  }

  #showProgress(): void {
    this.#timer = undefined;
    const [done, total] = [this.#reported.size, this.#total];
    const summary = done < total ? `${done} of ${count(total, 'test')} done` : 'dumping the failed tests';
    this.page.announce({ summary, progress: total ? done / total : undefined, tests: this.#list() });
  }

  #finish(ok: boolean, cancelled = false): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#running.clear();
    const statuses = [...this.#results.values()].map(({ status }) => status);
    const tally = ['failed', 'timeout', 'passed', 'skipped'].flatMap((status) => {
      const amount = statuses.filter((each) => each === status).length;
      return amount > 0 ? `${amount} ${status === 'timeout' ? 'timed out' : status}` : [];
    });
    const summary = cancelled
      ? 'stopped'
      : tally.length > 0 && (ok || this.#total > 0 || this.#problems.length === 0)
        ? tally.join(', ')
        : 'no test ran';
    const name = [this.#open, ...this.#list().map((test) => test.name)].find((each) => each && this.#results.has(each));
    const result = this.#results.get(name ?? '');
    if (result && name !== this.#open && hasFailed(result)) this.open(result.name);
    this.page.announce({
      ...{ state: ok ? 'ok' : 'failed', summary, progress: undefined, canStop: false },
      ...{ tests: this.#list(), messages: this.#messages() },
    });
  }

  #messages() {
    const messages = new Messages(this.settings.root);
    const result = this.#results.get(this.#open ?? '');
    if (result && hasFailed(result)) {
      const time = result.time === undefined ? undefined : Number(parseTime(result.time));
      messages.addDiagnostic({ ...result, severity: 'error', message: result.message ?? result.status }, time);
    }
    for (const problem of this.#problems) messages.addDiagnostic(problem);
    messages.explain(this.#dump, result?.output?.join('\n') ?? '');
    return messages.list();
  }

  open(name: string): void {
    const result = this.#results.get(name);
    if (!result) throw new UsageError('there is no such test');
    const { root, buildDir } = this.settings;
    const file = result.dumps?.at(-1);
    this.page.show(undefined, whyNoWaves(result));
    this.#dump?.close();
    [this.#open, this.#dump] = [name, undefined];
    try {
      this.#dump = file === undefined ? undefined : keepOpen(path.resolve(root, file), buildDir);
      if (this.#dump) this.page.show(new ServedDump(this.#dump, name, {}));
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      this.page.show(undefined, error.message);
    }
    const focus = `${process.pid}-${++this.#openings}`;
    this.page.announce({ openTest: name, focus, messages: this.#messages(), tests: this.#list() });
  }

  close(): void {
    clearTimeout(this.#timer);
    this.page.close();
    this.#dump?.close();
  }
}

export async function watchTestsWithPage(options: TestPageOptions): Promise<Watcher> {
  const settings = await loadSettings(options);
  const { richestDump } = simulatorOf(settings.backend);
  const routes = {
    'POST /test': (body: unknown) => tests.open(toName(body)),
    'POST /stop': () => watcher.cancel(),
    'POST /rerun': () => watcher.rerun(),
  };
  const page = await servePage({ port: options.port }, routes, new Context(options));
  const tests = new TestPage(page, settings);
  page.folders = settings;
  page.announce({ tests: [], canRerun: true });
  const watcher = watchTests({
    ...options,
    waveOnFail: typeof options.waveOnFail === 'string' ? options.waveOnFail : richestDump,
    onEvent(event) {
      tests.onEvent(event);
      options.onEvent?.(event);
    },
  });
  const close = () => tests.close();
  watcher.closed.then(close, close);
  return watcher;
}
