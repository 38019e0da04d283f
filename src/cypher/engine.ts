import { LRUCache } from 'lru-cache';
import type { Analytics } from '../algorithms/analytics/analytics.js';
import { assumedProcedures } from './check/assumed-procedures.js';
import { check, type Checked } from './check/check.js';
import { analyticsProcedures } from './procedures/analytics.js';
import { catalogProcedures } from './procedures/catalog.js';
import { indexProcedures, type NamedIndexes } from './procedures/named-indexes.js';
import type { Procedure } from './procedures/procedure.js';
import { BUILT_IN, type Procedures } from './procedures/procedures.js';
import { execute, stream, type Target } from './run/execute.js';
import { filterStatement, ROWS } from './run/filter-statement.js';
import { prepare, type Prepared } from './run/prepare.js';
import type { QueryOptions, QueryParameters, QueryResult, StreamOptions } from './run/result.js';
import { parse, parseExpression } from './syntax/parse.js';
import type { Statement } from './syntax/tree.js';

/** The parts of a graph that Cypher uses. */
export interface CypherGraph extends Target {
  readonly analytics: Analytics;
  readonly procedures: Procedures;
  readonly indexes?: NamedIndexes;
}

/** Says of each row, which has a value for each variable, whether it passes. */
export type Filter = (
  rows: readonly (readonly unknown[])[],
  options?: QueryOptions,
) => Promise<boolean[]>;

/** A plan takes memory in proportion to its text. */
const CACHE = { max: 1000, maxSize: 1024 * 1024 };

/** Runs Cypher on one graph, and keeps the plans of the texts that it has met. */
export class CypherEngine {
  readonly #graph: CypherGraph;
  readonly #builtIn: ReadonlyMap<string, Procedure>;
  readonly #cache = new LRUCache<string, Prepared>({
    ...CACHE,
    sizeCalculation: (_, text) => text.length + 1,
  });
  #revision = 0;

  constructor(graph: CypherGraph) {
    this.#graph = graph;
    const { store, analytics, indexes } = graph;
    const builtIn = {
      ...catalogProcedures(store),
      ...analyticsProcedures(analytics),
      ...(indexes && {
        ...indexProcedures(indexes, 'node'),
        ...indexProcedures(indexes, 'relationship'),
      }),
    };
    this.#builtIn = new Map(Object.entries(builtIn));
  }

  /** Parses, checks and plans a text, unless it has done so before. */
  prepare(text: string): Prepared {
    const { store, procedures } = this.#graph;
    if (this.#revision !== procedures.revision) this.#cache.clear();
    this.#revision = procedures.revision;
    let prepared = this.#cache.get(text);
    if (prepared === undefined) {
      this.#cache.set(text, (prepared = this.prepareTree(parse(text, store.limits))));
    }
    return prepared;
  }

  /** The same for a tree, such as one of a script. It is not kept. */
  prepareTree(statement: Statement): Prepared {
    const { store, procedures } = this.#graph;
    const find = (name: string): Procedure | undefined =>
      this.#builtIn.get(name) ?? procedures.registered.get(name);
    return prepare(statement, store, find);
  }

  /** Checks a text before the procedures that it calls have been registered. */
  checkEarly(text: string): Checked {
    const statement = parse(text, this.#graph.store.limits);
    const assumed = assumedProcedures(statement);
    return check(statement, {
      procedure: (name) => (BUILT_IN.test(name) ? this.#builtIn.get(name) : assumed.get(name)),
    });
  }

  /** Compiles a lone condition on some variables. It reads the graph only if it holds a pattern. */
  filter(condition: string, variables: readonly string[]): Filter {
    const expression = parseExpression(condition, this.#graph.store.limits);
    const prepared = this.prepareTree(filterStatement(expression, variables));
    return async (rows, options) => {
      const parameters = { [ROWS]: rows.map((values, place) => [place, ...values]) };
      const result = await this.execute(prepared, parameters, options);
      const passed = new Set(result.rows.map(({ place }) => Number(place)));
      return rows.map((_, place) => passed.has(place));
    };
  }

  execute(
    query: Prepared,
    parameters?: QueryParameters,
    options?: QueryOptions,
  ): Promise<QueryResult> {
    return execute(query, this.#graph, parameters, options);
  }

  stream(
    query: Prepared,
    parameters?: QueryParameters,
    options?: StreamOptions,
  ): AsyncGenerator<Record<string, unknown>> {
    return stream(query, this.#graph, parameters, options);
  }
}
