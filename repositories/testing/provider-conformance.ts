import { deepStrictEqual, rejects } from 'node:assert';
import { randomBytes } from 'node:crypto';
import type { UntypedGraph } from '../../src/graph.js';
import type { NodeIndex } from '../../src/search/graph-index.js';
import { BUILT_IN, type IndexOptions, type IndexQueryOptions } from '../../src/search/index-options.js';
import { Indexes } from '../../src/search/indexes.js';
import type { IndexProvider } from '../../src/search/provider.js';
import { partsOf, type IndexQuery } from '../../src/search/query/index-query.js';
import { loadParser, readQuery } from '../../src/search/query/read-query.js';
import { PROVIDER_CASES, TITLES, type Trial } from './provider-cases.js';

/** One behaviour that every provider must have. */
export interface ConformanceCase {
  readonly name: string;
  /** Throws an `AssertionError` if the provider fails. It leaves nothing in the migrated graph. */
  run<Tables>(graph: UntypedGraph<Tables>): Promise<void>;
}

/**
 * The tests of an index provider, for any test runner. A kind of query that the provider does not
 * list in `supports` must be refused instead.
 *
 * @param provider Left out, the one that is built in.
 */
export function providerConformance(provider?: IndexProvider): ConformanceCase[] {
  return Object.entries(PROVIDER_CASES).map(([name, check]) => ({
    name,
    async run(graph) {
      const unique = `conformance ${randomBytes(6).toString('hex')}`;
      const ids: number[] = [];
      try {
        for (const title of TITLES) ids.push((await graph.nodes.create([], { title })).id);
        await check(trialOf(graph, provider, unique, ids));
      } finally {
        await (await graph.indexes.find('node', unique))?.delete();
        for (const id of ids) if (await graph.nodes.find(id)) await graph.nodes.delete(id);
      }
    },
  }));
}

function trialOf<Tables>(
  graph: UntypedGraph<Tables>,
  provider: IndexProvider | undefined,
  name: string,
  ids: readonly number[],
): Trial {
  const open = (indexes: Indexes, options: IndexOptions): Promise<NodeIndex> => {
    if (provider !== undefined) indexes.register(name, provider);
    return indexes.forNodes(name, { ...options, provider: provider ? name : BUILT_IN });
  };
  const isSupported = (query: IndexQuery): boolean =>
    provider?.supports?.includes(query.kind) !== false && partsOf(query).every(isSupported);
  return {
    id: (at) => ids[at] ?? 0,
    nodes: graph.nodes,
    transaction: (work) => graph.transaction(work),
    open: (options) => open(graph.indexes, options),
    reopen: () => open(new Indexes(graph.store), {}),
    async finds(index, query, expected, options?: IndexQueryOptions) {
      await loadParser();
      if (!isSupported(readQuery(query, {}))) {
        return rejects(index.query(query), { code: 'INVALID_QUERY' });
      }
      const found = (await index.query(query, options)).map(({ entity }) => ids.indexOf(entity.id));
      const message = `${query} should find ${expected.join()}, and found ${found.join()}`;
      deepStrictEqual(options?.sort ? found : found.toSorted(), expected, message);
    },
  };
}
