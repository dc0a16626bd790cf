// Builds of a generated project without hdlx.
import path from 'node:path';
import { run, succeeds } from './measure.js';
import { libraries, top } from './project.js';

export const hasGhdl = (backend) => succeeds([`ghdl-${backend}`, '--version']);

/** GHDL by hand, in a folder of its own. */
export function plainGhdl(project, backend) {
  const reset = () => project.emptyFolder('ghdl');
  const folder = reset();
  const ghdl = (command, library, args) =>
    run([`ghdl-${backend}`, command, '--std=08', `--work=${library}`, ...args], folder);
  const eachLibrary = (command) => {
    for (const library of libraries) {
      const files = project.files.filter((file) => file.library === library);
      ghdl(
        command,
        library,
        files.map((file) => path.join(project.root, file.path)),
      );
    }
  };
  return {
    reset,
    /** One call for each library, which is the least that GHDL allows. */
    analyse: () => eachLibrary('-a'),
    import: () => eachLibrary('-i'),
    elaborate: () => ghdl('-e', top.library, [top.unit]),
    make: () => ghdl('-m', top.library, [top.unit]),
  };
}

/** A clean `ghdl -i`, then `-m`. */
export function importAndMake(project, backend) {
  const ghdl = plainGhdl(project, backend);
  const build = () => {
    ghdl.import();
    ghdl.make();
  };
  return { name: '`ghdl -i` and `-m`', before: ghdl.reset, run: build };
}

const vunitScript = `from vunit import VUnit
project = VUnit.from_argv()
for name in ${JSON.stringify(libraries)}:
    project.add_library(name).add_source_files(name + "/*/*.vhd")
project.main()
`;

/** Undefined where Python cannot import VUnit. */
export function vunit(project, backend) {
  if (!succeeds(['python3', '-B', '-c', 'import vunit'])) return undefined;
  const reset = () => project.emptyFolder('vunit');
  const folder = reset();
  // Python's compiled files go beside the project, not into VUnit's folder.
  const env = { VUNIT_SIMULATOR: 'ghdl', GHDL_BACKEND: backend, PYTHONPYCACHEPREFIX: project.emptyFolder('python') };
  run(['python3', '-c', 'import vunit'], project.root, env);
  return {
    reset,
    compile: () => run(['python3', '-c', vunitScript, '--compile', '--output-path', folder], project.root, env),
  };
}
