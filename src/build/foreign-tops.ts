// Sets apart the tops that call C through VHPIDIRECT: each gets the C files that it needs, and a backend that links them.
import type { Backend, Hierarchy, Plan } from '../backends/common/backend.js';
import { simulatorOf } from '../backends/registry.js';
import type { Context } from '../base/context.js';
import { HdlxError } from '../base/errors.js';
import type { Settings } from '../config/settings.js';
import { topName } from '../model/graph/top.js';
import { namesNativeCode, NativeSources } from '../sources/native-code.js';
import type { Choice, FindBackend } from './auto/choose.js';
import type { Project } from './project.js';

type Way = Pick<Choice, 'settings' | 'backend'>;

const callsOf = ({ steps }: Hierarchy) =>
  steps.flatMap(({ file }) => file.scan.foreignCalls?.map((call) => ({ ...call, file: file.path })) ?? []);

const canCall = (backend: Backend, name: string) => backend.canCall?.(name) ?? true;

export class ForeignTops {
  readonly #sources: NativeSources | undefined;

  /** `args` go to the simulator as they are. */
  constructor(
    private readonly project: Project,
    args: readonly string[],
    private readonly findBackend: FindBackend,
    private readonly context: Context,
  ) {
    const { settings, sources } = project;
    if (!namesNativeCode(settings, args)) this.#sources = new NativeSources(settings, sources.looked.folders);
  }

  /** The first of the simulator's installed backends that can call the function. */
  async #wayToCall(name: string, settings: Settings): Promise<Way | undefined> {
    for (const other of simulatorOf(settings.backend).backends) {
      const own = { ...settings, backend: other };
      const backend = await this.findBackend(own).catch((error: unknown) => {
        if (!(error instanceof HdlxError)) throw error;
      });
      if (backend && canCall(backend, name)) return { settings: own, backend };
    }
    return undefined;
  }

  async #wayFor(hierarchy: Hierarchy, { settings, backend }: Way): Promise<Way> {
    const { context } = this;
    const calls = callsOf(hierarchy);
    const unlinked = calls.find(({ name }) => !canCall(backend, name));
    // What a backend that cannot link does call, it has built in.
    if (calls.length === 0 || (backend.canCall && !unlinked)) return { settings, backend };

    const isFree = this.project.settings.backend === undefined || settings.choosesBackend;
    const way = unlinked && isFree ? await this.#wayToCall(unlinked.name, settings) : undefined;
    if (unlinked && !way) return { settings, backend };
    if (unlinked && way) {
      const { name, file, line } = unlinked;
      const top = topName(hierarchy.top);
      const message = `${top} runs on ${way.backend.title}: it calls the C function ${name}, which ${backend.title} cannot link`;
      context.emit({ type: 'guess', kind: 'backend', subject: file, message, file, line, top });
    }
    const { foreign = settings.foreign, guesses = [], ties = [] } = this.#sources?.codeFor(hierarchy) ?? {};
    for (const guess of guesses) context.emit({ type: 'guess', ...guess });
    context.report(ties);
    const own = { ...(way?.settings ?? settings), foreign };
    return { settings: own, backend: await this.findBackend(own) };
  }

  /** Splits each choice into groups of tops that share a backend and their C code. A choice with no tops is for all. */
  async split(choices: readonly Choice[], { hierarchies }: Plan): Promise<Choice[]> {
    const groups = new Map<Backend, Choice>();
    for (const hierarchy of hierarchies) {
      const choice = choices.find(({ tops }) => tops.length === 0 || tops.includes(hierarchy.top));
      if (!choice) continue;
      const way = await this.#wayFor(hierarchy, choice);
      const onBuilt = way.backend === choice.backend ? choice.onBuilt : () => {};
      const group = groups.get(way.backend) ?? { ...way, tops: [], onBuilt };
      groups.set(way.backend, group);
      group.tops.push(hierarchy.top);
    }
    return [...groups.values()];
  }
}
