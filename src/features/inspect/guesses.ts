// The guesses that a build makes, found without a simulator: to explain them, and to write them down as config.
import type { Plan } from '../../backends/common/backend.js';
import type { Guess } from '../../base/events.js';
import type { Project, Snapshot } from '../../build/project.js';
import { Refusals, standardGuess } from '../../build/refusals.js';
import type { DesignFile } from '../../model/graph/plan.js';
import type { ForeignConfig } from '../../config/define.js';
import type { ForeignSettings, Settings } from '../../config/settings.js';
import { namesNativeCode, type NativeCode, NativeSources } from '../../sources/native-code.js';

/** What earlier builds have learnt of the plan's steps. */
function refusedSteps({ buildDir, stdIsGiven }: Settings, { steps }: Plan) {
  const refusals = new Refusals(buildDir);
  return (stdIsGiven ? [] : steps).flatMap((step) => {
    const { relaxed, older } = refusals.of(step) ?? {};
    const proven = older?.isProven ? older : undefined;
    return (relaxed ?? proven) ? { step, relaxed, older: proven } : [];
  });
}

/** For each top that calls C. */
function nativeCodeOf({ settings, sources }: Project, { steps, hierarchies }: Plan): NativeCode[] {
  if (namesNativeCode(settings) || !steps.some(({ file }) => file.scan.foreignCalls)) return [];
  const native = new NativeSources(settings, sources.looked.folders);
  return hierarchies.map((hierarchy) => native.codeFor(hierarchy)).filter(({ foreign }) => foreign);
}

/** Undefined when the tops differ in their C code, since a config has one list for all. */
function commonForeignCode(project: Project, plan: Plan): ForeignSettings | undefined {
  const [first, ...others] = nativeCodeOf(project, plan).map(({ foreign }) => foreign);
  return others.every((other) => other?.library === first?.library) ? first : undefined;
}

export function guessesOf(project: Project, plan: Plan): Guess[] {
  const refused = refusedSteps(project.settings, plan);
  const standards = refused.flatMap(({ step, ...refusal }) => standardGuess(step, refusal) ?? []);
  return [...plan.guesses, ...standards, ...nativeCodeOf(project, plan).flatMap(({ guesses }) => guesses)];
}

/** The settings under which another tool can build the plan, as far as builds have shown. */
export function withGuessedRules(project: Project, plan: Plan): Settings {
  const settings = { ...project.settings, foreign: project.settings.foreign ?? commonForeignCode(project, plan) };
  const refused = refusedSteps(settings, plan);
  if (refused.some(({ older }) => older)) return { ...settings, std: '93c' };
  const isRelaxed = refused.length > 0 || plan.steps.some(({ relaxed }) => relaxed);
  return isRelaxed ? { ...settings, ghdl: { ...settings.ghdl, relaxed: true } } : settings;
}

export interface GuessedConfig {
  /** Only when every top is known to need it. */
  std?: '93c';
  ghdl?: { relaxed: true };
  foreign?: ForeignConfig;
  /** The files that lose to a namesake for every top. */
  exclude: string[];
  /** False when namesakes remain, which `libraries` would turn into errors. */
  canListLibraries: boolean;
}

/** The standard and the relaxed rules are known only once a build has met the need for them. */
export function guessesAsConfig(project: Project, { design }: Snapshot): GuessedConfig {
  const { settings } = project;
  const plan = design.plan();
  const tops = design.plan(design.tops());
  const built = new Set([...plan.steps, ...tops.steps].map(({ file }) => file));
  const spare = new Set<DesignFile>(design.ownUnits.map(({ file }) => file).filter((file) => !built.has(file)));
  // A whole build analyses every package, also one that each top passes over for a namesake.
  const used = new Set<DesignFile>(tops.steps.map(({ file }) => file));
  const usedNames = new Set(tops.steps.flatMap(({ library, units }) => units.map(({ name }) => `${library}.${name}`)));
  for (const { file, library } of design.ownUnits) {
    if (!used.has(file) && file.scan.units.every(({ name }) => usedNames.has(`${library}.${name}`))) spare.add(file);
  }
  const refused = refusedSteps(settings, tops);
  const older = new Set(refused.filter((each) => each.older).map(({ step }) => step.id));
  const isAllOlder = older.size > 0 && tops.hierarchies.every(({ steps }) => steps.some(({ id }) => older.has(id)));
  const isRelaxed = refused.some(({ relaxed }) => relaxed) || tops.guesses.some(({ kind }) => kind === 'standard');
  const { vhpidirect, compileFlags, linkFlags } = commonForeignCode(project, tops) ?? {};
  const lists = Object.entries({ vhpidirect, compileFlags, linkFlags }).filter(([, list]) => list?.length);
  const { catalog } = design.resolver;
  const staying = catalog.own.filter(({ file }) => !spare.has(file));
  return {
    ...(isAllOlder ? { std: '93c' } : isRelaxed && { ghdl: { relaxed: true } }),
    ...(vhpidirect && { foreign: Object.fromEntries(lists) }),
    exclude: [...spare].map((file) => file.origin?.source ?? file.path),
    canListLibraries: staying.every(
      (unit) => catalog.namesakes(unit).filter(({ file }) => !spare.has(file)).length < 2,
    ),
  };
}
