import { sql } from 'kysely';
import { readId, readIds, readRecord, readText, RECORD_COLUMNS } from '../../core/records.js';
import type { Row, StoredRecord } from '../../core/records.js';
import { streamRows } from '../../database/cursor.js';
import { arrayText, type Sql } from '../../database/statement.js';
import { all, argument, outputs, recordColumns } from '../../query/compile/expressions.js';
import { ofEntity } from '../../query/compile/postings.js';
import type { Store } from '../../store/store.js';
import type { IndexDocument } from '../provider.js';
import { deletedError, isLive, type IndexRecord } from './index-records.js';
import { storedForm } from './stored-form.js';

/** The nodes that relationships must start and end at. */
export interface Ends {
  readonly start?: number | undefined;
  readonly end?: number | undefined;
}

const CONTENT = sql`json_agg(json_build_array(key, coalesce(whole, value), number is not null)
  order by key, value)`;

/** The entities with just this text under a key, by id. */
export async function lookUp(
  store: Store,
  index: IndexRecord,
  [key, text]: readonly [string, string],
  { start, end }: Ends = {},
  signal?: AbortSignal,
): Promise<StoredRecord[]> {
  const { kind } = index;
  const name = `look up ${kind} ${start === undefined} ${end === undefined}`;
  const values = [index.id, key, storedForm(text), start, end];
  const statement = store.plans.template(name, values, () => {
    const tests = [
      sql`id = e.entity_id`,
      ...(start === undefined ? [] : [sql`start_id = ${argument(3, 'bigint')}`]),
      ...(end === undefined ? [] : [sql`end_id = ${argument(4, 'bigint')}`]),
    ];
    return sql`select ${outputs(recordColumns(kind, 't'))} from ${store.table(`${kind}_entry`)} e,
      lateral (select * from ${store.table(kind)} where ${all(tests)} offset 0) t
      where e.index_id = ${argument(0, 'bigint')} and e.key = ${argument(1, 'text')}
        and e.value = ${argument(2, 'text')}
      union all select ${sql.join(RECORD_COLUMNS[kind].map(() => sql`null`))}
      where not ${isLive(store, argument(0, 'bigint'))}`;
  });
  const rows = await store.database.run(statement, signal && { signal });
  if (rows.some(([id]) => id === null)) throw deletedError(index);
  const records = rows.map((row) => readRecord(kind, row)).sort((a, b) => a.id - b.id);
  // An entity may have the same text as a number too.
  return records.filter(({ id }, at) => id !== records[at - 1]?.id);
}

/** Each entity of an index with its entries, a batch at a time. */
export async function* streamDocuments(
  store: Store,
  { id, kind }: IndexRecord,
): AsyncGenerator<IndexDocument[]> {
  const statement = store.plans.template(`all documents ${kind}`, [id], () => {
    return sql`select ${outputs([sql`entity_id`, CONTENT])} from ${store.table(`${kind}_entry`)}
      where index_id = ${argument(0, 'bigint')} group by entity_id`;
  });
  for await (const rows of streamRows(store.database, statement, undefined)) {
    yield rows.map(documentOf);
  }
}

/** The same for some entities, even those that have no entries. */
export async function readDocuments(
  store: Store,
  index: IndexRecord,
  ids: readonly number[],
): Promise<IndexDocument[]> {
  const rows = await store.runTemplate(
    `documents ${index.kind}`,
    [index.id, arrayText(ids)],
    () => {
      return sql`select ${outputs([sql`given`, sql`(select ${CONTENT} ${ownEntries(store, index)})`])}
      from unnest(${argument(1, 'bigint[]')}) given`;
    },
  );
  return rows.map(documentOf);
}

/** Those of the entities that have no entry in the index. */
export async function notIndexed(
  store: Store,
  index: IndexRecord,
  ids: readonly number[],
): Promise<number[]> {
  const [row] = await store.runTemplate(
    `unindexed ${index.kind}`,
    [index.id, arrayText(ids)],
    () => {
      return sql`select string_agg(given::text, ',') from unnest(${argument(1, 'bigint[]')}) given
      where (select true ${ownEntries(store, index)} limit 1) is null`;
    },
  );
  return readIds(readText(row));
}

function ownEntries(store: Store, { kind }: IndexRecord): Sql {
  const own = ofEntity('e', sql`given`, argument(0, 'bigint'));
  return sql`from ${store.table(`${kind}_entry`)} e where ${own}`;
}

function documentOf([id, content]: Row): IndexDocument {
  // CONTENT wrote this list.
  const entries = JSON.parse(content ?? '[]') as [key: string, text: string, isNumber: boolean][];
  const numberOf = (text: string): number | bigint =>
    String(Number(text)) === text ? Number(text) : BigInt(text);
  return {
    id: readId(id),
    entries: entries.map(([key, text, isNumber]) => ({
      key,
      value: isNumber ? numberOf(text) : text,
    })),
  };
}
