// Makes dist/ whole, for `npm pack` and for an installation from git.
import { installDependencies, node } from './bootstrap.js';

installDependencies();
node('scripts/build.js', '--types');
