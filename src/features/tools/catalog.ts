// Every tool that `doctor` and `setup` know.
import { simulators } from '../../backends/registry.js';
import { otherTools, type Tool } from '../../base/tools/catalog.js';

export const tools: Tool[] = [...simulators.flatMap((simulator) => simulator.tools), ...otherTools];

export function findTool(name: string): Tool | undefined {
  return tools.find((tool) => tool.name === name || tool.backend === name);
}

/** The name of the tool that a build on this backend needs. */
export function simulatorFor(backend: string | undefined): string {
  const isDefault = backend === undefined || backend === 'auto';
  return (isDefault ? tools[0] : findTool(backend))?.name ?? `${backend}`;
}
