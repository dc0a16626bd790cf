// GHDL's entry in the registry of simulators.
import type { Simulator } from '../common/simulator.js';
import { findGhdl } from './backend.js';
import { takesLibraryFlags } from './by-hand.js';
import { candidates } from './candidates.js';
import { probeGhdl } from './probe.js';
import { codeGenerators, ghdlTools } from './tools.js';

export const ghdl: Simulator<(typeof codeGenerators)[number]> = {
  title: 'GHDL',
  backends: codeGenerators,
  tools: ghdlTools,
  richestDump: 'ghw',
  find: findGhdl,
  candidates: () => candidates,
  cureFinder: async () => (await import('./cures.js')).cureFor,
  makeCommands: async (settings, plan) => new (await import('./make-commands.js')).GhdlMakeCommands(settings, plan),
  async plainCommand({ backend, root }, args) {
    if (takesLibraryFlags(args)) return undefined;
    const { program, env } = await probeGhdl(backend);
    return { argv: [program, ...args], cwd: root, env };
  },
  tryOut: async (backend, signal) => (await import('./trial.js')).tryOutGhdl(backend, signal),
};
