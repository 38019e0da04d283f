import { checkOptions } from '../src/core/arguments.js';
import type { Engine } from '../src/database/engine.js';
import type { AnyTables } from '../src/graph.js';
import { declarationsOf } from '../src/model/declarations-of.js';
import { gatherModels } from '../src/model/gather-models.js';
import type { Class } from '../src/model/options.js';
import { STORE_OPTIONS, type StoreOptions } from '../src/store/store-options.js';
import { prepareSearch } from './chain/search.js';
import { Graph } from './graph.js';
import { checkQueryMethods } from './query/check-query-methods.js';

/** The options of `connect()`. */
export interface ConnectOptions extends StoreOptions {
  /** The model classes. Those that they extend or lead to are included without being listed. */
  readonly models?: readonly Class[] | undefined;
}

/**
 * Checks the models and their repositories' `@Query` methods, and connects to the database. Call
 * `migrate()` next, to create what is missing.
 *
 * @typeParam Tables Your own tables, for `graph.kysely`.
 */
export function connect<Tables = AnyTables>(options: ConnectOptions = {}): Promise<Graph<Tables>> {
  return connectOn(undefined, options);
}

/** @param engine One that is open already, which the graph then closes. */
export async function connectOn<Tables = AnyTables>(
  engine: Engine | undefined,
  options: ConnectOptions,
): Promise<Graph<Tables>> {
  checkOptions(options, ['models', ...STORE_OPTIONS], 'connect()');
  const models = gatherModels(options.models ?? []);
  const declarations = [...models].flatMap(declarationsOf);
  await prepareSearch(declarations);
  // A program that only declares models does not load the driver.
  const { openStore } = await import('../src/store/open-store.js');
  const open = engine && (() => Promise.resolve(engine));
  const graph = new Graph<Tables>(await openStore(options, declarations, open), models);
  try {
    await checkQueryMethods(graph, models);
  } catch (error) {
    await graph.close();
    throw error;
  }
  return graph;
}
