// Runs Clash on one module, in a scratch folder, and tells a wrong design from a broken installation.
import path from 'node:path';
import type { Source, TranspileContext, TranspileResult } from 'hdlx/plugin';
import { outline, warnIfAlone } from '../haskell/outline.js';
import { parseMessages, placeRecursion } from './messages.js';
import { readInputs, topNames } from './module.js';
import { collect, readTops } from './outputs.js';

const installHint = 'run `hdlx setup clash`';
/** What decides the Clash and the packages that Stack or Cabal provide. */
const projectFiles = ['stack.yaml', 'package.yaml', 'cabal.project', 'cabal.project.freeze', '*.cabal'];
const brokenInstallation =
  /No BlackBox definition for 'Clash\.|(Could not|Failed to) (find|load) (module|interface for) .(Clash\.(Explicit\.)?Prelude|GHC\.TypeLits\.)/;

export async function transpile(
  { command, flags }: { command: string[]; flags: string[] },
  source: Source,
  context: TranspileContext,
): Promise<TranspileResult> {
  if (topNames(source.text).length === 0)
    return {
      diagnostics: await warnIfAlone(context, 'define topEntity, or give a function a Synthesize annotation'),
    };
  const { roots, dataFiles } = await readInputs(source, context);
  for (const variable of ['GHC_PACKAGE_PATH', 'GHC_ENVIRONMENT']) context.env(variable);
  if (command.length > 1) for (const file of await context.glob(projectFiles)) context.read(file);

  const outDir = path.join(context.scratch(), 'vhdl');
  const { exitCode, signal, stdout, stderr } = await context.run(
    [
      ...command,
      '--vhdl',
      source.path.startsWith('-') ? `./${source.path}` : source.path,
      ...roots.map((root) => `-i${root}`),
      ...['-fclash-hdldir', outDir, '-outputdir', path.join(context.scratch(), 'objects')],
      ...['-fdiagnostics-color=never', '-fno-diagnostics-show-caret'],
      ...flags,
    ],
    // In another locale, GHC cannot print its own quotation marks.
    { installHint, env: { LC_ALL: 'C.UTF-8' } },
  );

  const diagnostics = parseMessages(`${stderr}\n${stdout}`);
  if (exitCode !== 0) {
    const [error] = diagnostics.filter(({ severity }) => severity === 'error');
    const said = error?.message ?? (stderr.trim() || stdout.trim()).split('\n').slice(-5).join(' ').trim();
    if (brokenInstallation.test(stderr + stdout))
      context.missingTool(`Clash is not fully installed: ${said}`, installHint);
    if (error) return { diagnostics: diagnostics.map((one) => placeRecursion(one, source)) };
    context.missingTool(
      `${command.join(' ')} failed: ${said || (signal ?? `exit code ${exitCode}`)}`,
      '`--verbose` shows the whole command',
    );
  }

  const tops = readTops(outDir);
  if (!tops?.length)
    context.missingTool(
      `${command.join(' ')} wrote no clash-manifest.json that hdlx can read`,
      'use Clash 1.4 or later',
    );
  return { ...collect(tops, outline(source.text), dataFiles), diagnostics };
}
