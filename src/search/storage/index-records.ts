import { sql } from 'kysely';
import type { Analysis } from '../../core/analysis.js';
import { quote } from '../../core/describe.js';
import { IndexError } from '../../core/errors.js';
import { readId, readText, type Row, type Table } from '../../core/records.js';
import type { Sql } from '../../database/statement.js';
import { argument, outputs } from '../../query/compile/expressions.js';
import type { Store } from '../../store/store.js';

/** How an index was set up. */
export type IndexConfig = Analysis & {
  /** What answers its queries: `postgres`, or a name given to `register()`. */
  readonly provider: string;
};

/** A row of `search_index`. A name that is used again gets a new id. */
export interface IndexRecord {
  readonly id: number;
  readonly kind: Table;
  readonly name: string;
  readonly config: IndexConfig;
}

const COLUMNS = outputs([sql`id`, sql`name`, sql`config`]);

/** All indexes of a kind in the order of their names, or the one with a name. */
export async function readIndexes(
  store: Store,
  kind: Table,
  name?: string,
): Promise<IndexRecord[]> {
  const rows = await store.runTemplate(`indexes ${name === undefined}`, [kind, name], () => {
    const named = name === undefined ? sql`` : sql` and name = ${argument(1, 'text')}`;
    return sql`select ${COLUMNS} from ${store.table('search_index')}
      where kind = ${argument(0, 'text')}${named} order by name`;
  });
  return rows.map((row) => recordOf(kind, row));
}

/** The index with this name, which is made if there is none. Callers who race get the same. */
export async function ensureIndex(
  store: Store,
  kind: Table,
  name: string,
  config: IndexConfig,
): Promise<IndexRecord> {
  for (;;) {
    const [found] = await readIndexes(store, kind, name);
    if (found !== undefined) return found;
    const [row] = await store.runTemplate('add index', [kind, name, JSON.stringify(config)], () => {
      return sql`insert into ${store.table('search_index')} (kind, name, config)
        values (${argument(0, 'text')}, ${argument(1, 'text')}, ${argument(2, 'jsonb')})
        on conflict do nothing returning ${COLUMNS}`;
    });
    if (row !== undefined) return recordOf(kind, row);
  }
}

/** Waits for those who are adding to the index, so a later statement sees all of its entries. */
export async function deleteIndex(store: Store, index: IndexRecord): Promise<void> {
  const rows = await store.runTemplate('delete index', [index.id], () => {
    return sql`delete from ${store.table('search_index')} where id = ${argument(0, 'bigint')}
      returning ${COLUMNS}`;
  });
  if (rows.length === 0) throw deletedError(index);
}

export function isLive(store: Store, id: Sql): Sql {
  return sql`exists (select from ${store.table('search_index')} where id = ${id})`;
}

export async function checkLive(store: Store, index: IndexRecord): Promise<void> {
  const [row] = await store.runTemplate('index exists', [index.id], () => {
    return sql`select ${outputs([isLive(store, argument(0, 'bigint'))])}`;
  });
  if (readText(row) !== 'true') throw deletedError(index);
}

export function describeIndex({ kind, name }: Pick<IndexRecord, 'kind' | 'name'>): string {
  return `The ${kind} index ${quote(name)}`;
}

export function deletedError(index: IndexRecord): IndexError {
  return new IndexError(
    'INDEX_DELETED',
    `${describeIndex(index)} was deleted or reconfigured, or its making was rolled back. ` +
      'Ask graph.indexes for it again.',
  );
}

function recordOf(kind: Table, row: Row): IndexRecord {
  // The column holds what ensureIndex() wrote.
  const config = Object.freeze(JSON.parse(readText(row, 2)) as IndexConfig);
  return { id: readId(row[0]), kind, name: readText(row, 1), config };
}
