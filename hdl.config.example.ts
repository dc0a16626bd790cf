// Copy this to hdl.config.ts and keep what you need: every key is optional, and so is the file.
import { defineConfig } from 'hdlx';

export default defineConfig({
  std: '08',
  // Leave it out for whatever `ghdl` on PATH is.
  backend: 'llvm',

  // Leave them out, and hdlx takes every VHDL file and infers its library from how it is used.
  libraries: {
    util: ['lib/util/**'],
    app: { sources: ['rtl/**', 'tb/**'], exclude: ['rtl/old/**'], flags: ['-Wunused'] },
    unisim: { precompiled: 'vendor/unisim' },
  },
  exclude: ['**/*_netlist.vhd'],

  top: 'app.top_tb',
  sim: { stopTime: '1us', vcd: true, generics: { width: 8 }, assertLevel: 'error' },

  ghdl: { relaxed: true, warnings: { hide: false, binding: 'error' }, ieeeAsserts: 'disable-at-0' },
  flags: { analyze: [], elaborate: [], run: ['--stop-delta=10000'] },

  // The built-in plugins need no entry.
  plugins: [],
});
