// `npm start`: sets up, then simulates an example to a VCD.
import { bootstrap, node } from './bootstrap.js';

bootstrap();
node('dist/cli.js', 'sim', '-C', 'fixtures/mixed', ...process.argv.slice(2));
