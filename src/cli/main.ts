#!/usr/bin/env node
// The `hdlx` program.
import { runCli } from './run.js';

process.exitCode = await runCli(process.argv.slice(2));
