// The `hdlx` program.
import { runCli } from './run.js';

void runCli(process.argv.slice(2)).then((exitCode) => (process.exitCode = exitCode));
