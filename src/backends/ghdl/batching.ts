// Divides stale steps among calls of `ghdl -a` that run side by side.
import path from 'node:path';
import { append, depthsOf } from '../../base/graph-algorithms.js';
import type { Step } from '../common/backend.js';
import type { Driver } from './driver.js';

/** Calls for each job. With fewer, one core would wait at the end while another finishes. */
const fewestCalls = 4;
/** More would save little, and a failure loses the whole call. */
const mostFiles = 6;

const sizeOf = (batch: readonly Step[]) =>
  batch.flatMap(({ units }) => units).reduce((sum, { start, end }) => sum + end - start, 0);

/** So that no core waits at the end for one long call. */
export function largestFirst(batches: Step[][]): Step[][] {
  return batches
    .map((batch) => ({ batch, size: sizeOf(batch) }))
    .sort((a, b) => b.size - a.size)
    .map(({ batch }) => batch);
}

/**
 * For LLVM and GCC. GHDL's driver starts the compiler once for each file, so a call with several only saves starting the
 * driver, which is a sixth of the time for a short file. The files of one call must not use each other, even through a
 * third, which GHDL would then hold obsolete.
 */
export function independentBatches({ plan, settings, flags, staging }: Driver, stale: readonly Step[]): Step[][] {
  const singles = largestFirst(stale.map((step) => [step]));
  const calls = fewestCalls * settings.jobs;
  // gcov's flags name the file.
  if (stale.length < 4 * calls || settings.countsLines) return singles;

  // Steps of equal depth cannot depend on each other.
  const depths = depthsOf(plan.steps, ({ after }) => after);
  const share = sizeOf(stale) / calls;
  // Each object is named after its source, and a file system may ignore case.
  const objectOf = (step: Step) => path.parse(staging.nameOf(step)).name.toLowerCase();
  // The smallest stay single, to fill the gaps at the end.
  const last = singles.splice(-calls);
  const byKind = new Map<string, Step[][]>();
  for (const step of singles.flat()) {
    const kind = [depths.get(step), step.library, ...flags.recipe(step)].join('\0');
    const open = byKind.get(kind)?.at(-1);
    const fits = open && open.length < mostFiles && sizeOf([...open, step]) <= share;
    if (fits && open.every((other) => objectOf(other) !== objectOf(step))) open.push(step);
    else append(byKind, kind, [step]);
  }
  return [...largestFirst([...byKind.values()].flat()), ...last];
}
