import { sql } from 'kysely';
import { readId, readRecord, readText } from '../../../core/records.js';
import { compile, type Sql } from '../../../database/statement.js';
import { foldCase, foldingInto } from '../../../query/case-folding.js';
import { outputs, recordColumns } from '../../../query/compile/expressions.js';
import { valueOf } from '../../../query/parameter.js';
import { findRecords } from '../../../store/read-records.js';
import type { Store } from '../../../store/store.js';
import { SAMPLE, type Hit, type Hits } from '../wire.js';
import { drawnRecord } from './drawn.js';

/** No index serves a part of any value, so a request reads this many nodes, and the page goes on. */
export const STRETCH = 25_000;

/** Characters of an excerpt before the match, and in all. */
const [LEAD, EXCERPT] = [20, 100];

/** Finds `text` in the values of the next stretch of nodes, whatever its case. `#7` is an id. */
export async function search(
  store: Store,
  text: string,
  after: number,
  signal: AbortSignal,
): Promise<Hits> {
  if (/^#\d{1,15}$/.test(text)) return byId(store, Number(text.slice(1)), signal);
  const node = store.table('node');
  const stretch = sql`select count(*)::text as read, max(id)::text as last
    from (select id from ${node} where id > ${after} order by id limit ${sql.lit(STRETCH)}) ids`;
  const [span] = await store.database.run(compile(stretch), { signal });
  const read = Number(readText(span));
  if (read === 0) return { hits: [], matched: 0, read, next: null };
  const last = readId(span?.[1]);
  const columns = [sql`m.rank`, sql`m.key`, sql`m.excerpt`, sql`best.matched`];
  const found = sql`select ${outputs([...columns, ...recordColumns('node', 'n')])}
    from (select n.id, count(*) over () as matched
      from ${node} n, lateral (${bestMatch(text)}) m
      where n.id > ${after} and n.id <= ${last}
      order by m.rank, n.id limit ${sql.lit(SAMPLE)}) best
    join ${node} n on n.id = best.id, lateral (${bestMatch(text)}) m order by m.rank, n.id`;
  const rows = await store.database.run(compile(found), { signal, prepare: false });
  const hits = rows.map((row): Hit => ({
    node: drawnRecord(readRecord('node', row, columns.length)),
    rank: Number(readText(row)),
    key: readText(row, 1),
    excerpt: readText(row, 2),
  }));
  return { hits, matched: Number(readText(rows[0], 3)), read, next: read < STRETCH ? null : last };
}

/** The one property of the node `n` that matches best, if any does. */
function bestMatch(text: string): Sql {
  const wanted = foldCase(text);
  const letters = new Set(wanted);
  const { from, to } = foldingInto((letter) => letters.has(letter));
  const [lead, length] = [sql.lit(LEAD), sql.lit(EXCERPT)];
  return sql`select key,
      case when at > 1 then 2 when length(value) > length(${wanted}::text) then 1 else 0 end as rank,
      case when at > ${lead} + 1 then '…' else '' end
        || substr(value, greatest(1, at - ${lead}), ${length}) as excerpt
    from (select key, value, strpos(translate(value, ${valueOf(from)}, ${valueOf(to)}), ${wanted}) at
      from jsonb_each_text(n.properties) where jsonb_typeof(n.properties -> key) <> 'object') p
    where at > 0 order by rank, length(value), key collate "C" limit 1`;
}

async function byId(store: Store, id: number, signal: AbortSignal): Promise<Hits> {
  const records = await findRecords(store, 'node', [id], signal);
  const hits = [...records.values()].map((record): Hit => ({
    node: drawnRecord(record),
    rank: 0,
    key: 'id',
    excerpt: String(id),
  }));
  return { hits, matched: hits.length, read: hits.length, next: null };
}
