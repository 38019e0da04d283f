import { sql } from 'kysely';
import type { Sql } from '../../database/statement.js';
import type { Delete, DeleteRule } from '../plan.js';
import { all, hasLabels, outputs } from './expressions.js';
import type { Frame, Compilation } from './frame.js';
import { linkSource } from './hop.js';

/**
 * Gives one row: the count of targets deleted, and if a restrict rule stopped the deletion, that
 * rule's place, the node and its neighbour. A node's relationships go by their foreign keys.
 *
 * @param targets A frame with one row per target, which is its current variable.
 */
export function compileDelete(targets: Frame, { cascade, restrict }: Delete): Sql {
  const { compilation } = targets;
  const table = compilation.table(targets.binding(targets.current).table);
  const row = sql.raw(targets.row(targets.current));
  const locked = sql`${targets.select(sql`${row}.id`)} order by ${row}.id for update of ${row}`;
  if (cascade.length === 0 && restrict.length === 0) {
    return sql`with done as (delete from ${table} where id = any(array(${locked})) returning 1)
      select count(*)::text from done`;
  }
  const followed = sql` union select next.id from ${neighbours(compilation, cascade)}`;
  // A neighbour that is itself deleted holds nothing back.
  const kept = sql`select next.id from ${neighbours(compilation, restrict)}
    except select id from doomed limit 1`;
  const blockers = sql`select next.rule, doomed.id as owner, next.id as other
    from ${neighbours(compilation, restrict)} where next.id = (${kept}) limit 1`;
  const result = [
    sql`(select count(*) from (select id from done intersect select id from target) own)`,
    ...['rule', 'owner', 'other'].map((name) => sql`(select ${sql.raw(name)} from blocker)`),
  ];
  return sql`with recursive target as (${locked}),
    doomed(id) as (select id from target${cascade.length > 0 ? followed : sql``}),
    blocker as (${blockers}),
    done as (delete from ${table} where not exists (select from blocker) and id = any(array(
    select id from ${table} where id = any(array(select id from doomed)) order by id for update))
    returning id)
    select ${outputs(result)}`;
}

/** Each doomed node's neighbours under the rules, as the source `next`. */
function neighbours(compilation: Compilation, rules: readonly DeleteRule[]): Sql {
  const branches = rules.map(({ owner, link }, rule) => {
    const { source, near, far, conditions } = linkSource(
      compilation.table('relationship'),
      link,
      'r',
    );
    const tests = [sql`${near} = n.id`, ...conditions, ...hasLabels(sql`n.labels`, [[owner]])];
    return sql`select ${far} as id, ${sql.lit(rule)} as rule
      from ${compilation.table('node')} n, ${source} where n.id = doomed.id and ${all(tests)}`;
  });
  if (branches.length === 0) branches.push(sql`select 0::bigint as id, 0 as rule where false`);
  return sql`doomed cross join lateral (${sql.join(branches, sql` union all `)} offset 0) next`;
}
