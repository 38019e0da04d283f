import { defineConfig } from 'vitest/config';
import base, { project } from '../../vitest.config.js';

export default defineConfig({
  ...base,
  test: { ...base.test, projects: [project('docs', ['test/docs/*.test.ts'])] },
});
