import { Option, type Usage } from 'clipanion';
import { shellText } from '../../base/words.js';
import { tools } from '../../features/tools/catalog.js';
import { setup } from '../../features/tools/setup.js';
import { HdlxCommand } from './command.js';

const installable = tools.filter(({ packages }) => Object.keys(packages).length > 0).map(({ name }) => name);

export default class SetupCommand extends HdlxCommand {
  static override paths = [['setup']];
  static override usage: Usage = {
    description: 'Install GHDL or another tool, with apt, dnf, pacman, brew or winget',
    details: `Shows the command and asks before running it. The tools are ${installable.join(', ')}.`,
    examples: [
      ['Install the simulator that this project needs', '$0 setup'],
      ['In a script, without asking', '$0 setup ghdl-llvm gtkwave --yes'],
      ['Only show the command', '$0 setup clash --dry-run'],
    ],
  };

  yes = Option.Boolean('-y,--yes', false, { description: 'Install without asking' });
  tools = Option.Rest({ name: 'tool' });

  protected run() {
    return setup({
      ...this.options,
      tools: this.tools,
      confirm: (commands) => this.confirm(commands),
    });
  }

  private async confirm(commands: string[][]): Promise<boolean> {
    if (!this.yes && !(process.stdin.isTTY && process.stderr.isTTY)) return false;
    const { screen } = this.context.reporter;
    for (const argv of commands) screen.err(`$ ${shellText(argv)}`);
    screen.flush();
    if (this.yes) return true;

    const { createInterface } = await import('node:readline');
    process.stderr.write('Run this? [y/N] ');
    // With no output stream the terminal does the editing, and Ctrl-C stays a signal.
    for await (const answer of createInterface({ input: process.stdin, signal: this.context.signal })) {
      process.stdin.pause();
      return /^y(es)?$/i.test(answer.trim());
    }
    process.stderr.write('\n');
    this.context.signal.throwIfAborted();
    return false;
  }
}
