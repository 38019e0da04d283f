import { AssertionError } from 'node:assert';
import type { IndexBackend, IndexProvider } from 'kithgraph';
import { providerConformance } from 'kithgraph/testing';
import { describe, expect, test } from 'vitest';
import { miniSearch } from '../../../docs/examples/minisearch-provider.js';
import { indexed } from '../../support/indexed.js';
import { refused } from '../../support/refusals.js';
import { sharedGraph } from '../../support/shared-graph.js';

const fresh = sharedGraph();

describe.each([
  ['the built-in provider', undefined],
  ['a provider over MiniSearch', miniSearch],
])('%s', (_, provider) => {
  for (const it of providerConformance(provider)) test(it.name, async () => it.run(await fresh()));
});

/** MiniSearch, with some of its calls replaced. */
function altered(change: (real: IndexBackend) => Partial<IndexBackend>): IndexProvider {
  return {
    ...miniSearch,
    async open(index) {
      const real = await miniSearch.open(index);
      return {
        update: (documents) => real.update(documents),
        search: (query, options) => real.search(query, options),
        drop: () => real.drop(),
        ...change(real),
      };
    },
  };
}

test('the conformance suite fails a provider that keeps removed entities, and cleans up', async () => {
  const graph = await fresh();
  const provider = altered((real) => ({
    update: (documents) => real.update(documents.filter(({ entries }) => entries.length > 1)),
  }));
  const removing = providerConformance(provider).find(({ name }) => name.includes('removed'))!;
  await expect(removing.run(graph)).rejects.toThrow(AssertionError);
  expect([await graph.nodes.count(), await graph.indexes.list('node')]).toEqual([0, []]);
});

test('an update that a provider failed is sent again before the next query', async () => {
  const graph = await fresh();
  let down = false;
  const provider = altered((real) => ({
    update: (documents) => (down ? Promise.reject(new Error('offline')) : real.update(documents)),
  }));
  graph.indexes.register('flaky', provider);
  const { index, nodes, found } = await indexed(graph, { provider: 'flaky' }, { a: 'x' });
  down = true;
  await refused(index.add(nodes.a, 'title', 'y'), 'PROVIDER_FAILED', 'offline');
  await refused(found('y'), 'PROVIDER_FAILED');
  down = false;
  expect(await found('y')).toBe('a');
});

test('a provider hears of a write or a deletion only once it has committed', async () => {
  const graph = await fresh();
  let drops = 0;
  graph.indexes.register(
    'counting',
    altered(() => ({ drop: () => void drops++ })),
  );
  const { index, nodes, found } = await indexed(graph, { provider: 'counting' }, { a: 'x' });
  await graph.transaction(async () => {
    await index.add(nodes.a, 'title', 'y');
    expect([await found('y'), (await index.get('title', 'y')).length]).toEqual(['', 1]);
  });
  expect(await found('y')).toBe('a');
  await graph.transaction(async () => {
    await index.delete();
    expect(drops).toBe(0);
  });
  expect(drops).toBe(1);
});

test('an index moves from one provider to another with its entries', async () => {
  const graph = await fresh();
  graph.indexes.register('mini', miniSearch);
  const { index } = await indexed(graph, {}, { a: { title: 'Red River', year: 1948 } });
  const moved = await index.reconfigure({ type: 'fulltext', provider: 'mini' });
  expect(await moved.query('title:river AND year:1948')).toHaveLength(1);
  const back = await moved.reconfigure({ analyzer: 'english' });
  expect(await back.query('title:rivers AND year:[999 TO 1950]')).toHaveLength(1);
});

test('unknown, rival and faulty providers are refused', async () => {
  const graph = await fresh();
  const { indexes } = graph;
  await refused(indexes.forNodes('x', { provider: 'none' }), 'PROVIDER_FAILED', 'register()');
  expect(await indexes.find('node', 'x')).toBeNull();
  await refused(() => indexes.register('postgres', miniSearch), 'INDEX_CONFLICT');
  await refused(() => indexes.register('empty', {} as never), 'INVALID_ARGUMENT', 'open');
  indexes.register(
    'wild',
    altered(() => ({ search: () => [{ id: 1, score: NaN }] })),
  );
  await refused(() => indexes.register('wild', miniSearch), 'INDEX_CONFLICT');
  const { found } = await indexed(graph, { provider: 'wild' }, { a: 'x' });
  await refused(found('x'), 'PROVIDER_FAILED', 'score');
});
