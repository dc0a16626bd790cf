// Reading a large VCD for a few signals: its memory, and how the time grows with the file.
import { appendFileSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { cli, compare, ownUsage, run, settings } from '../measure.js';
import { generate } from '../project.js';

const buses = 40;
const signals = ['--signals', 'clk,bus1,bus2'];

/** In GHDL's form: a clock, and buses of which a few change on each rising edge. */
function writeDump(file, bytes) {
  const code = (bus) => String.fromCharCode(34 + bus);
  const declarations = Array.from({ length: buses }, (_, bus) => `$var reg 32 ${code(bus)} bus${bus}[31:0] $end\n`);
  const header = `$timescale\n  1 fs\n$end\n$scope module tb $end\n$var reg 1 ! clk $end\n${declarations.join('')}`;
  writeFileSync(file, `${header}$upscope $end\n$enddefinitions $end\n`);
  for (let cycle = 0; statSync(file).size < bytes;) {
    let text = '';
    for (; text.length < bytes / 100; cycle++) {
      const value = (Math.imul(cycle, 0x9e3779b1) >>> 0).toString(2).padStart(32, '0');
      const changes = [0, 7, 19].map((offset) => `b${value} ${code((cycle + offset) % buses)}\n`);
      text += `#${cycle * 1e7}\n0!\n#${cycle * 1e7 + 5e6}\n1!\n${changes.join('')}`;
    }
    appendFileSync(file, text);
  }
  return file;
}

export default async function* () {
  const project = generate(4);
  const folder = project.emptyFolder('dumps');
  const megabyte = settings.smoke ? 1e3 : 1e6;
  const [small, large] = [25, 100].map((size) => writeDump(path.join(folder, `${size}.vcd`), size * megabyte));
  const draw = (file) => ({
    run: () => run([process.execPath, cli, 'wave', file, ...signals], folder),
    after(drawing) {
      if (!/^tb\.bus2\[31:0\] .* = [0-9a-f]{8}$/m.test(drawing)) throw new Error(`hdlx drew:\n${drawing}`);
    },
  });
  yield* await compare({
    work: 'drawing 3 signals of a 100 MB VCD',
    runs: 3,
    hdlx: draw(large),
    baselines: [{ name: 'the same of 25 MB', limit: 4.4, ...draw(small) }],
  });

  const forms = { drawn: [], 'as a page': ['--html', path.join(folder, 'page.html')], 'as JSON': ['--json'] };
  for (const [form, args] of Object.entries(forms)) {
    const { megabytes } = ownUsage(project, 'wave', large, ...signals, ...args);
    const work = `peak memory for 3 signals of a 100 MB VCD, ${form}`;
    yield { work, bytes: megabytes * 2 ** 20, against: 'the most allowed', baseline: 200e6, limit: 1, runs: 1 };
  }
}
