import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const source = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^kithgraph$/, replacement: source('index.ts') },
      { find: /^kithgraph\/(\w+)$/, replacement: source('repositories/$1/index.ts') },
    ],
  },
  test: {
    globalSetup: 'test/support/global-setup.ts',
    // Files in one worker share their modules, and so one PGlite.
    isolate: false,
    maxWorkers: 2,
    testTimeout: 60_000,
    hookTimeout: 120_000,
    projects: [
      {
        extends: true,
        test: {
          name: 'postgres',
          globalSetup: [],
          include: ['test/integration/**/*.test.ts', 'test/server/**/*.test.ts'],
          provide: { engine: 'postgres' },
        },
      },
      {
        extends: true,
        test: {
          name: 'embedded',
          globalSetup: [],
          include: ['test/integration/**/*.test.ts', 'test/embedded/**/*.test.ts'],
          provide: { engine: 'embedded' },
        },
      },
    ],
  },
});
