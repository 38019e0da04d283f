import { readFileSync } from 'node:fs';
import { sql } from 'kysely';
import { expect, onTestFinished, test } from 'vitest';
import { models } from '../../format-1/models.js';
import { expectEveryFeature } from '../../format-1/read.js';
import { writeEveryFeature } from '../../format-1/write.js';
import { onCitus } from '../../support/citus.js';
import { connectBare, discard, type TestGraph } from '../../support/graphs.js';
import { indexesOf } from '../../support/loads.js';

const DUMP = readFileSync(new URL('../../format-1/graph.sql', import.meta.url), 'utf8');

async function open(options: Parameters<typeof connectBare>[0]): Promise<TestGraph> {
  const graph = await connectBare(options);
  onTestFinished(() => discard(graph));
  return graph;
}

/** Loads the dump into a new schema, and gives that. Its settings end with the transaction. */
async function restore(): Promise<string> {
  const { schema, kysely } = await open({});
  const script = DUMP.replaceAll('format_1', schema)
    .replace(/^SET (\w+ = .*;)$/gm, 'SET LOCAL $1')
    .replace("'search_path', '', false", "'search_path', '', true");
  await kysely.transaction().execute((transaction) => sql.raw(script).execute(transaction));
  return schema;
}

async function definitionsOf(graph: TestGraph): Promise<string[]> {
  const { schema, kysely } = graph;
  const { rows } = await sql<{ it: string }>`
    select concat_ws(' ', table_name, column_name, udt_name, collation_name, column_default) as it
    from information_schema.columns where table_schema = ${schema}
    union all select proname || pg_get_function_arguments(oid) || prosrc from pg_proc
    where pronamespace = ${schema}::text::regnamespace
    union all select name || definition from ${sql.id(schema, 'declaration')}`.execute(kysely);
  return [...rows.map(({ it }) => it), ...(await indexesOf(graph))]
    .filter((it) => !it.includes('_trigrams'))
    .map((it) => it.replaceAll(schema, ''))
    .sort();
}

// The dump has triggers, and alters tables in ways that Citus does not.
test.skipIf(onCitus)('a database in format 1 opens whole, with every feature at work', async () => {
  const schema = await restore();
  await expectEveryFeature(await open({ schema, models }), await open({ schema }));
});

test.skipIf(onCitus)('what this version makes is still format 1', async () => {
  const [old, fresh] = [await open({ schema: await restore() }), await open({ models })];
  await writeEveryFeature(fresh);
  expect(await definitionsOf(fresh)).toEqual(await definitionsOf(old));
});
