import { TABLES, type Table } from '../../core/records.js';
import type { Transaction } from '../../database/transaction.js';
import { loadCatalog } from '../../store/schema/migrate.js';
import type { Store } from '../../store/store.js';
import { analyze, vacuumEmbedded } from './analyze.js';
import { Channel } from './channel.js';
import { Load } from './load.js';
import type { BulkCounts, LoaderOptions } from './loader.js';
import type { Writer } from './writer.js';

interface Outcome {
  readonly counts: BulkCounts;
  readonly analyzed: readonly Table[];
}

/** Runs a load in a transaction of its own, or in a savepoint of the caller's. */
export async function runLoader<Tag = never>(
  store: Store,
  work: (loader: Load<Tag>) => unknown,
  options: LoaderOptions<Tag> = {},
): Promise<BulkCounts> {
  const { database } = store;
  const load = async (): Promise<Outcome> => {
    // Another process may have declared rules since this one connected.
    await loadCatalog(store);
    // The function of a transaction always runs in its level.
    const channel = new Channel(store, database.level as Transaction);
    const loader = new Load(channel, options);
    try {
      await work(loader);
      await loader.finish();
      return await afterWriting(channel, loader.writer);
    } catch (error) {
      // A graph call inside the load can only say that something before it failed.
      const isEcho = error instanceof Error && error.cause === channel.level.failure;
      if (isEcho) channel.throwIfFailed();
      channel.fail(error);
      throw error;
    }
  };
  const { counts, analyzed } = await database.transaction(load, { signal: options.signal });
  await vacuumEmbedded(store, analyzed);
  return counts;
}

/**
 * The upkeep that ends a load, inside its transaction. All rows and indexes are in place, the
 * store can be used as usual, and `writer.written` has the ids of the rows, by table.
 */
async function afterWriting<Tag>(channel: Channel, writer: Writer<Tag>): Promise<Outcome> {
  const { counts } = writer;
  writer.report('analyzing');
  const analyzed = await channel.inTurn(() => analyze(channel, counts));
  const { rules, hook } = channel.store;
  for (const table of TABLES) {
    const ids = writer.written[table];
    const isSearched = [...ids.names].some((name) => rules.searched(table, name).length > 0);
    if (isSearched) await hook?.written(table, ids);
  }
  return { counts, analyzed };
}
