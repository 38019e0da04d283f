import { defineConfig } from 'vitest/config';
import base, { ON_SERVER, project } from '../../vitest.config.js';

/** The tests that need a server, on the PostgreSQL that this folder's package.json names. */
export default defineConfig({
  ...base,
  test: {
    ...base.test,
    globalSetup: 'test/newest/global-setup.ts',
    projects: [project('postgres', ON_SERVER)],
  },
});
