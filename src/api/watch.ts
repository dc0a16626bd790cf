import { runBuild } from '../build/build.js';
import { runSimulation } from '../sim/simulation.js';
import { type LoopOptions, type Round, type Watcher, watchProject } from '../watch/loop.js';
import { type BuildOptions, buildRequest } from './build.js';
import { type SimulateOptions, simulationRequest } from './simulate.js';

export type { Watcher, WatchStatus } from '../watch/loop.js';

export interface WatchOptions extends LoopOptions, BuildOptions, Omit<SimulateOptions, 'stdin'> {
  /** What each round does. By default `sim` when there is a top to run, else `build`. */
  mode?: 'build' | 'sim';
}

async function buildRound(round: Round, options: WatchOptions): Promise<void> {
  const { project, context, changed } = round;
  const request = buildRequest(project, options);
  const { plan } = await runBuild(project, { ...request, changed }, context);
  round.dependsOn({ planned: { plan, tops: request.tops } });
}

async function simulationRound(round: Round, options: WatchOptions): Promise<void> {
  const { project, context, changed } = round;
  await runSimulation(
    project,
    {
      ...simulationRequest(options),
      changed,
      onBuilt: ({ plan }, tops) => round.dependsOn({ planned: { plan, tops } }),
    },
    context,
  );
}

/** Builds or simulates now, and again after each save that bears on the result. Each round ends with `done`. */
export function watch(options: WatchOptions = {}): Watcher {
  return watchProject(options, (round) => (options.mode === 'build' ? buildRound : simulationRound)(round, options));
}
