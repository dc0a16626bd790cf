// Follows a watch by what it says. Nothing here waits for a length of time.
import type { Project, Running } from '../support/index.js';

function roundsIn(events: ReturnType<Running['seen']>['events']) {
  const starts = events.flatMap((event, index) => (event.type === 'round' ? index : []));
  return starts.map((start, index) => {
    const own = events.slice(start, starts[index + 1]);
    const ofType = (type: string) => own.filter((event) => event.type === type);
    const output = ofType('output').map(({ text }) => text);
    return {
      changed: own[0].changed,
      done: ofType('done')[0],
      errors: ofType('diagnostic').filter(({ severity }) => severity === 'error'),
      output: output.join('\n'),
      /** What the testbench's `show` reported. */
      result: Number(/RESULT (\d+)/.exec(output.join())?.[1]),
    };
  });
}

type Round = ReturnType<typeof roundsIn>[number];

export function startWatch(p: Project, ...args: string[]) {
  const running = p.start(...args, '--json');
  const rounds = () => roundsIn(running.seen().events);
  let taken = 0;

  /** The first round since the last one given that meets `condition`. */
  async function round(condition: (round: Round) => unknown) {
    const find = () => rounds().findIndex((one, index) => index >= taken && condition(one));
    await running
      .until(() => find() >= 0)
      .catch((error) => Promise.reject(new Error(`${condition}: ${error.message}`)));
    taken = find() + 1;
    return rounds()[taken - 1];
  }

  return {
    ...running,
    rounds,
    round,
    passed: () => round(({ done }) => done?.ok),
    gives: (value: number) => round(({ done, result }) => done?.ok && result === value),
    fails: (cause: RegExp) => round(({ done, errors }) => done && cause.test(JSON.stringify(errors))),
    /** hdlx has looked at the file, and started no round. */
    ignores: (file: string) => running.until(({ stderr }) => new RegExp(`nothing to redo for .*${file}`).test(stderr)),
    /** Holds hdlx still during `change`, so that it meets one burst however slow the machine is. */
    atOnce(change: () => void) {
      running.child.kill('SIGSTOP');
      try {
        change();
      } finally {
        running.child.kill('SIGCONT');
      }
    },
  };
}
