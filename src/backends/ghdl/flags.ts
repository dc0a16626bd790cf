// GHDL's flags for analysis and elaboration, from the settings.
import type { Settings } from '../../config/settings.js';
import type { Plan, Step } from '../common/backend.js';
import { pslCommentsOf } from '../common/psl-comments.js';
import { usesGcov } from './coverage.js';
import { ignoresLineTables } from './line-tables.js';
import type { Ghdl } from './probe.js';

/** GHDL reads a unit's source again whenever another unit uses it, so the user needs these flags as well. */
function shapesTheLanguage(flag: string): boolean {
  return /^(-f|-P|-C$|--(ieee|mb-comments|PREFIX|(no-)?vital-checks|ams))/.test(flag);
}

/** The ending of the index files that this standard uses. */
export function indexVersion({ std }: Settings): string {
  return ['87', '08', '19'].includes(std) ? std : '93';
}

/** Then GHDL leaves a component unbound although its entity is in the same library, and simulates without it. */
function bindsOnlyWhatIsVisible({ std, ghdl }: Settings): boolean {
  return ['87', '93', '00'].includes(std) && !ghdl.relaxed;
}

/** LLVM optimises unless told not to, and GCC only when told to. The in-memory backends have no choice. */
export function optimizationFlags({ optimize }: Settings, { backend }: Ghdl): string[] {
  if (backend === 'llvm' && optimize === 'none') return ['-O0'];
  return backend === 'gcc' && optimize === 'full' ? ['-O2'] : [];
}

export class Flags {
  readonly #base: string[];
  readonly #binding: string[];
  readonly #warnings: string[];
  readonly #optimization: string[];
  /** They only let more code through, or make GHDL read what another step needs, so they are in no recipe. */
  readonly #automatic: string[];
  readonly #drafts = new Set<Step>();
  readonly #ofLibrary: Map<string, string[]>;
  readonly #inherited = new Map<Step, string[]>();

  constructor(
    private readonly settings: Settings,
    private readonly ghdl: Ghdl,
    plan: Plan,
  ) {
    const options = settings.ghdl;
    this.#base = [
      // First, because it resets -frelaxed.
      `--std=${settings.std}`,
      '--mb-comments',
      ...(options.relaxed ? ['-frelaxed'] : []),
      ...(options.explicit ? ['-fexplicit'] : []),
      ...(options.synopsys ? ['-fsynopsys'] : []),
      ...(options.psl ? ['-fpsl'] : []),
      ...settings.precompiled.map(({ folder }) => `-P${folder}`),
    ];
    const isQuickest = settings.optimize === 'none' && ignoresLineTables(ghdl);
    this.#optimization = [...(isQuickest ? ['-g0'] : []), ...optimizationFlags(settings, ghdl)];
    this.#binding = (options.synBinding ?? bindsOnlyWhatIsVisible(settings)) ? ['--syn-binding'] : [];
    this.#warnings = Object.entries(options.warnings ?? {}).flatMap(([name, level]) =>
      level === 'error' ? [`-W${name}`, `-Werror=${name}`] : [level ? `-W${name}` : `-Wno-${name}`],
    );
    const needsSynopsys = plan.usesSynopsys && options.synopsys !== false;
    const synopsys = needsSynopsys ? ['-fsynopsys', ...(options.explicit === false ? [] : ['-fexplicit'])] : [];
    this.#automatic = [...synopsys, ...this.#psl(plan.steps)];
    const libraries = [...(settings.libraries ?? []), ...settings.imported];
    this.#ofLibrary = new Map(libraries.map(({ name, flags }) => [name, flags]));
    if (libraries.some(({ flags }) => flags.some(shapesTheLanguage))) {
      for (const step of plan.steps) this.#inherited.set(step, this.#languageOf(step.after));
    }
  }

  #psl(steps: readonly Step[]): string[] {
    const { settings } = this;
    return !settings.ghdl.psl && steps.some((step) => pslCommentsOf(settings, step).hasDirectives) ? ['-fpsl'] : [];
  }

  /** Leaves out the optimisation of this step, if it has any. */
  draft(step: Step): void {
    const level = this.recipe(step).findLast((flag) => flag.startsWith('-O'));
    if (level ? level !== '-O0' : this.ghdl.backend === 'llvm') this.#drafts.add(step);
  }

  #languageOf(steps: readonly Step[]): string[] {
    const flags = steps.flatMap((step) => [
      ...(this.#inherited.get(step) ?? []),
      ...(this.#ofLibrary.get(step.library) ?? []).filter(shapesTheLanguage),
    ]);
    return [...new Set(flags)];
  }

  /** The flags that can change a step's result. */
  recipe(step: Step): string[] {
    const own = this.#ofLibrary.get(step.library) ?? [];
    const inherited = (this.#inherited.get(step) ?? []).filter((flag) => !own.includes(flag));
    // A configuration binds its components when it is analysed.
    const binding = step.units.some(({ kind }) => kind === 'configuration') ? this.#binding : [];
    const relaxed = step.relaxed ? ['-frelaxed'] : [];
    return [
      ...this.#base,
      ...relaxed,
      ...this.#psl([step]),
      ...this.#optimization,
      ...binding,
      ...this.#warnings,
      ...this.settings.flags.analyze,
      ...inherited,
      ...own,
      ...(this.#drafts.has(step) ? ['-O0'] : []),
    ];
  }

  analysis(step: Step): string[] {
    return [...this.recipe(step), ...this.incidental, `--work=${step.library}`];
  }

  elaboration(steps: readonly Step[]): string[] {
    const { ghdl: options, flags } = this.settings;
    const resolution = this.ghdl.inMemory ? options.timeResolution : undefined;
    return [
      ...this.#base,
      ...(steps.some((step) => step.relaxed) ? ['-frelaxed'] : []),
      ...this.#warnings,
      ...flags.analyze.filter(shapesTheLanguage),
      ...this.#languageOf(steps),
      ...this.#binding,
      ...(resolution ? [`--time-resolution=${resolution}`] : []),
      ...(usesGcov(this.settings, this.ghdl) ? ['-Wl,--coverage'] : []),
      ...flags.elaborate,
    ];
  }

  /** For the command line only: they come and go with files outside the hierarchy, and must not cause a link. */
  get incidental(): string[] {
    return [...this.#automatic, '-fno-caret-diagnostics'];
  }
}
