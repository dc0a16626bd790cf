// Tests import the source, and run the CLI from dist/, which `npm test` builds first.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { defineConfig } from 'vitest/config';

const root = import.meta.dirname;
const { compilerOptions } = JSON.parse(readFileSync(path.join(root, 'tsconfig.json'), 'utf8'));

export default defineConfig({
  resolve: {
    alias: Object.entries<string[]>(compilerOptions.paths).map(([name, [source]]) => ({
      find: new RegExp(`^${name}$`),
      replacement: path.join(root, source),
    })),
  },
  test: {
    include: ['test/**/*.test.ts'],
    // Vitest would leave a core free, which on two is half.
    maxWorkers: '100%',
    // Most tests run real compilers, perhaps on a busy machine.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    unstubEnvs: true,
  },
});
