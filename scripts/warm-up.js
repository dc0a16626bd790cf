// Has V8 save the code that an everyday build runs, so that no later start need compile it. V8 compiles a function
// when it is first called, so the way to get that code is to run such a build.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';

const design = `library ieee; use ieee.std_logic_1164.all;
package p is function f (a : std_logic) return std_logic; end;
package body p is function f (a : std_logic) return std_logic is begin return not a; end; end;
library ieee; use ieee.std_logic_1164.all;
entity e is port (y : out std_logic); end;
architecture a of e is begin y <= work.p.f('0'); end;
entity tb is end;
architecture a of tb is begin u : entity work.e; process begin report "up"; wait; end process; end;
`;

export function warmUp(launcher) {
  const folder = mkdtempSync(path.join(tmpdir(), 'hdlx-warm-up-'));
  try {
    writeFileSync(path.join(folder, 'tb.vhd'), design);
    writeFileSync(
      path.join(folder, 'hdl.config.ts'),
      "import { defineConfig } from 'hdlx';\nexport default defineConfig({ libraries: { work: ['**'] } });\n",
    );
    const env = {
      ...process.env,
      HDLX_SAVE_CODE: '1',
      HDLX_CACHE_DIR: path.join(folder, '.hdlx/cache'),
      HDLX_BUILD_DIR: '',
    };
    // Without GHDL these fail early, and less code is saved.
    const hdlx = (...args) =>
      spawnSync(process.execPath, [path.resolve(launcher), ...args], { cwd: folder, env, stdio: 'ignore' });
    for (const command of ['build', 'build', 'sim', 'test']) hdlx(command);
    hdlx('sim', '--backend', 'auto');
    hdlx('sim', '--backend', 'nvc', '--dry-run');
    for (const template of ['c', 'python', 'haskell']) {
      hdlx('init', template, '--template', template);
      hdlx('build', '-C', template);
    }
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
