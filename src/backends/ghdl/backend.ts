// GHDL behind the backend interface.
import { existsSync, readdirSync } from 'node:fs';
import path from 'node:path';
import type { Settings } from '../../config/settings.js';
import type { Context } from '../../base/context.js';
import { UsageError } from '../../base/errors.js';
import { readIfPresent, stamp } from '../../base/files.js';
import { hash } from '../../base/hash.js';
import { Ledger } from '../../base/ledger.js';
import type { Backend, Inspector, Plan, Workspace } from '../common/backend.js';
import { requireCoverage, usesGcov } from './coverage.js';
import { Driver } from './driver.js';
import { indexVersion, optimizationFlags } from './flags.js';
import { IndexedWorkspace } from './indexed-workspace.js';
import { assumedGhdl, type Ghdl, probeGhdl } from './probe.js';
import { SerialWorkspace } from './serial-workspace.js';

/** The index files in a `-P` folder: in the folder itself, or in `LIBRARY/v08` below it. */
function indexFilesIn(folder: string, version: string): string[] {
  const names = existsSync(folder) ? readdirSync(folder).sort() : [];
  const candidates = names.map((name) =>
    name.endsWith('.cf') ? name : `${name}/v${version}/${name}-obj${version}.cf`,
  );
  return candidates.map((name) => path.join(folder, name)).filter((file) => stamp(file));
}

/** What the libraries that hdlx does not build hold now. */
function precompiledState(settings: Settings): string[] {
  const version = indexVersion(settings);
  for (const { name, folder } of settings.precompiled) {
    const index = `${name}-obj${version}.cf`;
    if (indexFilesIn(folder, version).some((file) => path.basename(file) === index)) continue;
    throw new UsageError(`the precompiled library ${name} is not in ${folder}: there is no ${index}`, {
      hint: `compile it with --std=${settings.std} and this GHDL, or correct \`libraries.${name}.precompiled\``,
    });
  }
  const flags = [
    ...settings.flags.analyze,
    ...[...(settings.libraries ?? []), ...settings.imported].flatMap((library) => library.flags),
  ];
  const searched = flags
    .filter((flag) => flag.startsWith('-P'))
    .map((flag) => path.resolve(settings.root, flag.slice(2)));
  return [...settings.precompiled.map(({ folder }) => folder), ...searched]
    .flatMap((folder) => indexFilesIn(folder, version))
    .map((file) => hash(readIfPresent(file) ?? ''));
}

/** GHDL looks in the working folder before any other, and would take a stale library from there. */
function refuseStrayLibraries(driver: Driver): void {
  const { settings, plan } = driver;
  const built = new Set(plan.steps.map(({ library }) => library));
  const stray = [...built]
    .filter((library) => library !== 'work')
    .map((library) => driver.indexName(library))
    .filter((name) => stamp(path.join(settings.root, name)));
  if (built.size < 2 || stray.length === 0) return;
  throw new UsageError(`GHDL would read ${stray.join(', ')} in the project root instead of what hdlx builds`, {
    hint: 'delete what an earlier run of GHDL left there; hdlx keeps its own libraries in the build folder',
  });
}

/** The ledger has this entry for a GHDL whose index hdlx could not read. */
const unknownIndex = ({ backend }: Ghdl) => `unknown index ${backend}`;

/** All that "VHPIDIRECT name" can reach on mcode. `math_real` is made of them. */
const builtInFunction =
  /^(ceil|floor|round|trunc|f(mod|min|max)|log(2|10)?|exp|sqrt|cbrt|pow|a?(sin|cos|tan)h?|atan2)$/;

class GhdlBackend implements Backend {
  readonly title: string;
  readonly identity: string;
  readonly canCall: Backend['canCall'];
  #serial: boolean;

  constructor(
    private readonly settings: Settings,
    private readonly ghdl: Ghdl,
  ) {
    this.title = `GHDL ${ghdl.version} ${ghdl.backend}`;
    const machine = [process.platform, process.arch, process.env['GHDL_PREFIX']];
    this.identity = hash(JSON.stringify([ghdl.banner, machine, precompiledState(settings)]));
    if (ghdl.inMemory) this.canCall = (name) => builtInFunction.test(name);
    this.#serial =
      settings.ghdl.serial || !Ledger.open(settings.buildDir).whyStale(unknownIndex(ghdl), { tool: ghdl.banner });
  }

  get folder(): string {
    return path.join(
      this.settings.buildDir,
      `${this.ghdl.backend}-${this.settings.std}${optimizationFlags(this.settings, this.ghdl).join('')}${usesGcov(this.settings, this.ghdl) ? '-gcov' : ''}${this.#serial ? '-serial' : ''}${this.settings.variant ?? ''}`,
    );
  }

  async inspect(plan: Plan, context: Context): Promise<Inspector> {
    const { GhdlInspector } = await import('./inspector.js');
    const driver = new Driver(this.settings, this.ghdl, this.folder, plan, context);
    refuseStrayLibraries(driver);
    await driver.prepare();
    return new GhdlInspector(driver);
  }

  open(plan: Plan, context: Context): Workspace {
    const driver = new Driver(this.settings, this.ghdl, this.folder, plan, context);
    refuseStrayLibraries(driver);
    if (this.#serial) return new SerialWorkspace(driver);
    return new IndexedWorkspace(driver, () => {
      this.#serial = true;
      const ledger = Ledger.open(this.settings.buildDir);
      ledger.add(unknownIndex(this.ghdl), { tool: this.ghdl.banner }, []);
      ledger.save();
      const message = `${this.title} keeps its libraries in a format that hdlx does not know, so files are analysed one after another`;
      context.report([{ severity: 'note', message }]);
    });
  }
}

export async function findGhdl(settings: Settings, dryRun: boolean): Promise<Backend> {
  const ghdl = await probeGhdl(settings.backend, dryRun ? undefined : settings.buildDir).catch(
    (error: unknown): Ghdl => {
      if (!dryRun) throw error;
      return assumedGhdl(settings.backend);
    },
  );
  if (settings.countsLines) requireCoverage(ghdl);
  const resolution = settings.ghdl.timeResolution ?? 'fs';
  if (!ghdl.inMemory && resolution !== 'fs' && resolution !== 'auto') {
    throw new UsageError(`a time resolution of ${resolution} needs the mcode backend; ${ghdl.backend} always uses fs`, {
      hint: 'pass --backend mcode, or remove `ghdl.timeResolution` from the config',
    });
  }
  return new GhdlBackend(settings, ghdl);
}
