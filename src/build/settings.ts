// The settings as a build needs them: the project's own, with its libraries from elsewhere found on the disk.
import { installedBackend, simulators } from '../backends/registry.js';
import { loadOwnSettings } from '../config/load.js';
import type { ProjectOptions } from '../config/options.js';
import type { Settings } from '../config/settings.js';

export async function loadSettings(options: ProjectOptions & { dryRun?: boolean } = {}): Promise<Settings> {
  const settings = await loadOwnSettings(options, simulators);
  if (settings.choosesBackend) settings.backend = installedBackend();
  if (settings.elsewhere.length === 0) return settings;
  return (await import('./packages/installed.js')).withInstalled(settings, options.dryRun ?? false);
}
