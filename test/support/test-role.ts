import pg from 'pg';

/**
 * Makes a role that is no superuser, and a database that it owns. It may make databases and roles,
 * and act as a replicating session, only because tests need those to set a scene.
 *
 * @returns The url that logs in there.
 */
export async function addTestRole(superuserUrl: string): Promise<string> {
  const client = new pg.Client(superuserUrl);
  await client.connect();
  try {
    await client.query(`create role tester login createdb createrole;
      grant set on parameter session_replication_role to tester`);
    await client.query('create database tests owner tester');
  } finally {
    await client.end();
  }
  return Object.assign(new URL(superuserUrl), { username: 'tester', pathname: 'tests' }).href;
}
