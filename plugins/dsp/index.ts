// The `dsp` plugin: storage and datapaths from a schedule, described in a JSON file.
import type { Plugin } from 'hdlx/plugin';
import { unitsOf } from './units.js';

export const dsp: Plugin = {
  name: 'dsp',
  files: ['*.storage.json', '*.dataflow.json'],
  provides: unitsOf,
  transpile: async (source, context) => (await import('./transpile.js')).transpile(source, context),
};
