// Finds NVC, and asks it for its version.
import { ToolError } from '../../base/errors.js';
import { findProgram, runCompiler } from '../../base/process.js';
import { missingTool } from '../../base/tools/missing.js';
import { versionOf } from '../common/version.js';
import { nvcTool } from './tool.js';

export interface Nvc {
  program: string;
  version: string;
}

/** From this version on, a design may have several tops, which the monitor needs. */
const [oldestMajor, oldestMinor] = [1, 22];

const hint = 'get a current NVC from https://github.com/nickg/nvc/releases, then check it with `hdlx doctor`';

async function askVersion(program: string): Promise<string> {
  const { stdout, stderr } = await runCompiler({ argv: [program, '--version'], cwd: process.cwd() });
  const version = /^nvc (\d\S*)/m.exec(stdout)?.[1];
  if (version) return version;
  const cause = (stderr + stdout).trim().split('\n')[0] || 'no version printed';
  throw new ToolError(`\`${program} --version\` failed: ${cause}`, { hint });
}

export async function probeNvc(buildDir?: string): Promise<Nvc> {
  const program = findProgram('nvc');
  if (!program) throw missingTool(nvcTool);
  const version = await versionOf({ program, name: 'nvc' }, buildDir, () => askVersion(program));
  const [major = 0, minor = 0] = version.split('.').map((part) => parseInt(part));
  if (major < oldestMajor || (major === oldestMajor && minor < oldestMinor))
    throw new ToolError(`hdlx needs NVC ${oldestMajor}.${oldestMinor} or later, and ${program} is ${version}`, {
      hint,
    });
  return { program, version };
}
