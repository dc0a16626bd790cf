// The instance hierarchy against the one that GHDL elaborates, on random designs with configurations.
import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { graph } from '../../src/api/graph.js';
import { needs, project, random } from '../support/index.js';

/** Entities e0 to e3, each with architectures a and b and a configuration; each instantiates only lower ones. */
function design(seed: number): string {
  const r = random(seed);
  const entity = (level: number) => `s${seed}_e${level}`;
  const bodies = new Map<string, { label: string; level: number; region: string }[]>();
  const binding = (level: number) =>
    r.pick([
      `entity work.${entity(level)}(a)`,
      `entity work.${entity(level)}`,
      `configuration work.${entity(level)}_c`,
    ]);

  function configure(level: number, architecture: string): string {
    const items = (bodies.get(`${level}${architecture}`) ?? []).map(({ label, level: inner, region }) => {
      const chosen = r.pick(['a', 'b']);
      const how = r.pick([
        () => '',
        () => `use ${binding(inner)};`,
        () => 'use open;',
        () => `use entity work.${entity(inner)}(${chosen}); ${configure(inner, chosen)}`,
      ])();
      const item = how && `for ${region && r.chance(0.5) ? 'all' : label} : ${entity(inner)} ${how} end for;\n`;
      return region && item ? `for ${region} ${item} end for;\n` : item;
    });
    return `for ${architecture}\n${items.join('')}end for;\n`;
  }

  let text = '';
  for (let level = 0; level < 4; level++) {
    text += `entity ${entity(level)} is end;\n`;
    for (const architecture of ['a', 'b']) {
      let declarations = Array.from(
        { length: level },
        (_, inner) => `component ${entity(inner)} end component;\n`,
      ).join('');
      let statements = '';
      const configurable = [];
      for (let index = level && r.int(1, 3); index > 0; index--) {
        const [label, inner, style] = [
          `u${index}`,
          r.int(0, level - 1),
          r.pick(['direct', 'specified', 'free', 'free']),
        ];
        const region = style !== 'specified' && r.chance(0.4) ? `g${index}` : '';
        const instance = `${label} : ${style === 'direct' ? binding(inner) : entity(inner)};\n`;
        if (style === 'specified') declarations += `for ${label} : ${entity(inner)} use ${binding(inner)};\n`;
        if (style === 'free') configurable.push({ label, level: inner, region });
        statements += region ? `${region} : block begin ${instance} end block;\n` : instance;
      }
      bodies.set(`${level}${architecture}`, configurable);
      text += `architecture ${architecture} of ${entity(level)} is\n${declarations}begin\n${statements}end;\n`;
    }
    text += `configuration ${entity(level)}_c of ${entity(level)} is\n${configure(level, r.pick(['a', 'b']))}end;\n`;
  }
  return text;
}

/** Each architecture announces its own path, with the architectures on the way. */
const announcing = (text: string) =>
  text
    .replace(/architecture (\w) of (\w+) is\n/g, "$&constant here : bit := '0';\n")
    .replace(/\nbegin\n/g, "$&assert false report here'instance_name severity note;\n");

needs('ghdl-mcode')('graph', () => {
  test('binds each instance as GHDL does', async () => {
    const seeds = Array.from({ length: Number(process.env.HDLX_SEEDS ?? 40) }, (_, seed) => seed);
    const instances = seeds.map(
      (seed) => `t${seed} : configuration work.s${seed}_e3_c;\nd${seed} : entity work.s${seed}_e3;\n`,
    );
    const top = `entity top is end;\narchitecture a of top is\nbegin\n${instances.join('')}end;\n`;
    const p = project({ 'all.vhd': announcing(seeds.map(design).join('') + top) });
    const ghdl = (action: string, subject: string) =>
      execFileSync('ghdl-mcode', [action, '--std=08', subject], {
        cwd: p.root,
        encoding: 'utf8',
        stdio: 'pipe',
        maxBuffer: 1e9,
      });
    ghdl('-a', 'all.vhd');
    const printed = ghdl('-r', 'top');
    const elaborated = [...printed.matchAll(/note\): :top\(a\)(.*):here/g)].map(([, path]) => path);

    const { nodes, edges, roots } = (await graph({ cwd: p.root, top: 'top', cache: false })).graph;
    const paths = (id: number, path: string): string[] => [
      path,
      ...edges
        .filter(({ from, to }) => from === id && nodes[to].architecture)
        .flatMap(({ to, label }) => paths(to, `${path}:${label.replaceAll('.', ':')}@${nodes[to].name.slice(5)}`)),
    ];
    expect(elaborated.length).toBeGreaterThan(seeds.length * 6);
    expect(paths(roots[0], '').sort()).toEqual(elaborated.sort());
  });
});
