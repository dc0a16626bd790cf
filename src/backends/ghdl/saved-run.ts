// A run that someone else starts, here or on a cluster, and whose output is judged from its log.
import type { Command } from '../../support/process.js';
import type { SavedRun, SavedRunRequest } from '../backend.js';
import type { Driver } from './driver.js';
import { runFlags } from './run.js';
import { Transcript } from './transcript.js';

/** A log mixes the two streams. What mcode says while it elaborates is told apart by its form. */
function isFromElaboration(driver: Driver, line: string): boolean {
  const file = /^(.+?):\d+:\d+:(?!@)/.exec(line)?.[1];
  return file === undefined ? /^\S*ghdl[\w.-]*: /.test(line) : driver.staging.stepAt(file) !== undefined;
}

export function savedRun(
  driver: Driver,
  commandWith: (flags: string[]) => Command,
  request: SavedRunRequest,
): SavedRun {
  // Unbuffered, so that the log of a run that is killed holds all that it printed.
  const command = commandWith(runFlags(driver.settings, { ...request, live: true }));
  return {
    command,
    judge(lines, exit, onLine) {
      const transcript = new Transcript(driver, command, { ...request, onLine });
      for (const line of lines) {
        if (exit.exitCode !== 0 && isFromElaboration(driver, line)) transcript.addError(line);
        else transcript.add(line);
      }
      return transcript.outcome(exit, undefined);
    },
  };
}
