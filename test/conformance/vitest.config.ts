import { defineConfig } from 'vitest/config';
import base, { project } from '../../vitest.config.js';

const SUITES = ['test/conformance/**/*.test.ts'];

export default defineConfig({
  ...base,
  test: {
    ...base.test,
    // The suites load whole data sets.
    testTimeout: 300_000,
    hookTimeout: 300_000,
    projects: [project('postgres', SUITES), project('embedded', SUITES, 'embedded')],
  },
});
