import { sql, type Kysely } from 'kysely';
import { checkName, invalidArgument } from '../../core/arguments.js';
import { isPlainObject } from '../../core/describe.js';
import { readText, type Table } from '../../core/records.js';
import { callerKysely } from '../../database/caller-kysely.js';
import { compile, type Sql } from '../../database/statement.js';
import { belongsTo, objectOf } from '../../query/compile/expressions.js';
import { countChanged } from '../../query/compile/update.js';
import { parameter } from '../../query/parameter.js';
import { scan } from '../../query/steps.js';
import type { Store } from '../store.js';
import { changeMany, labelParameters, type LabelChange } from '../update.js';

/** What a data migration works with. Each helper gives the number of rows that it changed. */
export interface MigrationTools<G = unknown> {
  /** The graph that is being migrated. Its calls join the migration's transaction. */
  readonly graph: G;
  /** For SQL of your own, in the migration's transaction. */
  readonly kysely: Kysely<unknown>;
  /** Gives every node with the label `from` the label `to` instead. */
  readonly renameLabel: (from: string, to: string) => Promise<number>;
  /** Gives every node with the label `on` one more, as a class that gains a parent needs. */
  readonly addLabel: (on: string, label: string) => Promise<number>;
  /** Gives every relationship of the type `from` the type `to`. */
  readonly renameType: (from: string, to: string) => Promise<number>;
  /** Moves a property to another key. Throws if that would overwrite a value. */
  readonly renameProperty: (
    on: { readonly label: string } | { readonly type: string },
    from: string,
    to: string,
  ) => Promise<number>;
}

export function migrationTools<G>(store: Store, graph: G): MigrationTools<G> {
  const relabel = async (on: string, change: LabelChange): Promise<number> => {
    for (const label of [on, ...change.add]) checkName(label, 'A label');
    return changeMany(store, { table: 'node' }, (listsIds) =>
      store.run({
        steps: [scan('node', on)],
        result: {
          kind: 'update',
          set: parameter('jsonb', '{}'),
          increments: [],
          stamps: [],
          labels: labelParameters(change),
          single: false,
          listsIds,
        },
      }),
    );
  };
  return {
    graph,
    kysely: callerKysely(store.database),
    renameLabel: (from, to) => relabel(from, { add: [to], remove: from === to ? [] : [from] }),
    addLabel: (on, label) => relabel(on, { add: [label], remove: [] }),
    renameType: async (from, to) =>
      change(store, 'relationship', from, sql`type = ${checkName(to, 'A type')}`, sql`true`),
    renameProperty: async (on, from, to) => {
      if (!isPlainObject(on) || 'label' in on === 'type' in on) {
        throw invalidArgument('renameProperty() needs { label } or { type } first.');
      }
      return 'label' in on
        ? renameProperty(store, 'node', on.label, from, to)
        : renameProperty(store, 'relationship', on.type, from, to);
    },
  };
}

async function renameProperty(
  store: Store,
  table: Table,
  owner: string,
  from: string,
  to: string,
): Promise<number> {
  const text = (name: string): Sql => sql`${checkName(name, 'A key')}::text`;
  const [old, key] = [text(from), text(to)];
  if (from === to) return 0;
  const [clash] = await store.database.run(
    compile(sql`select id::text from ${store.table(table)}
      where ${ownedBy(table, owner)} and properties ?& array[${old}, ${key}] limit 1`),
  );
  if (clash !== undefined) {
    const id = readText(clash);
    throw invalidArgument(`Cannot rename ${owner}.${from}: ${table} ${id} has ${to} as well.`);
  }
  const moved = sql`properties = (properties - ${old})
    || ${objectOf(key, sql`properties -> ${old}`)}`;
  return change(store, table, owner, moved, sql`properties ? ${old}`);
}

async function change(
  store: Store,
  table: Table,
  owner: string,
  set: Sql,
  test: Sql,
): Promise<number> {
  const update = sql`update ${store.table(table)} t set ${set}, version = version + 1
    where ${ownedBy(table, owner)} and ${test}`;
  return changeMany(store, { table }, (listsIds) =>
    store.database.run(compile(countChanged(update, 't', listsIds)), { prepare: false }),
  );
}

function ownedBy(table: Table, owner: string): Sql {
  const what = table === 'node' ? 'A label' : 'A type';
  return belongsTo(table, checkName(owner, what), (name) => sql.raw(name));
}
