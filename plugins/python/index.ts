// The Python frontend's descriptor. The rest loads only for a file that names one of the two packages.
import type { Plugin } from 'hdlx/plugin';

export const python: Plugin = {
  name: 'python',
  files: ['*.py', '!**/site-packages/**'],
  claims: async ({ text }) => /hdlx|PythonToVhdlConverter/.test(text) && (await import('./look.js')).isHardware(text),
  provides: async ({ text }) => (await import('./look.js')).entityNames(text),
  transpile: async (source, context) => (await import('./transpile.js')).transpile(source, context),
};
