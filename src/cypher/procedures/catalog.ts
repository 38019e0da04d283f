import { sql } from 'kysely';
import { decodeLabels } from '../../core/labels.js';
import { readText } from '../../core/records.js';
import { compile, type Sql } from '../../database/statement.js';
import { readCatalog, runWith } from '../../store/schema/catalog.js';
import type { Store } from '../../store/store.js';
import { nameIn, objectOf } from '../run/schema-command.js';
import { orderTexts } from '../values/compare.js';
import type { Procedure } from './procedure.js';
import { defineProcedure } from './procedures.js';

/** The procedures that say what a graph holds. */
export function catalogProcedures(store: Store): Record<string, Procedure> {
  const [node, relationship] = [store.table('node'), store.table('relationship')];
  const keysOf = (table: Sql): Sql => sql`select jsonb_object_keys(properties) from ${table}`;
  return {
    'db.labels': names(store, 'label', sql`select distinct labels from ${node}`, decodeLabels),
    'db.relationshipTypes': names(
      store,
      'relationshipType',
      sql`select distinct type from ${relationship}`,
    ),
    'db.propertyKeys': names(
      store,
      'propertyKey',
      sql`${keysOf(node)} union ${keysOf(relationship)}`,
    ),
    'db.indexes': indexes(store, 'index'),
    'db.constraints': indexes(store, 'constraint'),
  };
}

function names(
  { database }: Store,
  column: string,
  query: Sql,
  read = (text: string): string[] => [text],
): Procedure {
  return defineProcedure({
    outputs: { [column]: 'string' },
    async run(_, { signal }) {
      const rows = await database.run(compile(query), { signal });
      const found = new Set(rows.flatMap((row) => read(readText(row))));
      return [...found].sort(orderTexts).map((name) => ({ [column]: name }));
    },
  });
}

function indexes({ database, schema }: Store, object: 'index' | 'constraint'): Procedure {
  return defineProcedure({
    outputs: { name: 'string', entityType: 'string', labelOrType: 'string', properties: 'list' },
    async run(_, { signal }) {
      const run = runWith((statement) => database.run(statement, { prepare: false, signal }));
      const { declarations } = await readCatalog(run, schema);
      const all = [...declarations.values()].filter((it) => 'keys' in it);
      const byName = new Map(
        all.filter((it) => objectOf(it) === object).map((it) => [nameIn(it), it]),
      );
      return [...byName]
        .sort(([a], [b]) => orderTexts(a, b))
        .map(([name, { table, owner, keys }]) => {
          return {
            name,
            entityType: table,
            labelOrType: owner,
            properties: keys.map(({ key }) => key),
          };
        });
    },
  });
}
