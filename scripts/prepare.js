// Makes dist/ whole, for `npm pack` and for an installation from git.
import { existsSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import path from 'node:path';
import { installDependencies, node } from './bootstrap.js';

/**
 * For `npm install --global GIT-URL`, npm prepares a temporary clone with a second npm, which inherits --global and so
 * links the clone where the package belongs. The package would be unpacked through that link, and go with the clone.
 */
function unlinkTemporaryClone() {
  const { npm_config_global_prefix: prefix, _PACOTE_NO_PREPARE_: nested } = process.env;
  const clone = path.dirname(import.meta.dirname);
  if (!prefix || !nested) return;
  const target = path.join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules/hdlx');
  if (target === clone || !existsSync(target) || realpathSync(target) !== clone) return;
  unlinkSync(target);
  mkdirSync(target);
}

installDependencies();
node('scripts/build.js', '--types');
unlinkTemporaryClone();
