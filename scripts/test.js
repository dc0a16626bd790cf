// `npm test`: sets up, then runs vitest with the arguments given.
import { bootstrap, node } from './bootstrap.js';

bootstrap();
node('node_modules/vitest/vitest.mjs', 'run', ...process.argv.slice(2));
