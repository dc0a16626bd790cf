// The programs that hdlx can use, and the packages that hold them.

export type ManagerName = 'apt' | 'dnf' | 'msys2' | 'pacman' | 'brew' | 'winget';

export interface Tool {
  /** As in `hdlx setup NAME`. */
  name: string;
  title: string;
  /** Any one of them on PATH will do. */
  programs: string[];
  /** What it adds, for a project that can do without it. */
  purpose: string;
  /** What `hdlx doctor` says of it, installed or not. */
  caveat?: string;
  /** The `--backend` that needs this tool, which is then another name for it. */
  backend?: string;
  /** For MSYS2, `*-` stands for the prefix of the shell's environment, such as `mingw-w64-ucrt-x86_64-`. */
  packages: Partial<Record<ManagerName, string[]>>;
  /** Its package in the AUR, for a tool that Arch's own repositories lack. */
  aur?: string;
  /** Why a manager does not have it, and what to do there. */
  otherwise?: Partial<Record<ManagerName, string>>;
  /** Where to get it when no package manager has it. */
  home: string;
}

/** Each simulator lists its own. */
export const otherTools: Tool[] = [
  {
    name: 'clash',
    title: 'Clash',
    programs: ['clash'],
    purpose: 'for Haskell modules that import Clash.Prelude',
    packages: { apt: ['haskell-clash-ghc-utils', 'libghc-clash-ghc-dev', 'haskell-clash-lib-utils'] },
    home: 'https://clash-lang.org/install',
  },
  {
    name: 'gtkwave',
    title: 'GTKWave',
    programs: ['gtkwave'],
    purpose: 'to look at waves',
    packages: { apt: ['gtkwave'], dnf: ['gtkwave'], msys2: ['*-gtkwave'], pacman: ['gtkwave'] },
    home: 'https://gtkwave.github.io/gtkwave',
  },
  {
    name: 'surfer',
    title: 'Surfer',
    programs: ['surfer'],
    purpose: 'to look at waves',
    packages: { brew: ['surfer'] },
    home: 'https://surfer-project.org',
  },
  {
    name: 'git',
    title: 'Git',
    programs: ['git'],
    purpose: 'for libraries from other repositories',
    packages: { apt: ['git'], dnf: ['git'], msys2: ['git'], pacman: ['git'], brew: ['git'], winget: ['Git.Git'] },
    home: 'https://git-scm.com/downloads',
  },
];
