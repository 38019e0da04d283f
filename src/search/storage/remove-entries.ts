import { sql } from 'kysely';
import { readText, type Table } from '../../core/records.js';
import { arrayText, type Sql } from '../../database/statement.js';
import { all, argument, outputs } from '../../query/compile/expressions.js';
import { ofEntity } from '../../query/compile/postings.js';
import type { Store } from '../../store/store.js';
import type { EntryValue } from '../values.js';
import { deletedError, isLive, type IndexRecord } from './index-records.js';
import { entryId } from './stored-form.js';

/** Takes out an entity's entries: all, those of one key, or those with some values of it. */
export async function removeEntries(
  store: Store,
  index: IndexRecord,
  entityId: number,
  key: string | undefined,
  values: readonly EntryValue[] | undefined,
): Promise<void> {
  const texts = values?.map((value) => entryId(index.id, key ?? '', String(value)));
  const ids = texts && arrayText(texts.flatMap((id) => [String(id), String(id + 1n)]));
  const name = `remove entries ${index.kind} ${key === undefined} ${ids === undefined}`;
  const [row] = await store.runTemplate(name, [index.id, entityId, key, ids], () => {
    const [id, keyed] = [argument(0, 'bigint'), key === undefined ? key : argument(2, 'text')];
    const tests = [
      ofEntity('e', argument(1, 'bigint'), id, keyed),
      ...(ids === undefined ? [] : [sql`e.id = any(${argument(3, 'bigint[]')})`]),
    ];
    return deletion(store, index.kind, sql`where ${all(tests)}`, isLive(store, id));
  });
  if (row?.[1] !== 'true') throw deletedError(index);
  await noteRemoved(store, index.kind, Number(readText(row)));
}

/** Takes out the entries of whole fields, each of one entity. */
export async function clearFields(
  store: Store,
  kind: Table,
  fields: readonly { readonly entityId: number; readonly index: number; readonly key: string }[],
): Promise<void> {
  if (fields.length === 0) return;
  const values = (['entityId', 'index', 'key'] as const).map((part) =>
    arrayText(fields.map((field) => field[part])),
  );
  const [row] = await store.runTemplate(`clear fields ${kind}`, values, () => {
    const lists = sql`${argument(0, 'bigint[]')}, ${argument(1, 'bigint[]')}, ${argument(2, 'text[]')}`;
    const own = ofEntity('o', sql`field.entity_id`, sql`field.index_id`, sql`field.key`);
    // By their places, so that the planner has no join to get wrong.
    const rows = sql`where ctid = any(array(
      select found.ctid from unnest(${lists}) field(entity_id, index_id, key),
      lateral (select ctid from ${store.table(`${kind}_entry`)} o where ${own} offset 0) found))`;
    return deletion(store, kind, rows);
  });
  await noteRemoved(store, kind, Number(readText(row)));
}

/** Takes out all of an index's entries but those of some keys. */
export async function clearIndex(
  store: Store,
  { id, kind }: IndexRecord,
  keptKeys: readonly string[] = [],
): Promise<void> {
  const [row] = await store.runTemplate(`clear index ${kind}`, [id, arrayText(keptKeys)], () => {
    const rows = sql`where index_id = ${argument(0, 'bigint')} and key <> all(${argument(1, 'text[]')})`;
    return deletion(store, kind, rows);
  });
  await noteRemoved(store, kind, Number(readText(row)));
}

/** Terms go with their entries, by their foreign key. */
function deletion(store: Store, kind: Table, rows: Sql, ...more: Sql[]): Sql {
  return sql`with done as (delete from ${store.table(`${kind}_entry`)} e ${rows} returning 1)
    select ${outputs([sql`count(*)`, ...more])} from done`;
}

async function noteRemoved(store: Store, kind: Table, count: number): Promise<void> {
  await store.statistics.changed(`${kind}_entry`, count, 'rewritten');
  await store.statistics.changed(`${kind}_term`, count, 'rewritten');
}
