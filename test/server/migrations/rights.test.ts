import { sql } from 'kysely';
import { expect, onTestFinished, test } from 'vitest';
import { connectBare, newSchemaName, serverUrl } from '../../support/graphs.js';
import { withClient } from '../../support/interleaving.js';
import { Strict } from '../../support/releases.js';

test('the owner of a schema migrates it, and a role with no DDL rights starts on it', async () => {
  const schema = newSchemaName();
  const [owner, app] = [`${schema}_owner`, `${schema}_app`];
  const administer = (text: string) =>
    withClient(async (client) => void (await client.query(text)));
  await administer(`create role ${owner} login; create role ${app} login;
    grant ${owner}, ${app} to current_user;
    create schema ${schema} authorization ${owner}`);
  onTestFinished(() => administer(`drop owned by ${owner}, ${app}; drop role ${owner}, ${app}`));
  const start = async (role: string) => {
    const url = new URL(serverUrl);
    url.searchParams.set('options', `-c role=${role}`);
    const graph = await connectBare({ url: url.href, schema, models: [Strict] });
    onTestFinished(() => graph.close());
    await graph.migrate({ migrations: { first: async () => undefined } });
    return graph;
  };

  await start(owner);
  await administer(`grant usage on schema ${schema} to ${app};
    grant select, insert, update, delete on all tables in schema ${schema} to ${app};
    grant usage on all sequences in schema ${schema} to ${app}`);
  const graph = await start(app);
  const [ada, bob] = await graph.repository(Strict).createMany([{ email: 'a' }, { email: 'b' }]);
  await ada!.boss.set(bob!);
  expect(await ada!.boss.pluck('email')).toEqual(['b']);
  const { rows } = await sql`select current_user::text as role`.execute(graph.kysely);
  expect(rows).toEqual([{ role: app }]);
});
