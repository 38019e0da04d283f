import { sql } from 'kysely';
import { readId, readText } from '../core/records.js';
import { compile, type Sql } from '../database/statement.js';
import type { Store } from './store.js';

/** The relationships of one node that share a type and a direction. A loop is outgoing. */
export interface Fan {
  readonly node: number;
  readonly type: string;
  readonly direction: 'out' | 'in';
}

/** One relationship of a fan. */
export interface Spoke {
  readonly id: number;
  /** The node at its other end. */
  readonly far: number;
}

const ENDS = {
  out: { near: sql`r.start_id`, far: sql`r.end_id` },
  in: { near: sql`r.end_id`, far: sql`r.start_id` },
};

const PAGE = 2000;

/**
 * A node's fans, the outgoing first, by type. It skips through the index from one type to the next,
 * so the number of relationships costs nothing. An incoming fan may be of loops alone, and so empty.
 */
export async function fansOf(store: Store, node: number, signal: AbortSignal): Promise<Fan[]> {
  const types = (direction: Fan['direction']): Sql => {
    const next = (after: Sql): Sql => sql`(select r.type from ${store.table('relationship')} r
      where ${ENDS[direction].near} = ${node} and r.type > ${after} order by r.type limit 1)`;
    return sql`(with recursive t (type) as (
        select ${next(sql`''`)} union all select ${next(sql`t.type`)} from t where type is not null)
      select ${sql.lit(direction)}::text as direction, type from t where type is not null)`;
  };
  const query = sql`${types('out')} union all ${types('in')} order by direction desc, type`;
  const rows = await store.database.run(compile(query), { signal });
  return rows.map((row) => ({
    node,
    direction: readText(row) === 'out' ? 'out' : 'in',
    type: readText(row, 1),
  }));
}

/** Up to `most` of a fan, in pages. They come in the index's order, so each scan ends early. */
export async function* spokesOf(
  store: Store,
  fan: Fan,
  most: number,
  signal: AbortSignal,
): AsyncGenerator<Spoke[]> {
  const { far } = ENDS[fan.direction];
  let after: Spoke | undefined;
  for (let left = most; left > 0; left -= PAGE) {
    const onward = after ? sql`and (${far}, r.id) > (${after.far}, ${after.id})` : sql``;
    const query = sql`select r.id::text as spoke, ${far}::text as far ${within(store, fan)} ${onward}
      order by ${far}, r.id limit ${Math.min(left, PAGE)}`;
    const rows = await store.database.run(compile(query), { signal, prepare: false });
    const page = rows.map((row) => ({ id: readId(row[0]), far: readId(row[1]) }));
    yield page;
    if (page.length < PAGE) return;
    after = page.at(-1);
  }
}

export async function sizeOf(store: Store, fan: Fan, signal: AbortSignal): Promise<number> {
  const query = sql`select count(*)::text ${within(store, fan)}`;
  const [row] = await store.database.run(compile(query), { signal, prepare: false });
  return Number(readText(row));
}

function within(store: Store, { node, type, direction }: Fan): Sql {
  const { near, far } = ENDS[direction];
  return sql`from ${store.table('relationship')} r where ${near} = ${node} and r.type = ${type}
    ${direction === 'in' ? sql`and ${far} <> ${node}` : sql``}`;
}
