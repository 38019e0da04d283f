import { sql } from 'kysely';
import type { Table } from '../../core/records.js';
import type { Sql } from '../../database/statement.js';
import { recordColumns } from './expressions.js';
import type { Compilation } from './frame.js';

/** As JSON, the records of the relationships with these ids, in order. */
export function relationshipsAlong(compilation: Compilation, ids: Sql): Sql {
  const record = asRow('relationship', 'link');
  return sql`(select json_agg(${record} order by part.place) ${links(compilation, ids)})`;
}

/** As JSON, the records of their ends and of `start`, in any order. */
export function nodesAlong(compilation: Compilation, ids: Sql, start?: Sql): Sql {
  const ends = sql`array(select unnest(array[link.start_id, link.end_id]) ${links(compilation, ids)})`;
  return sql`(select json_agg(${asRow('node', 'stop')}) from ${compilation.table('node')} stop
    where stop.id = any(${start ? sql`${start} || ${ends}` : ends}))`;
}

function links(compilation: Compilation, ids: Sql): Sql {
  return sql`from unnest(${ids}) with ordinality part(id, place)
    join ${compilation.table('relationship')} link on link.id = part.id`;
}

function asRow(table: Table, source: string): Sql {
  const columns = recordColumns(table, source).map((value) => sql`${value}::text`);
  return sql`json_build_array(${sql.join(columns)})`;
}
