import { sql } from 'kysely';
import { expect, test } from 'vitest';
import { runLoader } from '../../../src/bulk/loader/run-loader.js';
import type { Writer } from '../../../src/bulk/loader/writer.js';
import { openGraph } from '../../support/graphs.js';
import { schoolModels } from '../../support/school.js';

test('a load knows the ids of its own rows, without skipped ones and those of others', async () => {
  const graph = await openGraph(schoolModels);
  const skipped: string[] = [];
  let written!: Writer<string>['written'];
  await runLoader<string>(
    graph.store,
    async (load) => {
      ({ written } = load.writer);
      const [a = 0, b = 0, again, c = 0] = await load.addNodes(
        ['a', 'b', 'a', 'c'].map((name, at) => ({
          labels: ':Student:',
          properties: JSON.stringify({ name, own: true }),
          tag: `node ${at}`,
        })),
      );
      expect(again).toBe(0);
      const linkTo = (endId: number) => {
        return { type: 'R', startId: a, endId, properties: '{"own":true}', tag: `link ${endId}` };
      };
      await load.addRelationships([b, -1, c].map(linkTo));
      await graph.relationships.create(await graph.nodes.create(['Guest']), 'R', a);
      await load.addRelationships([linkTo(a)]);
    },
    { onSkip: (error, tag) => skipped.push(`${tag}: ${error.code}`) },
  );
  expect(skipped).toEqual(['node 2: UNIQUE_VIOLATION', 'link -1: NOT_FOUND']);
  for (const table of ['node', 'relationship'] as const) {
    const { rows } = await sql<{ id: number }>`select id::int from ${sql.id(graph.schema, table)}
      where properties ? 'own' order by id`.execute(graph.kysely);
    const ids = written[table].ranges.flatMap(({ first, last }) =>
      Array.from({ length: last - first + 1 }, (_, at) => first + at),
    );
    expect(ids).toEqual(rows.map(({ id }) => id));
    expect(ids).toHaveLength(3);
  }
});
