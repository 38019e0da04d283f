import { sql } from 'kysely';
import type { Direction } from '../core/direction.js';
import { arrayText, type Sql } from '../database/statement.js';
import type { HasOneDeclaration } from '../model/declaration.js';
import { all, any, argument, hasLabels, hasType } from '../query/compile/expressions.js';
import { lockNodes } from './lock-nodes.js';
import type { LinkRule } from './rules.js';
import type { Store } from './store.js';

export interface Ends {
  readonly startId: number;
  readonly endId: number;
}

/** The nodes whose locks stand guard over these links. */
export function guardedIds(rules: readonly LinkRule[], links: readonly Ends[]): number[] {
  return rules.flatMap((rule) =>
    links.map(({ startId, endId }) => {
      if (rule.kind === 'hasOne') return rule.side === 'start' ? startId : endId;
      return rule.eitherWay ? Math.min(startId, endId) : startId;
    }),
  );
}

/** Tests for the links that each has-one gives the nodes in the argument of its place. */
export function heldUnder(rules: readonly HasOneDeclaration[]): Sql[] {
  return rules.map((rule, slot) =>
    all([
      sql`${sql.raw(`${rule.side}_id`)} = any(${argument(slot, 'bigint[]')})`,
      ...hasType(sql`type`, [rule.type]),
      ...hasLabels(sql`start_labels`, rule.startLabels),
      ...hasLabels(sql`end_labels`, rule.endLabels),
    ]),
  );
}

/**
 * Takes the locks for giving a node `links` in the place of those it has. If the far nodes have a
 * has-one, their old links go too. All are locked at once and in order, or else two writers who
 * each take what the other gives up would deadlock.
 *
 * @returns Whether the node exists.
 */
export async function lockForRelinking(
  store: Store,
  ownerId: number,
  type: string,
  direction: Direction,
  links: readonly Ends[],
): Promise<boolean> {
  const rules = store.rules.onLinks(type);
  if (!(await lockNodes(store, [ownerId, ...guardedIds(rules, links)])).has(ownerId)) return false;
  const near = { out: ['start'], in: ['end'], both: ['start', 'end'] }[direction];
  const far = rules
    .filter((rule) => rule.kind === 'hasOne')
    .filter(({ side }) => direction === 'both' || !near.includes(side));
  if (far.length === 0 || links.length === 0) return true;
  const values = [...far.map((rule) => arrayText(guardedIds([rule], links))), ownerId];
  await store.runTemplate(`relink ${direction} ${JSON.stringify(far)}`, values, () => {
    const own = near.map((side) =>
      all([
        sql`${sql.raw(`${side}_id`)} = ${argument(far.length, 'bigint')}`,
        ...hasType(sql`type`, [type]),
      ]),
    );
    return sql`select count(*)::text from (select from ${store.table('relationship')}
      where ${any([...own, ...heldUnder(far)])} order by id for update) locked`;
  });
  return true;
}
