// The generics that VUnit's own runner would set on a testbench.
import path from 'node:path';
import type { Hierarchy } from '../backends/common/backend.js';
import { entityOf } from '../backends/common/generic-types.js';
import { textOf } from '../backends/common/tokens.js';
import type { Diagnostic } from '../base/diagnostic.js';
import { hash } from '../base/hash.js';

export interface VunitRun {
  /** The testbench's generics, and its file, which is absolute. */
  generics: readonly string[];
  file: string;
  /** The run's own folder. */
  output: string;
  /** By default, every case runs, one after another. */
  case?: string | undefined;
  seed: string;
  /** Someone reads the results that VUnit then writes to `output`. Otherwise the testbench has to fail by itself. */
  isJudged: boolean;
}

const asFolder = (folder: string) => `${folder.split(path.sep).join('/')}/`;

export const vunitSets = (generic: string): boolean => /^(runner_cfg|tb_path|output_path)$/.test(generic);

export function vunitGenerics(run: VunitRun): Record<string, string> {
  const [benchFolder, output] = [asFolder(path.dirname(run.file)), asFolder(run.output)];
  const entries = {
    'active python runner': String(run.isJudged),
    enabled_test_cases: run.case?.replaceAll(',', ',,') ?? '__all__',
    'output path': output,
    seed: hash(run.seed).slice(0, 16),
    'tb path': benchFolder,
    use_color: 'false',
  };
  const pairs = Object.entries(entries).map(([key, value]) => `${key} : ${value.replace(/[:,]/g, '$&$&')}`);
  return {
    ...(run.generics.includes('output_path') && { output_path: output }),
    ...(run.generics.includes('tb_path') && { tb_path: benchFolder }),
    runner_cfg: pairs.join(','),
  };
}

/** For a failed run of all the cases, which may only be in each other's way. */
export function sharedRunNote(hierarchy: Hierarchy, root: string): Diagnostic[] {
  const entity = entityOf(hierarchy);
  const cases = entity && textOf(root, entity.step).match(/\brun\s*\(\s*"/gi);
  if (!entity || !cases || cases.length < 2) return [];
  const hint = `\`hdlx test ${entity.unit.name}\` runs each on its own, as VUnit does`;
  return [{ severity: 'note', message: 'all of its cases ran in one simulation', hint }];
}
