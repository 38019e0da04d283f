import { existsSync } from 'node:fs';
import { join } from 'node:path';

/** Where Debian puts the oldest PostgreSQL that kithgraph supports. */
const DEBIAN = '/usr/lib/postgresql/15/bin';

const named = process.env.POSTGRES_BIN || undefined;
if (named !== undefined && !existsSync(join(named, 'postgres'))) {
  throw new Error(`POSTGRES_BIN names ${named}, which has no program called postgres.`);
}

export function isInstalled(name: string): boolean {
  return existsSync(join(named ?? DEBIAN, name));
}

/** The path of one of Postgres' programs, or else its name, for the system to find. */
export function installedProgram(name: string): string {
  return isInstalled(name) ? join(named ?? DEBIAN, name) : name;
}
