// Works out the command that starts a top with a run's generics. Those that GHDL cannot set go into a copy of the top.
import path from 'node:path';
import { isError } from '../../base/diagnostic.js';
import { DesignError, UsageError } from '../../base/errors.js';
import { stamp, writeIfChanged } from '../../base/files.js';
import { hash } from '../../base/hash.js';
import { type SavedRunRequest, StartOver } from '../common/backend.js';
import type { TopEntity } from '../common/generic-types.js';
import { type GenericValue, readGenerics, refusalOf, withDefaults } from '../common/generics.js';
import { hasOtherElaborator, needsCompiledElaboration, withExternalNameHint } from './elaborators.js';
import { switchValue } from './generics.js';
import { interpretsElaboration } from './probe.js';
import type { Copy, GhdlProgram } from './program.js';
import type { Launch } from './run.js';
import { simulationStack } from './stack.js';
import { wording } from './wording.js';

/** What runs: an executable, or else the libraries in a folder. */
interface Runnable {
  executable: string | undefined;
  folder: string;
}

export class Launcher {
  readonly #variants = new Map<string, Promise<Runnable>>();
  /** In the interpreted elaboration. */
  #defaultHasFailed = false;

  constructor(private readonly program: GhdlProgram) {}

  /** `generics` are those that are left for `-g`. */
  async launch(request: SavedRunRequest): Promise<{ launch: Launch; generics: Record<string, string> }> {
    const { driver, hierarchy, executable, folder, libraries } = this.program;
    const isUnlinked = executable !== undefined && !driver.context.dryRun && !stamp(executable);
    const isPlain = Object.keys(request.generics).length === 0 && !isUnlinked;
    const top = isPlain ? undefined : readGenerics(driver.settings.root, hierarchy, request.generics);
    const values = top?.values ?? [];
    // What is no constant, such as a generic type, is left for GHDL to refuse.
    const isUnread = ([name]: string[]) => !values.some((value) => value.name === name?.toLowerCase());
    const generics = Object.fromEntries(Object.entries(request.generics).filter(isUnread));
    const copied: GenericValue[] = [];
    for (const value of values) {
      // A compiled elaboration applies -g only after it has worked out the generics that follow from this one.
      const text = value.isUsedByOthers && !interpretsElaboration(driver.ghdl) ? undefined : switchValue(value);
      if (text !== undefined) generics[value.name] = text;
      else copied.push(value);
    }
    const runnable =
      top && (copied.length > 0 || isUnlinked)
        ? await this.#variant(top.entity, copied)
        : { executable, folder: libraries.folderFor(folder) };
    const launchWith = (flags: string[]) => this.#launchOf(runnable, flags, copied);
    const isCompiled =
      this.#defaultHasFailed || (await needsCompiledElaboration(launchWith([]), { ...request, generics }));
    return { launch: launchWith(isCompiled ? ['--elab-jit'] : []), generics };
  }

  #launchOf({ executable, folder }: Runnable, elaborationFlags: string[], copied: GenericValue[]): Launch {
    const { program } = this;
    const { driver, hierarchy } = program;
    const stack = simulationStack(executable !== undefined);
    const start = executable
      ? [executable]
      : [driver.ghdl.program, '-r', ...program.arguments(folder, elaborationFlags)];
    const argv = [...stack.prefix, ...start, ...stack.runFlags, ...(driver.foreign?.runFlags ?? [])];
    const env = { ...(!executable && driver.ghdl.env), ...driver.foreign?.env };
    const commandWith = (flags: string[]) => ({ argv: [...argv, ...flags], cwd: driver.settings.root, env });
    const { steps } = hierarchy;
    const explain: Launch['explain'] = (told) => {
      const isTooStrict =
        told.fault === 'refused' && told.diagnostics.some(({ message }) => wording.tooStrict.test(message));
      if ((told.isEarly || isTooStrict) && elaborationFlags.length === 0 && hasOtherElaborator(driver, steps)) {
        this.#defaultHasFailed = true;
        return { ...told, isWorthRepeating: true };
      }
      const refusal = told.fault === 'refused' ? refusalOf(copied, told.diagnostics) : undefined;
      if (refusal) return { ...told, diagnostics: [refusal.diagnostic], isMisuse: true };
      return { ...told, diagnostics: told.diagnostics.map((each) => withExternalNameHint(driver, steps, each)) };
    };
    return { driver, steps, executable, commandWith, explain };
  }

  #variant(entity: TopEntity, values: GenericValue[]): Promise<Runnable> {
    const { products } = this.program;
    const key = hash(JSON.stringify([products.map(stamp), values.map(({ name, vhdl }) => [name, vhdl])])).slice(0, 16);
    const made =
      this.#variants.get(key) ??
      this.#make(key, entity, values).catch((error: unknown) => {
        if (!(error instanceof StartOver)) throw error;
        throw new DesignError('a source was saved while the simulation was starting', {
          hint: 'run the command again',
        });
      });
    this.#variants.set(key, made);
    return made;
  }

  async #make(key: string, entity: TopEntity, values: GenericValue[]): Promise<Runnable> {
    const { program } = this;
    const { staging, context } = program.driver;
    const { step } = entity;
    const home = path.join(program.variants, key);
    // On LLVM and GCC the base name is also the object's, which no other in the link may have.
    const source = path.join(home, path.basename(program.executable ? staging.uniqueName(step) : staging.nameOf(step)));
    const executable = program.executable && path.join(home, path.basename(program.executable));
    staging.addCopy(staging.toolPath(source), step);
    if (executable && stamp(executable)) return { executable, folder: home };

    const before = context.dryRun ? entity.text : staging.contentOf(step).toString('latin1');
    const copy: Copy = { step, name: staging.toolPath(source), before, after: withDefaults(before, entity, values) };
    if (!context.dryRun) writeIfChanged(source, Buffer.from(copy.after, 'latin1'));
    const folder = executable ? program.driver.scratch(`${path.basename(program.folder)}-${key}`) : home;
    const diagnostics = await program.libraries.layOutWith(folder, copy);
    if (executable && !diagnostics.some(isError))
      diagnostics.push(...(await program.linkTo(executable, folder, folder)));
    const error = diagnostics.find(isError);
    if (error) throw refusalOf(values, diagnostics) ?? new UsageError(error.message, error);
    return { executable, folder };
  }
}
