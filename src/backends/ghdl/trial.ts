// Finds out whether a GHDL really works.
import { runTrial } from '../common/trial.js';
import { probeGhdl } from './probe.js';

/** `--version` answers even when the IEEE libraries, the linker or zlib are missing. */
export async function tryOutGhdl(backend: string | undefined, signal?: AbortSignal): Promise<string> {
  const ghdl = await probeGhdl(backend);
  await runTrial(ghdl.program, ghdl.env, signal);
  return `${ghdl.version}, ${ghdl.backend}, ${ghdl.program}`;
}
