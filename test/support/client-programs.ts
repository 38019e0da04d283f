import { existsSync } from 'node:fs';
import { join } from 'node:path';

/** Debian's client of the test server's version. A newer pg_dump writes what 15 cannot read. */
const DEBIAN = '/usr/lib/postgresql/15/bin';

/** The path of a program of Postgres' client, or else its name, for the system to find. */
export function clientProgram(name: 'pg_dump' | 'pg_restore' | 'psql'): string {
  return existsSync(join(DEBIAN, name)) ? join(DEBIAN, name) : name;
}
