// GHDL's code generators, and the packages that hold them.
import type { Tool } from '../../base/tools/catalog.js';

export const codeGenerators = ['mcode', 'llvm', 'llvm-jit', 'gcc'] as const;

const ghdlHome = 'https://github.com/ghdl/ghdl/releases';

const withoutGhdl = {
  brew: 'Homebrew has disabled its ghdl cask: run `hdlx setup nvc` and pass --backend nvc, or download GHDL',
};

function ghdlWith(backend: string, aur: string, packages: Tool['packages']): Tool {
  const name = `ghdl-${backend}`;
  return {
    name,
    title: `GHDL with the ${backend} backend`,
    programs: ['ghdl', name],
    purpose: `for --backend ${backend}`,
    backend,
    packages,
    aur,
    otherwise: withoutGhdl,
    home: ghdlHome,
  };
}

export const ghdlTools: Tool[] = [
  {
    name: 'ghdl',
    title: 'GHDL',
    purpose: 'to simulate',
    programs: ['ghdl', 'ghdl-mcode', 'ghdl-llvm', 'ghdl-gcc'],
    packages: { apt: ['ghdl'], dnf: ['ghdl'], msys2: ['*-ghdl-mcode'], winget: ['ghdl.ghdl.ucrt64.mcode'] },
    aur: 'ghdl',
    otherwise: withoutGhdl,
    home: ghdlHome,
  },
  ghdlWith('mcode', 'ghdl-mcode-git', {
    apt: ['ghdl', 'ghdl-mcode'],
    dnf: ['ghdl-mcode'],
    msys2: ['*-ghdl-mcode'],
    winget: ['ghdl.ghdl.ucrt64.mcode'],
  }),
  // These two link each simulation with the C compiler, against zlib.
  ghdlWith('llvm', 'ghdl-llvm-git', {
    apt: ['ghdl', 'ghdl-llvm', 'gcc', 'zlib1g-dev'],
    dnf: ['ghdl-llvm', 'gcc', 'zlib-devel'],
    msys2: ['*-ghdl-llvm', '*-gcc', '*-zlib'],
  }),
  ghdlWith('gcc', 'ghdl-gcc', { apt: ['ghdl', 'ghdl-gcc', 'gcc', 'zlib1g-dev'], dnf: ['ghdl', 'gcc', 'zlib-devel'] }),
];
