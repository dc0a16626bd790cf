// The error for a tool that is not installed. Only `hdlx setup` installs anything, so this says what to run.
import { ToolError } from '../errors.js';
import { findProgram } from '../process.js';
import { otherTools, type Tool } from './catalog.js';
import { findManager, installCommand, managerList, packagesOf } from './managers.js';

/** Anyone may publish in the AUR, so hdlx leaves reading and building a package to the user. */
function fromAur(name: string): string {
  const helper = ['yay', 'paru'].find(findProgram);
  const command = helper
    ? `${helper} -S ${name}`
    : `git clone https://aur.archlinux.org/${name}.git && cd ${name} && makepkg -si`;
  return `Arch has it only in the AUR: run \`${command}\``;
}

export function howToInstall(tool: Tool): string {
  const manager = findManager();
  const download = `get it from ${tool.home} and put it on PATH`;
  if (!manager) {
    const isPackaged = Object.keys(tool.packages).length > 0;
    return isPackaged ? `run \`hdlx setup ${tool.name}\` where there is ${managerList}; else ${download}` : download;
  }
  const packages = packagesOf(tool, manager);
  if (packages) return `run \`hdlx setup ${tool.name}\`, or \`${installCommand(manager, packages).join(' ')}\``;
  if (manager.name === 'pacman' && tool.aur) return fromAur(tool.aur);
  const otherwise = tool.otherwise?.[manager.name];
  return otherwise ? `${otherwise} from ${tool.home}` : download;
}

/** A name is that of one of `otherTools`, or of any other program. */
export function missingTool(wanted: Tool | string): ToolError {
  const tool = typeof wanted === 'string' ? otherTools.find(({ name }) => name === wanted) : wanted;
  if (tool) return new ToolError(`${tool.title} is not installed`, { hint: howToInstall(tool) });
  return new ToolError(`${wanted as string} is not installed`, { hint: 'install it, and put it on PATH' });
}
