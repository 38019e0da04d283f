import { sql } from 'kysely';
import { readId, readIds, readText, type Table } from '../core/records.js';
import { decodeText } from '../core/values/decode.js';
import { arrayText, compile, type Sql } from '../database/statement.js';
import type { SearchedKey } from '../model/declaration.js';
import { all, argument, belongsTo, column } from '../query/compile/expressions.js';
import { literal, outputs } from '../query/compile/expressions.js';
import { inField, ofEntity } from '../query/compile/postings.js';
import type { Store } from '../store/store.js';
import type { WriteHook } from '../store/write-hook.js';
import { inRounds } from './rounds.js';
import { addEntries } from './storage/add-entries.js';
import { clearFields } from './storage/remove-entries.js';
import { indexableIn } from './values.js';

/** Whether a value or one of its elements makes an entry, as `indexableIn` decides it. */
const INDEXABLE = `$ ? (@.type() == "string" || @.type() == "number" || @.type() == "boolean"
  || @.type() == "object" && (exists(@."$date") || exists(@."$bigint")))`;

/**
 * Keeps the entries of searched properties equal to them. An entry has the hash of the property
 * that it was made from, so SQL alone can tell which are out of date, whoever wrote the row.
 */
export function searchUpkeep(store: Store): WriteHook {
  return {
    async written(table, ids) {
      for (const some of inRounds(ids)) await renew(store, table, some);
    },
    async catchUp(table, signal) {
      const ids = await outOfDate(store, table, signal);
      // A transaction for each round, so that writers are not held up for the whole of it.
      for (const some of inRounds(ids)) {
        await store.database.atomically(async () => {
          await store.runTemplate(`lock for upkeep ${table}`, [arrayText(some)], () => {
            return sql`select count(*)::text from (select from ${store.table(table)}
              where id = any(${argument(0, 'bigint[]')}) order by id for no key update) locked`;
          });
          await renew(store, table, some);
        }, signal);
      }
    },
  };
}

async function renew(store: Store, table: Table, ids: readonly number[]): Promise<void> {
  const keys = store.rules.searched(table);
  if (keys.length === 0) return;
  const rows = await store.runTemplate(`renew ${JSON.stringify(keys)}`, [arrayText(ids)], () => {
    const fields = keys.map((it, at) => {
      return sql`(${sql.lit(at)}, ${sql.lit(it.index)}, ${literal(it.key)}, ${wantedValue(it)})`;
    });
    const hash = hashOf(sql`field.value`);
    const columns = [sql`t.id`, sql`place`, sql`field.value`, hash, sql`(had.entries > 0)`];
    return sql`select ${outputs(columns)} from ${store.table(table)} t,
      lateral (values ${sql.join(fields)}) field(place, index_id, key, value),
      lateral (select count(*) as entries, min(source), max(source)
        from ${store.table(`${table}_entry`)} e
        where ${ofEntity('e', sql`t.id`, sql`field.index_id`, sql`field.key`)}) had
      where t.id = any(${argument(0, 'bigint[]')}) and ${differs(hash)}`;
  });
  const stale = rows.flatMap(([id, place, text, source, had]) => {
    const searched = keys[Number(place)];
    const values = typeof text === 'string' ? indexableIn(decodeText(text)) : [];
    return searched ? [{ ...searched, entityId: readId(id), values, source, had }] : [];
  });
  const entries = stale.flatMap(({ index, analysis, entityId, key, values, source }) =>
    values.map((value) => ({ index: { id: index, analysis }, entityId, key, value, source })),
  );
  await clearFields(
    store,
    table,
    stale.filter(({ had }) => had === 'true'),
  );
  await addEntries(store, table, entries);
}

/** The ids of the rows whose entries are not those of their properties, in order. */
async function outOfDate(
  store: Store,
  table: Table,
  signal: AbortSignal | undefined,
): Promise<number[]> {
  const ofKeys = store.rules.searched(table).map((it) => staleRows(store, it));
  if (ofKeys.length === 0) return [];
  const query = sql`select string_agg(id::text, ',' order by id)
    from (select distinct id from (${sql.join(ofKeys, sql` union all `)}) found) stale`;
  const [row] = await store.database.run(compile(query), { prepare: false, signal });
  return readIds(readText(row));
}

/** A query for the `id` of each row whose entries of one key are out of date. */
export function staleRows(store: Store, searched: SearchedKey): Sql {
  const { table, key } = searched;
  const value = sql`t.properties -> ${literal(key)}`;
  return sql`select id from (select t.id, ${hashOf(value)} as hash from ${store.table(table)} t
      where ${isWanted(searched)}) wanted
    full join (select entity_id as id, min(source), max(source)
      from ${store.table(`${table}_entry`)} e
      where ${inField('e', searched)} group by 1) had using (id)
    where ${differs(sql`hash`)}`;
}

function isWanted({ table, owner, key }: SearchedKey): Sql {
  return all([
    ...(owner === undefined ? [] : [belongsTo(table, owner, (name) => column('t', name))]),
    sql`t.properties -> ${literal(key)} @? ${sql.lit(INDEXABLE)}`,
  ]);
}

function wantedValue(searched: SearchedKey): Sql {
  return sql`case when ${isWanted(searched)} then t.properties -> ${literal(searched.key)} end`;
}

/** The one that hash partitions use, which therefore stays the same from release to release. */
function hashOf(value: Sql): Sql {
  return sql`hashtextextended((${value})::text collate "C", 0)`;
}

function differs(hash: Sql): Sql {
  return sql`(had.min is distinct from ${hash} or had.max is distinct from ${hash})`;
}
