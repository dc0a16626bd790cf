import type { ProjectOptions } from '../config/options.js';
import { perform, type Result, type RunOptions } from '../context.js';
import type { SimulationReport } from '../events.js';
import { Project } from '../project.js';
import { runSimulation } from '../sim/simulation.js';

export interface SimulateOptions extends ProjectOptions, RunOptions {
  /** By default the config's `top`, else the only testbench. */
  top?: string;
  /** Passed to the simulator as they are. */
  args?: string[];
  /** Lets the design read this process's standard input. */
  stdin?: boolean;
}

export interface SimulateResult extends Result {
  /** Absent when the build failed. */
  simulation?: SimulationReport;
}

/** Builds a top's hierarchy and runs it. Its output comes as `output` events. */
export function simulate(options: SimulateOptions = {}): Promise<SimulateResult> {
  return perform(options, async (context) => {
    const project = await Project.open(options, context);
    const { top, args, stdin } = options;
    const generics = Object.keys(options.sim?.generics ?? {});
    return { simulation: await runSimulation(project, { top, args, stdin, generics }, context) };
  });
}
