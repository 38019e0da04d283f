import { sql } from 'kysely';
import { readId, readText } from '../core/records.js';
import { arrayText, type Sql } from '../database/statement.js';
import { all, argument, hasLabels } from '../query/compile/expressions.js';
import { linkSource } from '../query/compile/hop.js';
import type { DeleteRule } from '../query/plan.js';
import type { Store } from './store.js';

/**
 * Locks every node that deleting locked ones would cascade to. A statement cannot see a link that
 * commits while it waits for a lock, so it is repeated until it finds nothing new.
 *
 * @returns The ids of those nodes, and the given ones.
 */
export async function lockCascade(store: Store, ids: readonly number[]): Promise<number[]> {
  const rules = store.rules.onDelete('cascade');
  if (rules.length === 0) return [...ids];
  const key = `lock cascade ${JSON.stringify(rules)}`;
  for (let locked = ids.join(); ;) {
    const [row] = await store.runTemplate(key, [arrayText(ids)], () => lockDoomed(store, rules));
    if (readText(row) === locked) return locked.split(',').filter(Boolean).map(readId);
    locked = readText(row);
  }
}

function lockDoomed(store: Store, rules: readonly DeleteRule[]): Sql {
  const node = store.table('node');
  const branches = rules.map(({ owner, link }) => {
    const { source, near, far, conditions } = linkSource(store.table('relationship'), link, 'r');
    const tests = [sql`${near} = n.id`, ...conditions, ...hasLabels(sql`n.labels`, [[owner]])];
    return sql`select ${far} as id from ${node} n, ${source}
      where n.id = doomed.id and ${all(tests)}`;
  });
  return sql`with recursive doomed(id) as (select unnest(${argument(0, 'bigint[]')})
    union select next.id
    from doomed cross join lateral (${sql.join(branches, sql` union all `)} offset 0) next)
    select string_agg(id::text, ',' order by id) as ids from (select id from ${node}
    where id = any(array(select id from doomed)) order by id for update) locked`;
}
