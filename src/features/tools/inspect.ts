// Finds out whether a tool is installed, and whether a simulator really works.
import { simulators } from '../../backends/registry.js';
import type { Check } from '../../base/check.js';
import { ToolError } from '../../base/errors.js';
import { findProgram } from '../../base/process.js';
import type { Tool } from '../../base/tools/catalog.js';
import { missingTool } from '../../base/tools/missing.js';

export async function inspectTool(tool: Tool, signal?: AbortSignal): Promise<Check> {
  const { name } = tool;
  const missing: Check = { name, status: 'missing', detail: 'not installed' };
  const program = tool.programs.map(findProgram).find(Boolean);
  if (!program) return missing;
  const simulator = simulators.find(({ tools }) => tools.includes(tool));
  try {
    return { name, status: 'ok', detail: (await simulator?.tryOut?.(tool.backend, signal)) ?? program };
  } catch (error) {
    if (!(error instanceof ToolError)) throw error;
    return error.message === missingTool(tool).message ? missing : { name, status: 'broken', detail: error.message };
  }
}
