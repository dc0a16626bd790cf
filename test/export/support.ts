// A project with every kind of file that GHDL, make or Tcl cannot take as it is.
import { constantPackage, show, testbench } from '../support/designs.js';

export const oddName = `my dir/$x #1 [a]'s {b} "c" é%.vhd`;

/** Reports 1 + 20 + 300 + 4000 + 50000 + 600000 + 7000000 + 80000000. */
export const awkward = {
  'hdl.config.mjs': `export default {
    libraries: { app: ['*.vhd', '*.num', 'a', 'b', 'my dir'], util: 'util/**' },
    sim: { generics: { note: "it's $HOME #1, (x)" } },
    plugins: [{ name: 'num', files: ['*.num'], transpile: ({ text }) => ({
      files: [{ name: 'gen.vhd', text: 'package gen is constant k : integer := ' + text + '; end; -- $x \\\\n \\\\\\n' }],
    }) }],
  };`,
  'a/same.vhd': constantPackage('p1', 1),
  'b/same.vhd': constantPackage('p2', 20),
  [oddName]: constantPackage('p3', 300),
  'bom.vhd': `\ufeff${constantPackage('p4', 4000)}`,
  'wide.vhd': Buffer.from(`\ufeff${constantPackage('p5', 50000)}-- é\n`, 'utf16le'),
  'gen.num': '600000',
  'split.vhd': `${constantPackage('first', 7000000)}library util;\n${constantPackage('last', 'util.same.k')}`,
  'util/same.vhd': `library app;\n${constantPackage('same', 'app.first.k')}`,
  'leaf.vhd': 'entity leaf is port (y : out integer); end;',
  'leaf_a.vhd': 'architecture a of leaf is begin y <= 0; end;',
  'leaf_b.vhd': 'architecture b of leaf is begin y <= 80000000; end;',
  'tb.vhd': testbench(
    `wait for 1 ns; report note; ${show(['p1', 'p2', 'p3', 'p4', 'p5', 'gen', 'last'].map((name) => `work.${name}.k + `).join('') + 's')}`,
    {
      generics: 'note : string := ""',
      declarations: 'signal s : integer := 0;',
      body: 'u : entity work.leaf port map (s);',
    },
  ),
};
