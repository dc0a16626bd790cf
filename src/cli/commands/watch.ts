import type { Usage } from 'clipanion';
import SimCommand from './sim.js';

export default class WatchCommand extends SimCommand {
  static override paths = [['watch']];
  static override usage: Usage = {
    description: 'Simulate, or build, again after each save',
    details: `
      This is \`hdlx sim --watch\` when there is a top: one named here or in the config, or the only testbench.
      Otherwise it is \`hdlx build --watch\`.`,
    examples: [['See new waves in a browser after each save', '$0 watch --stop-time 1us --ui --open']],
  };

  protected override run() {
    return this.keepWatching();
  }
}
