// NVC behind the backend interface.
import { readdirSync } from 'node:fs';
import path from 'node:path';
import { UsageError } from '../../base/errors.js';
import { stamp } from '../../base/files.js';
import { hash } from '../../base/hash.js';
import type { Settings } from '../../config/settings.js';
import type { Backend } from '../common/backend.js';
import { Driver } from './driver.js';
import { precompiledFolder, refuseUnsupported } from './flags.js';
import { type Nvc, probeNvc } from './probe.js';
import { NvcWorkspace } from './workspace.js';

function precompiledState(settings: Settings): unknown[] {
  return settings.precompiled.flatMap((library) => {
    const folder = precompiledFolder(settings, library);
    return readdirSync(folder).map((name) => [name, stamp(path.join(folder, name))]);
  });
}

export async function findNvc(settings: Settings, dryRun: boolean): Promise<Backend> {
  refuseUnsupported(settings);
  const nvc = await probeNvc(dryRun ? undefined : settings.buildDir).catch((error: unknown): Nvc => {
    if (!dryRun) throw error;
    return { program: 'nvc', version: '(not installed)' };
  });
  const identity = hash(JSON.stringify([nvc, stamp(nvc.program), precompiledState(settings)]));
  const folder = path.join(settings.buildDir, `nvc-${settings.std}${settings.variant ?? ''}`);
  return {
    title: `NVC ${nvc.version}`,
    identity,
    folder,
    open: (plan, context) => new NvcWorkspace(new Driver(settings, nvc, folder, plan, context), folder, identity),
    inspect(plan, context) {
      const driver = new Driver(settings, nvc, folder, plan, context);
      return Promise.resolve({
        passes: () => new NvcWorkspace(driver, driver.scratch('check'), identity).checkingPasses(),
        synthesise() {
          throw new UsageError('NVC cannot synthesise', { hint: 'check with GHDL: --backend mcode' });
        },
      });
    },
  };
}
