import { sql } from 'kysely';
import { readText } from '../core/records.js';
import type { Sql } from '../database/statement.js';
import { all, argument, hasLabels } from '../query/compile/expressions.js';
import { linkSource } from '../query/compile/hop.js';
import type { DeleteRule } from '../query/plan.js';
import type { Store } from './store.js';

/**
 * Locks every node that deleting a locked one would cascade to. A statement cannot see a link that
 * commits while it waits for a lock, so it is repeated until it finds nothing new.
 */
export async function lockCascade(store: Store, id: number): Promise<void> {
  const rules = store.rules.onDelete('cascade');
  if (rules.length === 0) return;
  const key = `lock cascade ${JSON.stringify(rules)}`;
  for (let locked = String(id); ;) {
    const [row] = await store.runTemplate(key, [id], () => lockDoomed(store, rules));
    if (readText(row) === locked) return;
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
  return sql`with recursive doomed(id) as (select ${argument(0, 'bigint')} union select next.id
    from doomed cross join lateral (${sql.join(branches, sql` union all `)} offset 0) next)
    select string_agg(id::text, ',' order by id) as ids from (select id from ${node}
    where id = any(array(select id from doomed)) order by id for update) locked`;
}
