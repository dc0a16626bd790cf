// The simulators that hdlx can drive. Each is one folder, whose `simulator.ts` says all that other layers know of it.
import { findProgram } from '../base/process.js';
import type { Settings } from '../config/settings.js';
import type { Backend } from './common/backend.js';
import type { Simulator } from './common/simulator.js';
import { freehdl } from './freehdl/simulator.js';
import { ghdl } from './ghdl/simulator.js';
import { nvc } from './nvc/simulator.js';

/** The first is the default. */
export const simulators = [ghdl, nvc, freehdl] as const;

/** What `--backend` takes, besides `auto`. */
export const backendNames = simulators.flatMap(({ backends }) => [...backends]);

export function simulatorOf(backend: string | undefined): Simulator {
  return simulators.find(({ backends }) => backends.some((name) => name === backend)) ?? simulators[0];
}

export const isInstalled = ({ tools }: Simulator): boolean => tools.some(({ programs }) => programs.some(findProgram));

/** Under `--backend auto`, for the commands that run no top: the default, unless only another is installed. */
export function installedBackend(): string | undefined {
  const first = simulators.find(isInstalled);
  return first === simulators[0] ? undefined : first?.backends[0];
}

export function selectBackend(settings: Settings, dryRun: boolean): Promise<Backend> {
  return simulatorOf(settings.backend).find(settings, dryRun);
}

/** The libraries that the simulator has without hdlx building them, besides std and ieee. */
export async function externalLibraryNames(settings: Settings): Promise<string[]> {
  const names = await simulatorOf(settings.backend).externalLibraries?.(settings);
  return names ?? settings.precompiled.map(({ name }) => name);
}
