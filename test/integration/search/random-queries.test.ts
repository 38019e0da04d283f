import fc from 'fast-check';
import type { IndexOptions } from 'kithgraph';
import { expect, test } from 'vitest';
import { runs } from '../../support/random-chains/world.js';
import { byCodePoint, documents, numberRanges, searches } from '../../support/random-searches.js';
import type { Document, Value } from '../../support/random-searches.js';
import { sharedGraph } from '../../support/shared-graph.js';

const fresh = sharedGraph();
const SEED = 6;

async function filled(options: IndexOptions) {
  const graph = await fresh();
  const index = await graph.indexes.forNodes(JSON.stringify(options), options);
  const stored: { id: number; document: Document }[] = [];
  for (const document of fc.sample(documents, { seed: SEED, numRuns: 80 })) {
    stored.push({ id: (await graph.nodes.create([])).id, document });
  }
  await index.addMany(
    stored.flatMap(({ id, document }) => document.map(([key, value]) => [id, key, value] as const)),
  );
  return { index, stored };
}

test.each([{}, { toLowerCase: true }, { type: 'fulltext' }] as const)(
  'random queries, as text and as objects, find what a plain evaluation does, with %j',
  async (options) => {
    const { index, stored } = await filled(options);
    let telling = 0;
    const property = fc.asyncProperty(searches(2), async (search) => {
      const expected = stored.filter(({ document }) => search.matches(document, index.config));
      const hits = await index.query(search.text);
      const ids = hits.map(({ entity }) => entity.id).sort((a, b) => a - b);
      expect(ids, search.text).toEqual(expected.map(({ id }) => id));
      expect(await index.query(search.object), search.text).toEqual(hits);
      if (ids.length > 0 && ids.length < stored.length) telling++;
    });
    await fc.assert(property, runs(100));
    expect(telling).toBeGreaterThan(30);
  },
);

test('random pages of a sorted range are those of a plain sort', async () => {
  const { index, stored } = await filled({ type: 'exact' });
  const sorts = fc.record({ descending: fc.boolean(), second: fc.boolean() });
  const pages = fc.record({ offset: fc.nat(6), limit: fc.nat(8) });
  const property = fc.asyncProperty(numberRanges, sorts, pages, async (search, sort, page) => {
    const { key, admits } = search.range!;
    const sign = sort.descending ? -1 : 1;
    const compare = (a: Value, b: Value) => {
      if (typeof a !== typeof b) return typeof a === 'number' ? -1 : 1;
      return sign * (typeof a === 'number' ? a - Number(b) : byCodePoint(a, String(b)));
    };
    const expected = stored
      .flatMap(({ id, document }) => {
        const values = document.filter((it) => it[0] === key && admits(it[1])).map((it) => it[1]);
        return values.length === 0 ? [] : [{ id, first: values.sort(compare)[0]! }];
      })
      .sort((a, b) => compare(a.first, b.first) || sign * (a.id - b.id))
      .slice(page.offset, page.offset + page.limit);
    const direction = sort.descending ? 'desc' : 'asc';
    const keys = [{ key, direction } as const, ...(sort.second ? ['absent'] : [])];
    const hits = await index.query(search.text, { sort: keys, ...page });
    expect(hits.map(({ entity }) => entity.id)).toEqual(expected.map(({ id }) => id));
  });
  await fc.assert(property, runs(100));
});
