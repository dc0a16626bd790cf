import { testCases } from './support/cases.js';
import { backends, needs } from './support/index.js';

for (const backend of backends) {
  needs(`ghdl-${backend}`)(`sample projects on ${backend}`, () => {
    testCases('order', '--backend', backend);
    testCases('errors', '--backend', backend);
  });
}
