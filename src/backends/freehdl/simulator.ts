// FreeHDL's entry in the registry of simulators.
import type { Simulator } from '../common/simulator.js';
import { freehdlTool } from './tool.js';

export const freehdl: Simulator<'freehdl'> = {
  title: 'FreeHDL',
  backends: ['freehdl'],
  tools: [freehdlTool],
  defaultStandard: '93',
  richestDump: 'vcd',
  find: async (settings, dryRun) => (await import('./backend.js')).findFreehdl(settings, dryRun),
  externalLibraries: async (settings) => [...(await import('./libraries.js')).externalLibraries(settings).keys()],
  checksWithoutTool: true,
  runsScripts: true,
};
