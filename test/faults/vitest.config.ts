import { defineConfig } from 'vitest/config';
import base, { project } from '../../vitest.config.js';

export default defineConfig({
  ...base,
  test: {
    ...base.test,
    // One test may cut a hundred connections, or start several servers.
    testTimeout: 300_000,
    projects: [project('faults', ['test/faults/**/*.test.ts'])],
  },
});
