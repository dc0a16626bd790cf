// A scratch project whose sources are loaded in this process.
import { Sources } from '../../src/sources/sources.js';
import { project } from '../support/index.js';

export const entity = (name: string) => `entity ${name} is end;\narchitecture a of ${name} is begin end;\n`;

export const library = (name: string, sources: string[], exclude: string[] = []) => ({
  name,
  sources,
  exclude,
  flags: [],
});

/** Long enough for the time stamps of fresh files to be trusted. */
export const settle = () => new Promise((resolve) => setTimeout(resolve, 60));

export function setup(files = {}, overrides = {}) {
  const scratch = project(files);
  const settings = {
    root: scratch.root,
    buildDir: scratch.path('.hdlx'),
    cacheDir: scratch.cacheDir,
    configFiles: [],
    std: '08',
    jobs: 2,
    libraries: undefined,
    precompiled: [],
    imported: [],
    exclude: [],
    plugins: [],
    ...overrides,
  };
  const events = [];
  const emit = (event) => void events.push(event);
  /** As a new process would. */
  async function load(options = {}) {
    const sources = new Sources(settings);
    const loaded = await sources.load({ emit, ...options });
    sources.save();
    return loaded;
  }
  const paths = async (options = {}) => (await load(options)).files.map((file) => file.path);
  return { ...scratch, settings, events, emit, load, paths };
}
