import type { TestProject } from 'vitest/node';
import { startPostgres } from '../../support/postgres-server.js';
import { addTestRole } from '../../support/test-role.js';
import { startPgBouncer } from './pgbouncer.js';

/** Puts PgBouncer between the ordinary tests and their server. */
export default async function setup(project: TestProject) {
  const server = await startPostgres({ fsync: 'off', deadlock_timeout: '100ms' });
  const pooler = await startPgBouncer(await addTestRole(server.url), 50);
  project.provide('serverUrl', pooler.url);
  return () => pooler.stop().then(() => server.stop());
}
