// From the sources to the selected tests, each either built or with the reason why not.
import type { Built } from '../../build/build.js';
import type { Context } from '../../base/context.js';
import type { Hierarchy } from '../../backends/common/backend.js';
import { type Diagnostic, isError } from '../../base/diagnostic.js';
import { DesignError, UsageError } from '../../base/errors.js';
import type { Top } from '../../model/graph/plan.js';
import { topName } from '../../model/graph/top.js';
import type { Project, Snapshot } from '../../build/project.js';
import { genericsFor, requireValues, unusedGenerics, runPyAdvice } from '../../sim/generics.js';
import { append } from '../../base/graph-algorithms.js';
import { nearest } from '../../base/nearest.js';
import { buildFault, lostUnit } from './build-faults.js';
import { blamingConfig, configPlace } from './config-place.js';
import { findTests } from './find.js';
import type { History } from './history.js';
import { Inputs } from './inputs.js';
import type { Runnable } from './job.js';
import { hasWildcard } from './patterns.js';
import { buildWithProbes } from './probed-build.js';
import type { TestRequest } from './request.js';
import { noTest, selectTests, shardOf } from './select.js';
import type { Test } from './test.js';
import { runnerGenerics } from './vunit.js';

export type Prepared = {
  test: Test;
  /** A hash of all that can change its result. */
  inputs: string;
} & ({ runnable: Runnable } | { fault: Diagnostic; built: boolean } | { skip: string });

/** The tops that the config lists may be in sources that are transpiled only on demand. */
export const listedTops = ({ settings }: Project): string[] =>
  settings.tests.map(({ top }) => top).filter((top) => !hasWildcard(top));

function checkGiven(tests: Test[], given: string[]): void {
  const declared = new Set(tests.flatMap(({ bench }) => bench.generics ?? given));
  const unknown = given.find((name) => !declared.has(name));
  if (unknown === undefined) return;
  const meant = nearest(unknown, declared);
  throw new UsageError(`no selected test has a generic "${unknown}"`, { hint: meant && `did you mean "${meant}"?` });
}

export function chooseTests(project: Project, snapshot: Snapshot, request: TestRequest) {
  const { tests: all, warnings, leftOut } = findTests(snapshot, project.settings, request.generics);
  if (all.length === 0) throw noTest(leftOut());
  const selected = selectTests(all, request);
  checkGiven(selected, Object.keys(request.generics));
  const tests = shardOf(selected, request.shard).map((test) => ({
    ...test,
    stopTime: request.stopTime ?? test.stopTime,
    timeout: request.timeout ?? test.timeout,
  }));
  const unused = unusedGenerics(snapshot.design, topsOf(all), project.settings.sim.generics);
  return { tests, warnings: [...warnings, ...unused], leftOut };
}

export function topsOf(tests: readonly Test[]): Top[] {
  const wanted = tests.filter(({ skip, bench }) => !skip && !bench.lost);
  return [...new Map(wanted.map(({ bench: { top } }) => [topName(top), top])).values()];
}

/** Only once the top has compiled: a syntax error can hide its generics. */
function checkGenerics({ settings }: Project, { design }: Snapshot, { bench, generics }: Test): void {
  for (const name of Object.keys(generics).filter((generic) => !bench.generics?.includes(generic))) {
    const section = settings.tests.some(({ matrix }) => matrix?.[name]) ? 'matrix' : 'generics';
    const place = () => configPlace(settings, [section, name]);
    blamingConfig(place, () => genericsFor(design, bench.top, {}, [name]));
  }
}

/** The generics that have neither a default nor a value, which a run script may have set. */
function unsetGenerics(test: Test, hierarchy: Hierarchy, args: readonly string[]): Diagnostic | undefined {
  try {
    return void requireValues(hierarchy, { ...(test.vunit && runnerGenerics(test, '', '')), ...test.generics }, args);
  } catch (error) {
    if (!(error instanceof DesignError)) throw error;
    const hint = "set `generics` or `matrix` for it in the config's `tests`, pass -g NAME=VALUE, or give a default";
    return { ...error.diagnostic, hint: test.vunit ? `${hint}; ${runPyAdvice}` : hint };
  }
}

export interface Preparation {
  built: Built;
  tests: Prepared[];
  /** How many more were selected, but have not failed before. */
  passedOver: number;
  /** The tops without ports that are no tests. Empty when the user has chosen some tests. */
  leftOut: string[];
  /** Of the tests, from the root, whether they exist or not. */
  dataFiles: string[];
}

export async function prepareTests(
  project: Project,
  request: TestRequest,
  history: History,
  context: Context,
): Promise<Preparation> {
  const { settings } = project;
  let selected: Test[] = [];
  let tests: Test[] = [];
  let leftOut: string[] = [];
  const byTop = new Map<string, Test[]>();
  const tops = (_design: unknown, snapshot: Snapshot) => {
    const chosen = chooseTests(project, snapshot, request);
    context.report(chosen.warnings);
    selected = chosen.tests;
    leftOut = request.patterns.length + request.tags.length === 0 ? chosen.leftOut() : [];
    const onlyFailed = request.failed && !request.changed;
    tests = onlyFailed ? selected.filter(({ name }) => history.of(name)?.failed) : selected;
    byTop.clear();
    for (const test of tests) append(byTop, topName(test.bench.top), test);
    return topsOf(tests);
  };
  const formats = request.formats.length > 0 ? request.formats : [request.waveOnFail ?? []].flat();
  const needs = { stopTime: request.stopTime, dumps: formats, args: request.args };
  const build = { tops, named: listedTops(project), changed: request.changedFiles, keepGoing: true, needs };
  const usageOf = (top: Top) => {
    const own = byTop.get(topName(top)) ?? [];
    return {
      isVunit: own.some(({ vunit }) => vunit),
      hasStopTime: own.every(({ stopTime }) => stopTime !== undefined),
    };
  };
  const { built, prober } = await buildWithProbes(project, build, usageOf, context);
  const hierarchies = new Map(built.plan.hierarchies.map((hierarchy) => [topName(hierarchy.top), hierarchy]));
  const hashes = new Inputs(settings, built, request, history.data);
  await hashes.findData(tests);

  const prepare = (test: Test): Prepared => {
    const hierarchy = hierarchies.get(topName(test.bench.top));
    const inputs = hashes.of(test, hierarchy);
    const stopped = (fault: Diagnostic, isBuilt = false) => ({
      test,
      fault,
      built: isBuilt,
      inputs: inputs + JSON.stringify(fault),
    });
    if (test.skip) return { test, inputs, skip: test.skip === true ? 'the config skips it' : test.skip };
    context.report(test.bench.lost ?? []);
    const lost = test.bench.lost?.find(isError) ?? (hierarchy && lostUnit(built, hierarchy));
    const program = hierarchy && built.programs.get(hierarchy);
    if (lost || !hierarchy || !program) return stopped(lost ?? buildFault(hierarchy, context.result.diagnostics));
    checkGenerics(project, built.snapshot, test);
    const open = unsetGenerics(test, hierarchy, request.args);
    if (open) return stopped(open, true);
    const missing = hashes.missingData(test);
    if (missing === undefined)
      return { test, inputs, runnable: { test, hierarchy, program, probes: prober.of(hierarchy.top) } };
    const hint = 'paths in `data` are relative to the project root';
    const place = configPlace(settings, ['data'], missing);
    return stopped({ severity: 'error', message: `its data file ${missing} does not exist`, hint, ...place }, true);
  };
  const passedOver = selected.length - tests.length;
  return { built, tests: tests.map(prepare), passedOver, leftOut, dataFiles: hashes.looked };
}
