// FreeHDL is in no package manager.
import type { Tool } from '../../base/tools/catalog.js';

export const freehdlTool: Tool = {
  name: 'freehdl',
  title: 'FreeHDL',
  programs: ['gvhdl'],
  purpose: 'for --backend freehdl',
  caveat: "this backend is checked against FreeHDL's manual, not against the program",
  backend: 'freehdl',
  packages: {},
  home: 'http://freehdl.seul.org',
};
