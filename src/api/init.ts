import { lstatSync, mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { WrittenConfig } from '../config/schema.js';
import { findConfigFolder } from '../config/find.js';
import { simulators } from '../backends/registry.js';
import { loadOwnSettings } from '../config/load.js';
import type { ProjectOptions } from '../config/options.js';
import type { Settings } from '../config/settings.js';
import { oneOf } from '../config/values.js';
import { type Context, perform, type Result, type RunOptions } from '../base/context.js';
import { UsageError } from '../base/errors.js';
import { type Adoption, adopt, adoptFrom } from '../features/init/adopt.js';
import { configText } from '../features/init/config-text.js';
import { type TemplateName, templateNames, templates } from '../features/init/templates.js';
import { exclusively } from '../build/exclusive.js';
import { Project } from '../build/project.js';
import { shellText } from '../base/words.js';

export interface InitOptions extends ProjectOptions, RunOptions {
  /** By default `vhdl` in a folder with no sources, and none among sources. */
  template?: TemplateName | (string & {});
  /** Made if need be. By default, the working folder. */
  folder?: string;
  /** Another tool's project file, or VUnit's run.py, to write the config from. */
  from?: string;
  /** An entity, to write a testbench for it and nothing else. */
  testbench?: string;
}

export interface InitResult extends Result {
  /** Relative to the new project's root. */
  written?: string[];
}

const configName = 'hdl.config.json';

/** What the command line says of the project is worth keeping. */
function chosen(options: InitOptions, { std, backend }: Settings): WrittenConfig {
  return {
    ...(options.std && { std }),
    ...(backend && { backend }),
    ...(options.ghdl?.relaxed && { ghdl: { relaxed: true } }),
  };
}

/** The file itself, or a file or a link where one of its folders should be. */
function obstacle(root: string, file: string): string | undefined {
  const parts = file.split('/');
  return parts
    .map((_, index) => parts.slice(0, index + 1).join('/'))
    .find((name) => {
      const stats = lstatSync(path.join(root, name), { throwIfNoEntry: false });
      return stats && (name === file || !stats.isDirectory());
    });
}

function writeNew(root: string, files: Record<string, string | Buffer>, context: Context, hint: string): string[] {
  const taken = Object.keys(files).flatMap((file) => obstacle(root, file) ?? []);
  if (taken.length > 0) {
    throw new UsageError(`${taken.join(' and ')} would be overwritten, so nothing was written`, { hint });
  }
  for (const [file, content] of Object.entries(files)) {
    if (!context.dryRun) {
      mkdirSync(path.dirname(path.join(root, file)), { recursive: true });
      writeFileSync(path.join(root, file), content, { flag: 'wx' });
    }
    context.emit({ type: 'written', file });
  }
  return Object.keys(files);
}

async function writeTestbench(options: InitOptions, entity: string, context: Context): Promise<string[]> {
  const project = await Project.open(options, context);
  const { testbenchFor } = await import('../features/init/testbench.js');
  const { name, file, content } = await testbenchFor(project, entity, context);
  const { root } = project.settings;
  const written = writeNew(root, { [file]: content }, context, 'rename or remove it, and run this again');
  if (context.dryRun) return written;
  const { files } = await exclusively(project, context, () => project.read(context));
  const first = files.some((one) => one.path === file) ? '' : `add ${file} to the sources in the config, `;
  const hint = `${first}write its checks, and run \`hdlx sim ${name}\``;
  context.report([{ severity: 'note', message: `the testbench ${name} is ready`, hint }]);
  return written;
}

function summaryOf({ config, from, staysInferred }: Adoption): string {
  const libraries = Object.keys(config.libraries ?? {}).join(', ');
  if (staysInferred) return 'the libraries stay inferred, since several files define units of one name';
  return `${from ? `the libraries of ${from}` : 'the inferred libraries'}: ${libraries}`;
}

/** Starts a project from a template, or writes the config for the sources that are there. Overwrites nothing. */
export function init(options: InitOptions = {}): Promise<InitResult> {
  return perform(options, async (context) => {
    const { from, testbench } = options;
    if ([options.template, from, testbench].filter((one) => one !== undefined).length > 1) {
      throw new UsageError('--template, --from and --testbench exclude each other');
    }
    if (testbench !== undefined) {
      if (options.folder !== undefined) throw new UsageError('--testbench takes no folder', { hint: 'use -C FOLDER' });
      return { written: await writeTestbench(options, testbench, context) };
    }
    const template = options.template === undefined ? undefined : oneOf('template', templateNames)(options.template);
    if (options.config !== undefined) throw new UsageError(`\`hdlx init\` writes ${configName}, and takes no --config`);
    const here = await loadOwnSettings(options, simulators, false);
    const folder = path.resolve(here.root, options.folder ?? '.');
    const isNew = !lstatSync(folder, { throwIfNoEntry: false });
    const settings = isNew
      ? { ...here, root: folder }
      : await loadOwnSettings({ ...options, cwd: folder }, simulators, false);
    const { root } = settings;
    context.emit({ type: 'project', root });

    const hasConfig = findConfigFolder(root) === root;
    if (hasConfig && !template) {
      throw new UsageError('this folder already has a config, so nothing was written', {
        hint: 'run `hdlx list` to see the project, or `hdlx init FOLDER` to start another',
      });
    }
    const inferred = isNew || template || from !== undefined ? undefined : await adopt(settings, context);
    const adopted = from === undefined ? inferred : await adoptFrom(path.resolve(here.root, from), settings, context);
    context.report(adopted?.warnings ?? []);
    const { top, files } = adopted ? { top: undefined, files: {} } : templates[template ?? 'vhdl'];
    const given = chosen(options, settings);
    const config = { ...given, top, ...adopted?.config, ...(given.std && { std: given.std }) };
    const written = writeNew(
      root,
      { ...files, ...(!hasConfig && { [configName]: `${configText(config)}\n` }) },
      context,
      'start in a new folder: `hdlx init FOLDER`',
    );

    const enter = root === here.root ? '' : `${shellText(['cd', path.relative(here.root, root)])} && `;
    const message = adopted ? summaryOf(adopted) : `the project is ready, with the testbench ${top}`;
    const next = adopted
      ? config.tests
        ? 'hdlx test'
        : config.top
          ? 'hdlx sim'
          : 'hdlx build'
      : hasConfig
        ? `hdlx sim ${top}`
        : 'hdlx sim';
    if (!context.dryRun) context.report([{ severity: 'note', message, hint: `run \`${enter}${next}\`` }]);
    return { written };
  });
}
