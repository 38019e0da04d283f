import { sql } from 'kysely';
import type { Progress } from '../../algorithms/analytics/progress.js';
import type { Column } from '../../algorithms/analytics/storage.js';
import { readText } from '../../core/records.js';
import { encodeFloat } from '../../core/values/encode.js';
import { arrayText, type Sql } from '../../database/statement.js';
import { belongsTo, column, objectOf, placeholder } from '../../query/compile/expressions.js';
import { parameter, shapeOf, type Parameter } from '../../query/parameter.js';
import type { Stamp } from '../../query/plan.js';
import { lockNodes } from '../lock-nodes.js';
import type { Store } from '../store.js';
import { keysWritten, stampsFor } from '../timestamps.js';
import { withUpkeep } from '../write-hook.js';

const NODES_PER_STATEMENT = 10_000;

interface Batch {
  readonly key: Parameter;
  readonly ids: Parameter;
  /** An object from id to value, without the nodes that are to lose the property. */
  readonly values: Parameter;
  readonly stamps: readonly Stamp[];
}

/**
 * Gives each node its value as one property, all or nothing. A node that has been deleted is
 * skipped, and one that would not change is left alone, version and timestamps too.
 */
export async function writeColumn(
  store: Store,
  key: string,
  { ids, values, type }: Column,
  progress: Progress,
  signal?: AbortSignal,
): Promise<void> {
  const encode = type === 'float' ? encodeFloat : String;
  const patch = { set: new Map([[key, '']]), remove: [], increments: [] };
  const stamps = stampsFor(store, 'node', patch);
  const reach = { table: 'node', keys: keysWritten(store, 'node', patch) } as const;
  progress.begin('write');
  const changed = await store.database.atomically(async () => {
    let count = 0;
    // The ids rise from batch to batch, so all locks are taken in their order.
    for (let from = 0; from < ids.length; from += NODES_PER_STATEMENT) {
      const some = Array.from(ids.subarray(from, from + NODES_PER_STATEMENT));
      const entries = some.flatMap((id, at) =>
        Number.isFinite(values[from + at]) ? [`"${id}":${encode(values[from + at])}`] : [],
      );
      await lockNodes(store, some);
      const batch = {
        key: parameter('text', key),
        ids: parameter('bigint[]', arrayText(some)),
        values: parameter('jsonb', `{${entries.join(',')}}`),
        stamps,
      };
      const write = (): Promise<number> => writeBatch(store, batch);
      count += await withUpkeep(store, reach, write, () => some);
      progress.advance(some.length / ids.length);
    }
    // Before the commit, so that a listener that throws leaves nothing written.
    progress.end();
    return count;
  }, signal);
  await store.statistics.changed('node', changed, 'rewritten');
}

/** @returns How many nodes changed. */
async function writeBatch(store: Store, batch: Batch): Promise<number> {
  const { shape, values } = shapeOf(batch);
  const [row] = await store.runTemplate(`write column ${shape}`, values, () =>
    // The shape is the batch itself, with a slot in the place of each value.
    update(store, JSON.parse(shape) as Batch),
  );
  return Number(readText(row));
}

function update(store: Store, batch: Batch): Sql {
  const key = placeholder(batch.key);
  const value = sql`((select by_id from input) -> t.id::text)`;
  const changed = sql`case when ${value} is null then t.properties - ${key}
    else t.properties || ${objectOf(key, value)} end`;
  const stamps = batch.stamps.map(({ owner, value: stamp }) => {
    const applies = belongsTo('node', owner, (name) => column('t', name));
    return sql`case when ${applies} then ${placeholder(stamp)} else '{}' end`;
  });
  // The values are compared as text, since jsonb holds 1 and 1.0 equal.
  return sql`with input as materialized (select ${placeholder(batch.values)} as by_id),
    done as (update ${store.table('node')} t
      set properties = ${sql.join([changed, ...stamps], sql` || `)}, version = version + 1
      where t.id = any(${placeholder(batch.ids)})
        and (t.properties -> ${key})::text is distinct from ${value}::text
      returning 1)
    select count(*)::text from done`;
}
