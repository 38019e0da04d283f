import { defineConfig } from 'vitest/config';
import base, { project } from '../../vitest.config.js';

/** The ordinary tests of all that could lean on a session. */
const POOLED = [
  'test/integration/{bulk-load,migrations,projections,transactions}/*.test.ts',
  'test/integration/connections/streams.test.ts',
  'test/server/connections/{cancelling,churn}.test.ts',
  'test/server/races/*.test.ts',
];

export default defineConfig({
  ...base,
  test: {
    ...base.test,
    globalSetup: 'test/cluster/support/pooled-setup.ts',
    projects: [project('cluster', ['test/cluster/*.test.ts']), project('pooled', POOLED)],
  },
});
