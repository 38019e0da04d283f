import type { TestProject } from 'vitest/node';
import { ask } from './ask.js';
import { startPostgres } from './postgres-server.js';
import { addTestRole } from './test-role.js';

declare module 'vitest' {
  interface ProvidedContext {
    /** The real server of this run. */
    serverUrl: string;
    /** Whether that is a Citus coordinator with schema-based sharding on. */
    shardsSchemas: boolean;
    /** The engine that a project's integration tests run on. */
    engine: 'postgres' | 'embedded';
  }
}

export default async function setup(project: TestProject) {
  const given = process.env.TEST_DATABASE_URL;
  if (!given) return provideServer(project);
  project.provide('serverUrl', given);
  const sharding = `select current_setting('citus.enable_schema_based_sharding', true)`;
  project.provide('shardsSchemas', (await ask(given, sharding)) === 'on');
  return undefined;
}

/** Starts the server of a run, and gives the function that stops it. */
async function provideServer(project: TestProject) {
  const server = await startPostgres({ fsync: 'off', deadlock_timeout: '100ms' });
  project.provide('serverUrl', await addTestRole(server.url));
  return () => server.stop();
}
