import { sql } from 'kysely';
import type { Table } from '../../core/records.js';
import type { Sql } from '../../database/statement.js';
import type { Declaration } from '../../model/declaration.js';
import {
  all,
  any,
  belongsTo,
  comparable,
  hasLabels,
  hasType,
} from '../../query/compile/expressions.js';
import type { LinkRule } from '../rules.js';

/** The partial index behind a declaration. */
export interface IndexShape {
  readonly table: Table;
  readonly unique: boolean;
  readonly method: 'btree' | 'gin';
  readonly columns: readonly Sql[];
  readonly predicate: Sql;
  /** The planner takes no statistics from a partial index, so these get their own. */
  readonly estimated: readonly Sql[];
}

export function indexShape(it: Declaration): IndexShape | undefined {
  switch (it.kind) {
    case 'scan':
    case 'index':
    case 'unique': {
      const keys = it.kind === 'scan' ? [] : it.keys;
      const values = keys.map(
        ({ key, domain }) => sql`(${comparable(sql`properties`, key, domain)})`,
      );
      const unique = it.kind === 'unique';
      // An array or a JSON value is searched by what it contains.
      const gin = !unique && keys.length === 1 && keys[0]?.domain === 'json';
      const tieBreak = unique || gin ? [] : [sql`id`];
      return {
        table: it.table,
        unique,
        method: gin ? 'gin' : 'btree',
        columns: [...values, ...tieBreak],
        predicate: belongsTo(it.table, it.owner, (name) => sql.raw(name)),
        estimated: gin ? [] : values,
      };
    }
    case 'hasOne':
      return linkIndex(it, [sql.raw(`${it.side}_id`)]);
    case 'uniqueLink':
      return linkIndex(
        it,
        it.eitherWay
          ? [sql`least(start_id, end_id)`, sql`greatest(start_id, end_id)`]
          : [sql`start_id`, sql`end_id`],
      );
    case 'onDelete':
    case 'timestamp':
    case 'search':
    case 'autoIndex':
      return undefined;
  }
}

function linkIndex(rule: LinkRule, columns: Sql[]): IndexShape {
  const ends = (start: Sql, end: Sql): Sql =>
    all([...hasLabels(start, rule.startLabels), ...hasLabels(end, rule.endLabels)]);
  const ways = [ends(sql`start_labels`, sql`end_labels`)];
  if (rule.kind === 'uniqueLink' && rule.eitherWay)
    ways.push(ends(sql`end_labels`, sql`start_labels`));
  const predicate = all([...hasType(sql`type`, [rule.type]), any(ways)]);
  return {
    table: 'relationship',
    unique: true,
    method: 'btree',
    columns,
    predicate,
    estimated: [],
  };
}
