import { defineConfig } from 'vitest/config';
import base, { project } from '../../vitest.config.js';

export default defineConfig({
  ...base,
  test: {
    ...base.test,
    maxWorkers: 1,
    expect: { poll: { timeout: 30_000 } },
    projects: [project('browser', ['test/browser/**/*.test.ts'])],
  },
});
