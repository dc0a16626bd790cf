// The plugins that need no entry in a config. Each is a small descriptor whose `transpile` imports the real code.
import type { Plugin } from 'hdlx/plugin';
import { c } from './c/index.js';
import { clash } from './clash/index.js';
import { dsp } from './dsp/index.js';
import { haskell } from './haskell/index.js';
import { python } from './python/index.js';

export const builtInPlugins: Plugin[] = [c, python, haskell, clash(), dsp];
