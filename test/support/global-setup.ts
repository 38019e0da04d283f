import type { TestProject } from 'vitest/node';
import { startPostgres } from './postgres-server.js';

declare module 'vitest' {
  interface ProvidedContext {
    /** The real server of this run. */
    serverUrl: string;
    /** The engine that a project's integration tests run on. */
    engine: 'postgres' | 'embedded';
  }
}

export default async function setup(project: TestProject) {
  const given = process.env.TEST_DATABASE_URL;
  const server = given
    ? undefined
    : await startPostgres({ fsync: 'off', deadlock_timeout: '100ms' });
  project.provide('serverUrl', server?.url ?? given ?? '');
  return () => server?.stop();
}
