// FreeHDL behind the backend interface. It follows FreeHDL's manual, and has not been run against the program.
import path from 'node:path';
import type { Settings } from '../../config/settings.js';
import { UsageError } from '../../base/errors.js';
import { stamp } from '../../base/files.js';
import { hash } from '../../base/hash.js';
import { findProgram } from '../../base/process.js';
import { missingTool } from '../../base/tools/missing.js';
import type { Backend } from '../common/backend.js';
import { noCoverage } from '../common/coverage.js';
import { Gvhdl } from './gvhdl.js';
import { supportPass } from './support-pass.js';
import { externalLibraries } from './libraries.js';
import { filesOfLibrary, inheritedPath } from './maps.js';
import { freehdlTool } from './tool.js';
import { FreehdlWorkspace } from './workspace.js';

export function findFreehdl(settings: Settings, dryRun: boolean): Backend {
  if (settings.countsLines) throw noCoverage('FreeHDL');
  const program = findProgram('gvhdl');
  if (!program && !dryRun) throw missingTool(freehdlTool);
  // gvhdl tells no version.
  const tools = [program, findProgram('freehdl-v2cc'), findProgram('g++')];
  const libraries = [...externalLibraries(settings).values()].flatMap(filesOfLibrary);
  const folder = path.join(settings.buildDir, 'freehdl', settings.variant ?? '');
  return {
    title: 'FreeHDL',
    identity: hash(
      JSON.stringify([inheritedPath(), [...tools, ...libraries].map((file) => file && [file, stamp(file)])]),
    ),
    folder,
    open: (plan, context) => new FreehdlWorkspace(new Gvhdl(settings, folder, plan, context)),
    inspect: (plan) =>
      Promise.resolve({
        passes: () => [supportPass(settings, plan.steps)],
        synthesise() {
          throw new UsageError('FreeHDL cannot synthesise', { hint: 'check with GHDL: --backend mcode' });
        },
        limits:
          'FreeHDL cannot check without compiling, so only the order of units and what FreeHDL lacks were checked',
      }),
  };
}
