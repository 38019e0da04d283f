import { sql } from 'kysely';
import { keepsValue, type Analysis } from '../../core/analysis.js';
import { readText, type Table } from '../../core/records.js';
import { arrayText, type Sql } from '../../database/statement.js';
import { argument, outputs } from '../../query/compile/expressions.js';
import { inBatches } from '../../store/batches.js';
import { readRecords } from '../../store/read-records.js';
import type { Store } from '../../store/store.js';
import { loadAnalyzer, type Analyzer } from '../analyzer.js';
import { isNumeral, type EntryValue } from '../values.js';
import { deletedError, type IndexRecord } from './index-records.js';
import { replanFor } from './replan.js';
import { entryId, storedForm } from './stored-form.js';

export interface NewEntry {
  readonly index: { readonly id: number; readonly analysis: Analysis | undefined };
  readonly entityId: number;
  readonly key: string;
  readonly value: EntryValue;
  /** The hash of the property that it is kept in step with. */
  readonly source?: string | null;
  /** Whether it is to be the only one with its key and value that was so added. */
  readonly claimed?: boolean;
}

interface Encoded {
  readonly entityId: number;
  /** In the order of {@link COLUMNS}. */
  readonly columns: readonly (string | number | null)[];
  /** A member of a JSON object, for an entry that has terms. */
  readonly terms: string | undefined;
}

const COLUMNS = Object.entries({
  entity_id: 'bigint',
  id: 'bigint',
  index_id: 'bigint',
  source: 'bigint',
  is_term: 'boolean',
  claimed: 'boolean',
  key: 'text',
  value: 'text',
  number: 'numeric',
  whole: 'text',
} as const);

/**
 * Adds the entries that are not there yet, with their terms, all or none.
 *
 * @param named The index that must still exist, as must the entities. Left out, the caller has
 *   locked the entities.
 * @returns How many were new.
 */
export async function addEntries(
  store: Store,
  kind: Table,
  entries: readonly NewEntry[],
  named?: IndexRecord,
): Promise<number> {
  const analyzers = new Map<Analysis | undefined, Analyzer>();
  for (const analysis of new Set(entries.map(({ index }) => index.analysis))) {
    if (analysis && !keepsValue(analysis)) analyzers.set(analysis, await loadAnalyzer(analysis));
  }
  const encoded = entries.map((entry) => encode(entry, analyzers.get(entry.index.analysis)));
  const size = ({ columns, terms = '' }: Encoded): number =>
    terms.length + String(columns.at(-1)).length;
  const counts = await inBatches(store, encoded, size, async (batch) => [
    await addBatch(store, kind, batch, named),
  ]);
  return counts.reduce((sum, count) => sum + count, 0);
}

function encode(entry: NewEntry, analyzer: Analyzer | undefined): Encoded {
  const { index, entityId, key, value, source = null, claimed = false } = entry;
  const text = String(value);
  const isNumber = typeof value !== 'string' && isNumeral(text);
  const id = String(entryId(index.id, key, text) + BigInt(isNumber));
  const isTerm = !isNumber && index.analysis !== undefined && analyzer === undefined;
  const stored = storedForm(text);
  const flags = [Number(isTerm), Number(claimed)];
  const values = [stored, isNumber ? text : null, stored === text ? null : text];
  return {
    entityId,
    columns: [entityId, id, index.id, source, ...flags, key, ...values],
    terms: analyzer && !isNumber ? `"${entityId} ${id}":${termsOf(text, analyzer)}` : undefined,
  };
}

/** A word is kept beside its stem, for the patterns and misspellings that are meant for it. */
function termsOf(text: string, analyzer: Analyzer): string {
  const words = analyzer.words(text);
  const places = new Map<string, number[]>();
  const note = (term: string, place: number): unknown =>
    places.get(term)?.push(place) ?? places.set(term, [place]);
  words.forEach((word, place) => {
    const stem = analyzer.stem(word);
    note(word, place);
    if (stem !== word) note(stem, place);
  });
  const terms = Array.from(places, ([term, positions]) => {
    const stored = storedForm(term);
    const row = [positions.length, words.length, stored, arrayText(positions)];
    return stored === term ? row : [...row, term];
  });
  return JSON.stringify(terms);
}

async function addBatch(
  store: Store,
  kind: Table,
  batch: readonly Encoded[],
  named: IndexRecord | undefined,
): Promise<number> {
  const ids = [...new Set(batch.map(({ entityId }) => entityId))];
  const terms = batch.flatMap((it) => it.terms ?? []);
  const lists = COLUMNS.map((_, at) => arrayText(batch.map(({ columns }) => columns[at] ?? null)));
  const values = [named?.id, arrayText(ids), ids.length, `{${terms.join(',')}}`, ...lists];
  await replanFor(store.database, batch.length);
  const [row] = await store.runTemplate(`add entries ${kind} ${!named}`, values, () =>
    insertion(store, kind, named !== undefined),
  );
  if (named !== undefined && row?.[0] !== 'true') throw deletedError(named);
  // This throws for the one that is missing.
  if (row?.[1] !== 'true') await readRecords(store, kind, ids);
  const added = Number(readText(row, 2));
  await store.statistics.changed(`${kind}_entry`, added, 'added');
  await store.statistics.changed(`${kind}_term`, Number(readText(row, 3)), 'added');
  return added;
}

/** Terms are looked up in one jsonb map, which no wrong estimate can make a slow join. */
function insertion(store: Store, kind: Table, checked: boolean): Sql {
  const ready = checked
    ? sql`select exists (select from ${store.table('search_index')}
        where id = ${argument(0, 'bigint')} for key share) as live,
      (select count(*) = ${argument(2, 'bigint')} from (select from ${store.table(kind)}
        where id = any(${argument(1, 'bigint[]')}) order by id for key share) locked) as present`
    : sql`select true as live, true as present`;
  const names = sql.raw(COLUMNS.map(([name]) => name).join(', '));
  const lists = COLUMNS.map(([, type], at) => argument(at + 4, `${type}[]`));
  const counts = [sql`(select count(*) from added)`, sql`(select count(*) from posted)`];
  return sql`with ready as materialized (${ready}),
    added as (insert into ${store.table(`${kind}_entry`)} (${names})
      select * from unnest(${sql.join(lists)}) input(${names})
      where (select live and present from ready) order by entity_id, id
      on conflict do nothing returning entity_id, id, index_id, key),
    posted as (insert into ${store.table(`${kind}_term`)}
      (entity_id, entry_id, index_id, key, frequency, length, term, positions, whole)
      select added.*, (t -> 0)::integer, (t -> 1)::integer, t ->> 2, (t ->> 3)::integer[], t ->> 4
      from added, jsonb_array_elements(${argument(3, 'jsonb')} -> (entity_id || ' ' || id)) t
      returning 1)
    select ${outputs([sql`live`, sql`present`, ...counts])} from ready`;
}
