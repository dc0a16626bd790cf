// hdlx as a library. The command line is one client of these functions.
// Each loads its code when first called, so that a config which imports `defineConfig` stays quick.
import type * as addApi from './api/add.js';
import type * as buildApi from './api/build.js';
import type * as checkApi from './api/check.js';
import type * as cleanApi from './api/clean.js';
import type * as doctorApi from './features/tools/doctor.js';
import type * as exportApi from './api/export.js';
import type * as ghdlApi from './api/ghdl.js';
import type * as graphApi from './api/graph.js';
import type * as initApi from './api/init.js';
import type * as installApi from './api/install.js';
import type * as listApi from './api/list.js';
import type * as setupApi from './features/tools/setup.js';
import type * as simulateApi from './api/simulate.js';
import type * as testApi from './api/test.js';
import type * as transpileApi from './api/transpile.js';
import type * as watchApi from './api/watch.js';
import type * as whyApi from './api/why.js';

export { clash } from '../plugins/clash/index.js';
export { command } from '../plugins/command/index.js';
export { type Config, defineConfig } from './api/define-config.js';
export { DesignError, HdlxError, ToolError, UsageError } from './base/errors.js';

export type { AddOptions } from './api/add.js';
export type { BuildOptions } from './api/build.js';
export type { CheckOptions } from './api/check.js';
export type { CleanOptions } from './api/clean.js';
export type { ExportFormat, ExportOptions, ExportResult } from './api/export.js';
export type { GhdlOptions } from './api/ghdl.js';
export type { GraphFormat, GraphOptions, GraphResult } from './api/graph.js';
export type { InitOptions, InitResult } from './api/init.js';
export type { InstallOptions, InstallResult } from './api/install.js';
export type { Listing, ListOptions, ListResult } from './api/list.js';
export type { SimulateOptions, SimulateResult } from './api/simulate.js';
export type { TestListing, TestOptions, TestResult, TestRunResult } from './api/test.js';
export type { TranspileOptions, TranspileResult } from './api/transpile.js';
export type { Watcher, WatchOptions, WatchStatus } from './api/watch.js';
export type { WhyOptions, WhyResult } from './api/why.js';
export type * from './config/define.js';
export type { ProjectOptions } from './config/options.js';
export type { Result, RunOptions } from './base/context.js';
export type { Diagnostic } from './base/diagnostic.js';
export type { HdlxEvent, ListEntry, SimulationReport, Summary } from './base/events.js';
export type { Graph, GraphEdge, GraphLevel, GraphNode } from './features/inspect/graph.js';
export type { Plugin } from './model/plugin/interface.js';
export type { DoctorOptions, DoctorResult } from './features/tools/doctor.js';
export type { SetupOptions } from './features/tools/setup.js';

/** Transpiles and analyses what is out of date. With `tops`, only their hierarchies, and elaborates them. */
export const build: typeof buildApi.build = async (options) => (await import('./api/build.js')).build(options);

/** Builds a top's hierarchy and runs it. Its output comes as `output` events. */
export const simulate: typeof simulateApi.simulate = async (options) =>
  (await import('./api/simulate.js')).simulate(options);

/** Builds the testbenches once, and runs them side by side. Each result is also a `test` event. */
export const test: typeof testApi.test = async (options) => (await import('./api/test.js')).test(options);
/** Builds or simulates now, and again after each save that bears on the result. Each round ends with `done`. */
export const watch: typeof watchApi.watch = async (options) => (await import('./api/watch.js')).watch(options);

/** Runs the matching plugin on each file. Needs no simulator. */
export const transpile: typeof transpileApi.transpile = async (options) =>
  (await import('./api/transpile.js')).transpile(options);

/** Tells the project's units, libraries, tops or analysis order. Needs no simulator. */
export const list: typeof listApi.list = async (options) => (await import('./api/list.js')).list(options);

/** Finds all errors, going on past each bad file. Makes no code, and leaves the build as it is. */
export const check: typeof checkApi.check = async (options) => (await import('./api/check.js')).check(options);

/** Builds the project, then runs GHDL with its library flags. */
export const ghdl: typeof ghdlApi.ghdl = async (options) => (await import('./api/ghdl.js')).ghdl(options);

/** Draws the instance hierarchy, or the dependencies among units, files or libraries. Needs no simulator. */
export const graph: typeof graphApi.graph = async (options) => (await import('./api/graph.js')).graph(options);

/** Tells the chain by which each top pulls a unit or a file in. Needs no simulator. */
export const why: typeof whyApi.why = async (options) => (await import('./api/why.js')).why(options);

/** Describes the project for an editor, make, Vivado or Quartus. Needs no simulator. */
export const exportProject: typeof exportApi.exportProject = async (options) =>
  (await import('./api/export.js')).exportProject(options);

/** Starts a project from a template, or writes the config for the sources that are there. Overwrites nothing. */
export const init: typeof initApi.init = async (options) => (await import('./api/init.js')).init(options);

/** Adds a library from git or from a folder to the config, and installs it. */
export const add: typeof addApi.add = async (options) => (await import('./api/add.js')).add(options);

/** Fetches the libraries from elsewhere, and pins their commits in hdl.lock. */
export const install: typeof installApi.install = async (options) =>
  (await import('./api/install.js')).install(options);

/** Removes the build folder. */
export const clean: typeof cleanApi.clean = async (options) => (await import('./api/clean.js')).clean(options);

/** Checks the tools, the config and the folders. Each finding is also an event. */
export const doctor: typeof doctorApi.doctor = async (options) =>
  (await import('./features/tools/doctor.js')).doctor(options);

/** Installs tools with the system's package manager. */
export const setup: typeof setupApi.setup = async (options) =>
  (await import('./features/tools/setup.js')).setup(options);
