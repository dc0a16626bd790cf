// Stands in for a simulator that gvhdl has linked: reads its commands strictly, and has GHDL do the run.
import { spawnSync } from 'node:child_process';
import { appendFileSync } from 'node:fs';
import { fail } from './maps.js';

const [top, option, script] = process.argv.slice(2);
if (option !== '-cmd') fail('would wait for commands on standard input');
appendFileSync(process.env.GVHDL_LOG, `${JSON.stringify({ script })}\n`);
const units = ['fs', 'ps', 'ns', 'us', 'ms'];
let [time, file, dumping] = [0n, 'wave.dmp', false];
for (const command of script.split(';').filter((text) => text.trim())) {
  const [, count, unit] = /^\s*r(?:un)? (\d+) (\w+)$/.exec(command) ?? [];
  const name = /^dc -f (\S+)( -t 1 ps)?( -q)?$/.exec(command)?.[1];
  if (count && Number(count) < 2 ** 31 && units.includes(unit))
    time += BigInt(count) * 1000n ** BigInt(units.indexOf(unit));
  else if (name && name.length < 80 && !dumping) file = name;
  else if (/^(d|dv \S+)$/.test(command)) dumping = true;
  else if (command !== 'q') fail(`bad command: ${command}`);
}
const flags = ['--assert-level=error', `--stop-time=${time / 1000n}ps`, ...(dumping ? [`--vcd=${file}`] : [])];
const { stdout, status } = spawnSync('ghdl-mcode', ['-r', ...JSON.parse(top), ...flags], { encoding: 'utf8' });
for (const [, amount, unit, level, text] of stdout.matchAll(/@(\d+)(\w+):\(\w+ (\w+)\): (.*)/g)) {
  console.log(`${amount} ${unit} + 0d: ${level.toUpperCase()}: ${text}`);
}
process.exit(status);
