// The Python frontend's descriptor. The rest loads only for a file that names one of the two packages.
import type { Plugin, Source } from 'hdlx/plugin';

const isConverterOutput = ({ path }: Source) => /\.vhdl$/i.test(path);

export const python: Plugin = {
  name: 'python',
  files: ['*.py', '**/*__results/*.vhdl', '!**/site-packages/**'],
  claims: async (source) =>
    isConverterOutput(source)
      ? /^\s*library IEEE;\nuse IEEE.STD_LOGIC_1164.ALL;\n/.test(source.text)
      : /hdlx|PythonToVhdlConverter/.test(source.text) && (await import('./look.js')).isHardware(source.text),
  provides: async ({ text }) => (await import('./look.js')).entityNames(text),
  transpile: async (source, context) =>
    isConverterOutput(source)
      ? (await import('./results.js')).withoutStaleCopy(source, context)
      : (await import('./transpile.js')).transpile(source, context),
};
