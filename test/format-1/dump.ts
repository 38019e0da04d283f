// Wrote graph.sql: `npx tsx test/format-1/dump.ts`. That file stands for the databases of users, so
// a change that cannot open it needs a new format and an upgrade, and never a new dump.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { connect } from 'kithgraph';
import { installedProgram } from '../support/installed-programs.js';
import { startPostgres } from '../support/postgres-server.js';
import { models } from './models.js';
import { writeEveryFeature } from './write.js';

const server = await startPostgres();
try {
  const graph = await connect({ url: server.url, schema: 'format_1', models });
  await writeEveryFeature(graph).finally(() => graph.close());
  const flags = ['--schema=format_1', '--no-owner', '--rows-per-insert=1000', server.url];
  const dump = execFileSync(installedProgram('pg_dump'), flags, { encoding: 'utf8' });
  // With no comments and no commands of psql's, any client can send it.
  const statements = dump.replace(/^(--|\\(un)?restrict ).*\n/gm, '').replace(/\n{3,}/g, '\n\n');
  writeFileSync(new URL('graph.sql', import.meta.url), `${statements.trim()}\n`);
} finally {
  await server.stop();
}
