// The packages that hold NVC.
import type { Tool } from '../../base/tools/catalog.js';

export const nvcTool: Tool = {
  name: 'nvc',
  title: 'NVC',
  programs: ['nvc'],
  purpose: 'for --backend nvc',
  backend: 'nvc',
  packages: { msys2: ['*-nvc'], brew: ['nvc'], winget: ['NickGasson.NVC'] },
  aur: 'nvc',
  home: 'https://github.com/nickg/nvc/releases',
};
