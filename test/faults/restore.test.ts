import { join } from 'node:path';
import { connect, type ConnectOptions } from 'kithgraph';
import { sql } from 'kysely';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { models } from '../format-1/models.js';
import { expectEveryFeature } from '../format-1/read.js';
import { writeEveryFeature } from '../format-1/write.js';
import { folderWith, kithgraph } from '../support/command.js';
import { newSchemaName } from '../support/graphs.js';
import { installedProgram } from '../support/installed-programs.js';
import { startPostgres, type PostgresServer } from '../support/postgres-server.js';
import { run } from '../support/programs.js';
import { Proxy } from './proxy.js';
import { expectFresh, expectWhole } from './whole.js';

let source: PostgresServer;
let target: PostgresServer;
beforeAll(async () => {
  source = await startPostgres({ fsync: 'off' });
  target = await startPostgres({ fsync: 'off' });
});
afterAll(() => Promise.all([source.stop(), target.stop()]));

async function open(options: ConnectOptions) {
  const graph = await connect(options);
  onTestFinished(() => graph.close());
  return graph;
}

/** Copies a schema to the other server, as a new role that is no superuser. Gives its url. */
async function copy(schema: string, format: 'plain' | 'custom'): Promise<string> {
  const cwd = folderWith();
  const file = join(cwd, 'dump');
  const psql = (...args: string[]) =>
    run(installedProgram('psql'), ['--no-psqlrc', '--set=ON_ERROR_STOP=1', ...args], { cwd });
  const role = `create role ${schema} login; grant create on database postgres to ${schema}`;
  await psql('-c', role, target.url);
  const url = Object.assign(new URL(target.url), { username: schema }).href;
  const flags = [`--schema=${schema}`, `--format=${format}`, '--no-owner', `--file=${file}`];
  await run(installedProgram('pg_dump'), [...flags, source.url], { cwd });
  if (format === 'plain') await psql(`--file=${file}`, url);
  else {
    const options = ['--no-owner', '--exit-on-error', '--jobs=2', `--dbname=${url}`];
    await run(installedProgram('pg_restore'), [...options, file], { cwd });
  }
  return url;
}

test.each(['plain', 'custom'] as const)(
  'a %s dump works in another server with every feature, projections included',
  async (format) => {
    const schema = newSchemaName();
    await writeEveryFeature(await open({ url: source.url, schema, models }));
    const url = await copy(schema, format);
    await expectEveryFeature(await open({ url, schema, models }), await open({ url, schema }));
    expect(await kithgraph(['check', '--url', url, '--schema', schema])).toMatchObject({
      status: 0,
      stdout: 'The graph is whole.\n',
    });
  },
);

test('a live projection that is moved to a restored backup forgets what came after it', async () => {
  const [schema, proxy] = [newSchemaName(), await Proxy.to(source.url)];
  const graph = await open({ url: proxy.url, schema, poolSize: 1 });
  await graph.migrate();
  const projection = await graph.project({ weights: ['cost'] });
  // The dump's log then has transaction ids that the other server has yet to give out.
  const spendIds = sql`do $$ begin
    for n in 1..2000 loop perform pg_current_xact_id(); commit; end loop; end $$`;
  await spendIds.execute(graph.kysely);
  const link = (cost: number) => graph.query('CREATE ()-[:ROAD {cost: $cost}]->()', { cost });
  await link(1);
  await copy(schema, 'plain');
  await link(2);
  await expectFresh(graph, projection);

  proxy.moveTo(target.url);
  await expect.poll(() => graph.relationships.count(), { timeout: 30_000 }).toBe(1);
  await expectFresh(graph, projection);
  for (const cost of [3, 4]) {
    await link(cost);
    await expectFresh(graph, projection);
    await spendIds.execute(graph.kysely);
  }
  expect(projection.stats).toMatchObject({ relationships: 3, loads: 2 });
  await expectWhole(graph);
});
