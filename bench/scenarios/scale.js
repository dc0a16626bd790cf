// How hdlx's own share of the work grows with the project. GHDL's time is left out.
import path from 'node:path';
import { hasGhdl } from '../baselines.js';
import { compare, ownUsage, run, settings } from '../measure.js';
import { generate } from '../project.js';

function netlist(bytes) {
  const cell = (id) =>
    `  u${id} : lut4 generic map (init => x"${(id % 65536).toString(16).padStart(4, '0')}") port map (i0 => n(${id}), i1 => n(${id + 1}), o => n(${id + 2}));\n`;
  const cells = Array.from({ length: Math.ceil(bytes / cell(400_000).length) }, (_, id) => cell(id));
  return `entity netlist is end;
architecture gates of netlist is
  component lut4 generic (init : bit_vector); port (i0, i1 : bit; o : out bit); end component;
  signal n : bit_vector(0 to ${cells.length + 2});
begin
${cells.join('')}end;
`;
}

export default async function* () {
  if (!hasGhdl('mcode')) return yield { work: 'scale', skipped: 'no ghdl-mcode' };
  const projects = [generate(3000), generate(30_000)];
  for (const work of ['clean build', 'nothing changed']) {
    const [small, large] = projects.map((project) => ownUsage(project, 'build', '--backend', 'mcode'));
    yield {
      work: `${work}, 30,000 files, own processor time (peak ${large.megabytes} MB)`,
      seconds: large.seconds,
      against: 'the same at 3,000',
      baseline: small.seconds,
      limit: 12,
      runs: 1,
    };
  }

  const project = generate(8);
  project.write('netlist.vhd', netlist(settings.smoke ? 1e4 : 50e6));
  const { megabytes } = ownUsage(project, 'list', 'tops');
  yield* await compare({
    work: `scanning a 50 MB netlist (peak ${megabytes} MB)`,
    runs: 3,
    hdlx: { before: project.forget, run: () => project.hdlx('list', 'tops') },
    baselines: [
      {
        name: '`ghdl -i`',
        run: () => run(['ghdl-mcode', '-i', path.join(project.root, 'netlist.vhd')], project.emptyFolder('ghdl')),
      },
    ],
  });
}
