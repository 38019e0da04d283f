import { sql } from 'kysely';
import { quote } from '../../core/describe.js';
import { QueryError } from '../../core/errors.js';
import { readText, type Row } from '../../core/records.js';
import { compile, type Sql, type Statement } from '../../database/statement.js';
import type { Declaration } from '../../model/declaration.js';
import { outputs } from '../../query/compile/expressions.js';
import { FORMAT } from './tables.js';

/** What a schema holds now. */
export interface Catalog {
  readonly schemaExists: boolean;
  readonly hasGraph: boolean;
  /** Each table and index by name, and whether it is usable, as a failed build's index is not. */
  readonly relations: ReadonlyMap<string, boolean>;
  readonly declarations: ReadonlyMap<string, Declaration>;
  /** Where pg_trgm is installed, if it is and this role may use it. */
  readonly trigramSchema: string | undefined;
}

/** Runs one statement of a migration. */
export type Run = (query: Sql) => Promise<Row[]>;

export function runWith(run: (statement: Statement) => Promise<Row[]>): Run {
  return (query) => run(compile(query));
}

/** Reads the catalog, and refuses a graph in a newer format. */
export async function readCatalog(run: Run, schema: string): Promise<Catalog> {
  const trigrams = sql`(select n.nspname from pg_extension e
    join pg_namespace n on n.oid = e.extnamespace
    where e.extname = 'pg_trgm' and has_schema_privilege(n.oid, 'usage'))`;
  const facts = outputs([sql`c.relname`, sql`i.indisvalid`, sql`n.nspname`, trigrams]);
  const found = await run(sql`select ${facts}
    from (select) always left join pg_namespace n on n.nspname = ${schema}
    left join pg_class c on c.relnamespace = n.oid left join pg_index i on i.indexrelid = c.oid`);
  const [schemaExists, trigramSchema] = [found[0]?.[2] === schema, found[0]?.[3] ?? undefined];
  const relations = new Map(found.map((row) => [readText(row), row[1] !== 'false']));
  const hasGraph = relations.has('graph_format');
  const declarations = new Map<string, Declaration>();
  if (hasGraph) {
    const [row] = await run(sql`select max(version)::text from ${sql.id(schema, 'graph_format')}`);
    if (Number(readText(row)) > FORMAT) throw tooNew(schema, readText(row));
    const columns = outputs([sql`name`, sql`definition`]);
    for (const entry of await run(sql`select ${columns} from ${sql.id(schema, 'declaration')}`)) {
      declarations.set(readText(entry), JSON.parse(readText(entry, 1)) as Declaration);
    }
  }
  return { schemaExists, hasGraph, relations, declarations, trigramSchema };
}

function tooNew(schema: string, format: string): QueryError {
  return new QueryError(
    'FORMAT_TOO_NEW',
    `The graph in schema ${quote(schema)} has storage format ${format}, and this version of ` +
      `kithgraph knows formats up to ${FORMAT}. Upgrade kithgraph.`,
  );
}
