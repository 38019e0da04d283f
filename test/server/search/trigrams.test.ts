import { connect, type QueryEvent } from 'kithgraph';
import pg from 'pg';
import { expect, test } from 'vitest';
import { emptyDatabase } from '../../support/programs.js';

const WORDS = ['Matrix', 'matrices', 'dominatrix', 'Amélie', 'матрица', '50%_off', 'Terminator'];
const QUERIES = ['*atrix', '*mél*', '*триц?', '*%_o*', 'Termnator~1', 'Termniator~', 'матрца~1', 'x~'];
const NARROW = ['*atrix', 'Termnator~1'];

test('pg_trgm serves leading wildcards and fuzzy terms, and changes no result', async () => {
  const url = await emptyDatabase();
  const sent: QueryEvent[] = [];
  const graph = await connect({ url, onQuery: (event) => sent.push(event) });
  const client = new pg.Client(url);
  await client.connect();
  try {
    await graph.migrate();
    const indexes = [
      await graph.indexes.forNodes('exact'),
      await graph.indexes.forNodes('words', { type: 'fulltext' }),
    ];
    const filler = Array.from({ length: 3000 }, (_, at) => `filler${at}`);
    for (const value of [...WORDS, filler]) {
      const node = await graph.nodes.create([]);
      for (const index of indexes) await index.add(node, 'k', value);
    }
    const answers = () => Promise.all(indexes.flatMap((it) => QUERIES.map((q) => it.query('k', q))));
    const before = await answers();
    expect(before.filter((hits) => hits.length > 0)).toHaveLength(14);

    await client.query('create schema tools; create extension pg_trgm with schema tools');
    expect(String(await graph.migrate({ concurrently: true }))).toContain('trigram indexes');
    expect((await graph.migrate()).changes).toEqual([]);
    await client.query('vacuum analyze');
    expect(await answers()).toEqual(before);
    for (const index of indexes) {
      for (const query of NARROW) {
        await index.query('k', query);
        const { sql, parameters } = sent.at(-1)!;
        const { rows } = await client.query(`explain ${sql}`, [...parameters]);
        expect(JSON.stringify(rows), query).toContain('_trigrams');
      }
    }
  } finally {
    await Promise.all([graph.close(), client.end()]);
  }
});
