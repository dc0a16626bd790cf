// What a config gets for `import ... from 'hdlx'`: the running hdlx, whatever is or is not in node_modules.

/** One line for each of `paths` in tsconfig.json. */
export const ownModules = new Map<string, () => Promise<object>>([
  ['hdlx', () => import('../index.js')],
  ['hdlx/plugin', () => import('../plugin/index.js')],
  ['hdlx/emit', () => import('../emit/index.js')],
  ['hdlx/dsp', () => import('../../plugins/dsp/library/index.js')],
]);
