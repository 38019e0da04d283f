import { sql } from 'kysely';
import type { ElementIds, Records } from '../core/graph-source.js';
import { readId, readText, type Row } from '../core/records.js';
import { arrayText, type Sql, type Statement } from '../database/statement.js';
import { argument, outputs } from '../query/compile/expressions.js';
import { belongs } from '../store/searching/belongs.js';
import { numberText, readNumber } from '../store/searching/columns.js';
import { elementsQuery, elementsValues, recordsIn } from '../store/searching/read-elements.js';
import type { Store } from '../store/store.js';
import type { Content } from './content.js';
import { readHorizon, type Horizon } from './horizon.js';
import type { NodeChange, RelationshipChange } from './topology-editor.js';

/** All that one statement saw. */
export interface Changes {
  readonly horizon: Horizon;
  /** Another one means that the log may have a gap. It is `null` while a trigger is off. */
  readonly epoch: string | null;
  /** Whether the changes were too many to list, or are no longer all in the log. */
  readonly reload: boolean;
  readonly nodes: readonly NodeChange[];
  readonly relationships: readonly RelationshipChange[];
  /** The rows that were asked for. */
  readonly records: Records;
}

/** Stands where a relationship's row has its start, to mark the one row that is no record. */
const MARK = 'changes';

/** One statement for the rows of a result, and for all that has changed since a horizon. */
export function changesStatement(
  store: Store,
  content: Content,
  since: Horizon,
  ids: ElementIds,
): Statement {
  const values = [...elementsValues(ids), since.xmax, arrayText(since.running)];
  return store.plans.template(`changes ${JSON.stringify(content)}`, values, () => {
    const nodes = sql`(select json_agg(json_build_array(c.id, n.labels, n.numbers))
      from unnest(log.nodes) c(id) left join lateral (
        select labels, ${numbers(content.nodeProperties)} from ${store.table('node')}
        where id = c.id limit 1) n on true)`;
    const relationships = sql`(
      select json_agg(json_build_array(c.id, r.type, r.numbers, c.start_id, c.end_id))
      from unnest(log.relationships, log.starts, log.ends) c(id, start_id, end_id)
      left join lateral (
        select type, start_id, end_id, ${numbers(content.weights)}
        from ${store.table('relationship')}
        where id = c.id and ${belongs(content, 'relationship')} limit 1) r
      on r.start_id = c.start_id and r.end_id = c.end_id)`;
    const state = [sql`snapshot`, sql`epoch`, sql`reload`];
    return sql`${elementsQuery(store)}
      union all select ${outputs([...state, nodes, sql.lit(MARK), relationships])}
      from ${sql.id(store.schema, 'projection_changes')}(
        ${argument(2, 'bigint')}, ${argument(3, 'bigint[]')}) log`;
  });
}

function numbers(keys: readonly string[]): Sql {
  const texts = keys.map((key) => numberText(sql`properties`, key));
  return sql`array[${sql.join(texts)}]::text[] as numbers`;
}

type Texts = (string | null)[] | null;
type Changed = [id: number, name: string | null, numbers: Texts, ...ends: number[]];

export function changesIn(rows: Row[]): Changes {
  const at = rows.findLastIndex((row) => row[4] === MARK);
  const [row] = rows.splice(at, 1);
  // The statement above wrote these lists.
  const list = (column: number): Changed[] => JSON.parse(row?.[column] ?? '[]') as Changed[];
  const id = (value: number | undefined): number => readId(String(value));
  return {
    horizon: readHorizon(readText(row)),
    epoch: row?.[1] ?? null,
    reload: readText(row, 2) === 'true',
    nodes: list(3).map((it) => ({ id: id(it[0]), labels: it[1], values: floatsIn(it[2]) })),
    relationships: list(5).map((it) => ({
      id: id(it[0]),
      type: it[1],
      costs: floatsIn(it[2]),
      startId: id(it[3]),
      endId: id(it[4]),
    })),
    records: recordsIn(rows),
  };
}

function floatsIn(texts: Texts): number[] {
  return texts?.map(readNumber) ?? [];
}
