// What gcc makes of the subjects: for each call, the bits of every output.
import { execFileSync } from 'node:child_process';
import { declare, leaves } from './types.js';

// The traps prove that no subject relies on undefined behaviour.
const flags = `-std=gnu17 -w -fwrapv -fsanitize=shift-exponent,integer-divide-by-zero,bounds
  -fsanitize-undefined-trap-on-error`.split(/\s+/);

const runtime = `int printf(const char *, ...);
static void show(unsigned long value, int bits) { while (bits--) printf("%d", (int)(value >> bits & 1)); }
`;

function driver({ name, parameters, returns, calls }) {
  const objects = parameters.map((parameter, index) => ({ ...parameter, text: `argument${index}` }));
  const inputs = objects.flatMap(({ type, text }) => leaves(type, text));
  const args = objects.map(({ type, text, isPointer }) => (isPointer && !type.element ? `&${text}` : text));
  const outputs = [...objects.filter(({ isWritten }) => isWritten), ...(returns ? [{ type: returns, text: 'y' }] : [])];
  const show = ({ type, text }) =>
    leaves(type, text)
      .map((leaf) => `show(${leaf.text}, ${leaf.type.bits});`)
      .reverse()
      .join('');
  const rows = calls.map((call) => `{${call.flat().map((value) => `${value}ul`)}}`);
  return `static void drive_${name}(void) {
  static const unsigned long rows[][${inputs.length + 1}] = {${rows}};
  for (int row = 0; row < ${calls.length}; row++) {
    ${objects.map(({ type, text }) => `${declare(type, text)};`).join('')}
    ${inputs.map(({ text }, index) => `${text} = rows[row][${index}];`).join('')}
    ${returns ? `${declare(returns, 'y')} =` : ''} ${name}(${args});
    printf("${name}"); ${outputs.map((output) => `printf(" "); ${show(output)}`).join('')} printf("\\n");
  }
}`;
}

/** One program runs all the subjects, so the names at the top level of their files must differ. */
export function runWithGcc(p, subjects) {
  const paths = subjects.flatMap(({ files }) => Object.keys(files).filter((path) => path.endsWith('.c')));
  for (const { files } of subjects) for (const [path, text] of Object.entries(files)) p.write(path, text);
  const includes = [...new Set(paths)].map((path) => `#include "${path}"\n`).join('');
  const main = `int main(void) { ${subjects.map(({ name }) => `drive_${name}();`).join('')} }`;
  p.write('driver.c', [includes, runtime, ...subjects.map(driver), main].join('\n'));
  execFileSync('gcc', [...flags, 'driver.c', '-o', 'driver'], { cwd: p.root });
  return execFileSync(p.path('driver'), { encoding: 'utf8' });
}
