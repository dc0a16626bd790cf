// Adds the project's library flags to a GHDL command that the user wrote.
import type { Command } from '../../support/process.js';
import type { Driver } from './driver.js';

const takesNoFlags =
  /^(-h|-v|--?(help|version)\b.*|help.*|version|(--)?(vpi|vhpi)-.*|(--)?disp-config|--options-help)$/;

export function takesLibraryFlags([command = '--help']: readonly string[]): boolean {
  return !takesNoFlags.test(command);
}

/** `folderFlags` say where the libraries are. The user's own flags come last, and so win. */
export function commandByHand(
  driver: Driver,
  folderFlags: string[],
  [command = '', ...rest]: readonly string[],
  work: string,
): Command {
  const { flags, plan, settings } = driver;
  const [std = '', ...others] = flags.elaboration(plan.steps);
  const forAnyCommand = others.filter(
    (flag) => !settings.flags.elaborate.includes(flag) && !/^--(syn-binding|time-res)/.test(flag),
  );
  const synopsys = flags.incidental.filter((flag) => !flag.includes('caret'));
  return driver.command([command, std, ...folderFlags, ...forAnyCommand, ...synopsys, `--work=${work}`, ...rest]);
}
