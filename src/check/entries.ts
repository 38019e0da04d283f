import { sql } from 'kysely';
import { TABLES, type Table } from '../core/records.js';
import { arrayText } from '../database/statement.js';
import { searchedKeys, type Declaration, type SearchedKey } from '../model/declaration.js';
import { BUILT_IN } from '../search/index-options.js';
import { staleRows } from '../search/upkeep.js';
import type { Store } from '../store/store.js';
import type { RowFault } from './inspection.js';

/** What can be wrong with the entries of named indexes and of searched properties. */
export function entryFaults(store: Store, declarations: readonly Declaration[]): RowFault[] {
  const searched = declarations.flatMap(searchedKeys);
  return TABLES.flatMap((table) => {
    const keys = searched.filter((it) => it.table === table);
    const stale = keys.map((it): RowFault => {
      return {
        invariant: 'searched properties',
        table,
        rows: staleRows(store, it),
        fault: `have entries that are not those of ${it.owner ?? table}.${it.key}`,
        advice: 'Run migrate, which renews them.',
      };
    });
    return [strays(store, table, keys), badTerms(store, table), ...stale];
  });
}

function strays(store: Store, table: Table, keys: readonly SearchedKey[]): RowFault {
  return {
    invariant: 'index entries',
    table,
    rows: sql`select entity_id as id from ${store.table(`${table}_entry`)} e
      where not exists (select from ${store.table(table)} t where t.id = e.entity_id)
      union all select entity_id from ${store.table(`${table}_entry`)} e
      where index_id <> all(${arrayText(keys.map(({ index }) => index))}::bigint[]) and not exists (
        select from ${store.table('search_index')} i where i.id = e.index_id and kind = ${table})`,
    fault: 'have entries, though they or the index do not exist',
    advice: `Delete those rows of ${table}_entry.`,
  };
}

/** Each word of an entry has a term at its position, whatever the analyzer takes for a word. */
function badTerms(store: Store, table: Table): RowFault {
  const [entry, term] = [store.table(`${table}_entry`), store.table(`${table}_term`)];
  return {
    invariant: 'index terms',
    table,
    rows: sql`select entity_id as id from ${entry} e full join (
        select entity_id, entry_id as id, index_id, key, count(distinct place) = max(length) as filled
        from ${term}, unnest(positions) place group by 1, 2, 3, 4) t
      using (entity_id, id, index_id, key)
      where case when t.filled is not null then e.value is null or not t.filled
        else not is_term and number is null and value ~ '[A-Za-z0-9]' and index_id not in (
          select id from ${store.table('search_index')} where config ->> 'provider' <> ${BUILT_IN})
        end`,
    fault: 'have an entry that lacks some of its terms, or terms with no entry',
    advice: `Delete those rows of ${table}_entry and ${table}_term, and add the entries again.`,
  };
}
