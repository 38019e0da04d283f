import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const source = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

const INTEGRATION = 'test/integration/**/*.test.ts';
const ON_SERVER = [INTEGRATION, 'test/server/**/*.test.ts'];

/** Only the root runs the global setup, so that all projects share one server. */
export function project(
  name: string,
  include: string[],
  engine: 'postgres' | 'embedded' = 'postgres',
) {
  return { extends: true as const, test: { name, include, globalSetup: [], provide: { engine } } };
}

export default defineConfig({
  root: source('.'),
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
      project('postgres', ON_SERVER),
      project('embedded', [INTEGRATION, 'test/embedded/**/*.test.ts'], 'embedded'),
      project('types', ['test/types/**/*.test.ts']),
      project('service', ['docs/examples/service/**/*.test.ts']),
    ],
  },
});
