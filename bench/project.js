// A generated project in three libraries, of files about 150 lines long by default: a package for every nine entities.
// Its hierarchy is a tree that reaches every file, and every entity in it also instantiates one leaf.
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { cli, run, settings } from './measure.js';

export const libraries = ['base', 'core', 'app'];
export const top = { library: 'app', unit: 'bench_tb' };

const ieee = 'library ieee;\nuse ieee.std_logic_1164.all;\nuse ieee.numeric_std.all;\n';
const repeat = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join('');

function packageText(id) {
  const signature = (index) => `  function mix${index}(a, b : unsigned(15 downto 0)) return unsigned`;
  const body = (index) => `${signature(index)} is
    variable r : unsigned(15 downto 0) := a;
  begin
    for i in 0 to ${(index % 3) + 1} loop
      if b(i) = '1' then
        r := rotate_left(r, ${index + 1}) xor b;
      else
        r := r + ${id + index};
      end if;
    end loop;
    return r;
  end function;

`;
  return `${ieee}
package pkg${id} is
${repeat(10, (index) => `${signature(index)};\n`)}end package;

package body pkg${id} is
${repeat(10, body)}end package body;
`;
}

function entityText(name, library, pkg, children, stages) {
  const from = (other) => (other === library ? 'work' : other);
  const stage = (index) => `  stage${index} : process (clk)
  begin
    if rising_edge(clk) then
      if reset = '1' then
        r(${index + 1}) <= (others => '0');
      elsif r(${index})(${index % 16}) = '1' then
        r(${index + 1}) <= mix${index % 10}(r(${index}), d);
      else
        r(${index + 1}) <= r(${index}) + c(${index % 4});
      end if;
    end if;
  end process;

`;
  const instance = (child, index) =>
    `  u${index} : entity ${from(child.library)}.${child.name} port map (clk, reset, r(${index}), c(${index}));\n`;
  const others = [...new Set(['base', ...children.map((child) => child.library)])].filter((other) => other !== library);
  return `${ieee}${others.map((other) => `library ${other};\n`).join('')}use ${from('base')}.pkg${pkg}.all;

entity ${name} is
  port (
    clk, reset : in std_logic := '0';
    d : in unsigned(15 downto 0) := (others => '0');
    q : out unsigned(15 downto 0)
  );
end entity;

architecture rtl of ${name} is
  type words is array (natural range <>) of unsigned(15 downto 0);
  signal r, c : words(0 to ${stages}) := (others => (others => '0'));
  constant revision : natural := 0;
begin
  r(0) <= d + revision;
  q <= r(${stages});
${children.map(instance).join('')}
${repeat(stages, stage)}end architecture;
`;
}

/** In analysis order. */
function sources(count, stages) {
  const packages = Math.ceil(count / 10);
  const entities = count - packages - 1;
  const leaf = { library: 'base', name: 'leaf' };
  const node = (id) => ({ library: id < entities / 4 ? 'app' : 'core', name: id === 0 ? top.unit : `block${id}` });
  const file = ({ library, name }, text, id = 0) => ({
    library,
    path: `${library}/group${Math.floor(id / 50)}/${name}.vhd`,
    text,
  });
  const files = Array.from({ length: packages }, (_, id) =>
    file({ library: 'base', name: `pkg${id}` }, packageText(id), id),
  );
  files.push(file(leaf, entityText(leaf.name, leaf.library, 0, [], stages)));
  for (let id = entities - 1; id >= 0; id--) {
    const children = [1, 2, 3].map((offset) => 3 * id + offset).filter((child) => child < entities);
    const { name, library } = node(id);
    files.push(file(node(id), entityText(name, library, id % packages, [leaf, ...children.map(node)], stages), id));
  }
  return files;
}

const scratch = mkdtempSync(path.join(tmpdir(), 'hdlx-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

/** A fresh project of `count` files. `config` adds a TypeScript config that lists the libraries. A stage is 13 lines. */
export function generate(count, { config = false, stages = 9 } = {}) {
  const home = mkdtempSync(path.join(scratch, 'p'));
  const root = path.join(home, 'project');
  const files = sources(settings.smoke ? 8 : count, stages);
  const write = (file, text) => {
    mkdirSync(path.dirname(path.join(root, file)), { recursive: true });
    writeFileSync(path.join(root, file), text);
  };
  for (const file of files) write(file.path, file.text);
  if (config) {
    const globs = libraries.map((name) => `${name}: ['${name}/**']`).join(', ');
    write(
      'hdl.config.ts',
      `import { defineConfig } from 'hdlx';\nexport default defineConfig({ libraries: { ${globs} } });\n`,
    );
  }
  const env = { HDLX_CACHE_DIR: path.join(home, 'cache'), HDLX_BUILD_DIR: '' };
  const leaf = files.find((file) => file.path.endsWith('/leaf.vhd')).path;
  let revision = 0;

  return {
    root,
    files,
    env,
    write,
    /** A folder beside the project, made empty. */
    emptyFolder(name) {
      const folder = path.join(home, name);
      rmSync(folder, { recursive: true, force: true });
      mkdirSync(folder);
      return folder;
    },
    /** Runs hdlx, and gives its `done` event. */
    hdlx: (...args) =>
      JSON.parse(
        run([process.execPath, cli, ...args, '--json'], root, env)
          .trimEnd()
          .split('\n')
          .at(-1),
      ),
    /** Leaves hdlx nothing of earlier builds. */
    forget() {
      for (const folder of [path.join(root, '.hdlx'), env.HDLX_CACHE_DIR])
        rmSync(folder, { recursive: true, force: true });
    },
    /** Gives the architecture of the leaf a text that it has never had. */
    editLeaf() {
      const text = readFileSync(path.join(root, leaf), 'utf8');
      write(leaf, text.replace(/(?<=revision : natural := )\d+/, String(++revision)));
    },
  };
}

/** An `after` for `compare`: a time means nothing if hdlx did other work than the row says. */
export function compiledExactly(count) {
  return ({ compiled }) => {
    if (compiled.length !== count) throw new Error(`hdlx compiled ${compiled.length} files, not ${count}`);
  };
}
