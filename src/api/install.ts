import { simulators } from '../backends/registry.js';
import { loadOwnSettings } from '../config/load.js';
import type { ProjectOptions } from '../config/options.js';
import { perform, type Result, type RunOptions } from '../base/context.js';
import { type InstalledLibrary, Installer, type InstallRequest } from '../build/packages/install.js';

export interface InstallOptions extends ProjectOptions, RunOptions, InstallRequest {}

export interface InstallResult extends Result {
  /** Every library from elsewhere, those that others ask for included. */
  libraries?: InstalledLibrary[];
}

/** Fetches the libraries from elsewhere, and pins their commits in hdl.lock. */
export function install(options: InstallOptions = {}): Promise<InstallResult> {
  return perform(options, async (context) => {
    const settings = await loadOwnSettings(options, simulators);
    context.emit({ type: 'project', root: settings.root });
    if (settings.elsewhere.length === 0) {
      const hint = 'add one with `hdlx add URL`; tools such as GHDL are installed by `hdlx setup`';
      context.report([{ severity: 'note', message: 'the project has no libraries from elsewhere', hint }]);
    }
    const installer = await Installer.open(settings, options, context);
    return { libraries: installer.finish(await installer.fetch()) };
  });
}
