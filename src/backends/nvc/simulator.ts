// NVC's entry in the registry of simulators.
import { isLanguageFlag } from '../../config/ghdl-flags.js';
import type { Settings } from '../../config/settings.js';
import type { Plan } from '../common/backend.js';
import type { Candidate, RunNeeds, Simulator } from '../common/simulator.js';
import { nvcTool } from './tool.js';

/** Flags and foreign code are taken to be written for GHDL. */
function candidates({ flags, foreign, sim, tests }: Settings, needs: RunNeeds | undefined, plan?: Plan): Candidate[] {
  const { dumps = [], args = [] } = needs ?? {};
  const hasFlags =
    [...flags.analyze.filter((flag) => !isLanguageFlag(flag)), ...flags.elaborate, ...flags.run, ...args].length > 0;
  const neverStops = [sim, ...tests].some(({ assertLevel }) => assertLevel === 'none');
  const callsC = foreign !== undefined || plan?.steps.some(({ file }) => file.scan.foreignCalls);
  if (hasFlags || callsC || neverStops || dumps.length > 1 || dumps.includes('ghw')) return [];
  const build = { perFile: 0.001, perMegabyte: 0.3, perTop: 0 };
  return [{ backend: 'nvc', slowness: 0.3, build, start: { perRun: 0.1, perMegabyte: 0.3 } }];
}

export const nvc: Simulator<'nvc'> = {
  title: 'NVC',
  backends: ['nvc'],
  tools: [nvcTool],
  richestDump: 'fst',
  find: async (settings, dryRun) => (await import('./backend.js')).findNvc(settings, dryRun),
  candidates,
  externalLibraries: ({ precompiled }) => Promise.resolve(['nvc', ...precompiled.map(({ name }) => name)]),
  cureFinder: async () => (await import('./wording.js')).cureFor,
  tryOut: async (_backend, signal) => (await import('./trial.js')).tryOutNvc(signal),
};
