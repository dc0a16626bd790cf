// Picks the backend that the settings ask for.
import type { Settings } from '../config/settings.js';
import { ToolError } from '../errors.js';
import type { Backend } from './backend.js';
import { findGhdl } from './ghdl/backend.js';

export async function selectBackend(settings: Settings, dryRun: boolean): Promise<Backend> {
  if (settings.backend === 'freehdl') throw new ToolError('this hdlx has no FreeHDL backend');
  return findGhdl(settings, dryRun);
}
