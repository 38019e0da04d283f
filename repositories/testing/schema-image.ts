import { sql } from 'kysely';
import { readText, type Row } from '../../src/core/records.js';
import type { Database } from '../../src/database/database.js';
import { compile, type Sql, type Statement } from '../../src/database/statement.js';

/** Deleted rows stay in their table, so past this growth a new schema is the quicker one. */
const MOST_GROWTH_BYTES = 1024 * 1024;

/**
 * A schema as it was once, and the means to put it back so. It deletes and inserts rows, since
 * TRUNCATE makes a new file for every index and has every prepared statement planned again.
 */
export interface SchemaImage {
  readonly schema: string;
  readonly outline: Outline;
  readonly restore: readonly Statement[];
}

interface Outline {
  /** Changes with any table, column, index, constraint or trigger. */
  readonly structure: string;
  readonly bytes: number;
}

export async function takeImage(database: Database, schema: string): Promise<SchemaImage> {
  const read = (query: Sql): Promise<Row[]> => database.run(compile(query), { prepare: false });
  const [clear, refill]: [Sql[], Sql[]] = [[], []];
  const relations = await read(sql`select relname::text, relkind::text, oid::text from pg_class
    where relnamespace = ${namespace(schema)} and relkind in ('r', 'S')`);
  for (const relation of relations) {
    const name = sql.id(schema, readText(relation));
    if (relation[1] === 'S') {
      const [[last, called] = []] = await read(
        sql`select last_value::text, is_called::text from ${name}`,
      );
      const sequence = sql`format('%I.%I', ${schema}::text, ${relation[0]}::text)`;
      refill.push(sql`select setval(${sequence}, ${last}, ${called})`);
    } else {
      const [[rows] = []] = await read(sql`select array_agg(it.*)::text from ${name} it`);
      clear.push(sql`delete from ${name} returning 1`);
      if (!rows) continue;
      const stored = await read(sql`select attname::text from pg_attribute
        where attrelid = ${relation[2]}::oid and attnum > 0 and not attisdropped
          and attgenerated = ''`);
      const columns = sql.join(stored.map((column) => sql.id(readText(column))));
      refill.push(sql`insert into ${name} (${columns}) overriding system value
        select ${columns} from unnest(${rows}::${name}[]) returning 1`);
    }
  }
  return {
    schema,
    outline: await outlineOf(database, schema),
    restore: [clear, refill].map(together),
  };
}

/** @returns Whether the schema is as it was. If not, it has changed in more than a few rows. */
export async function restoreImage(database: Database, image: SchemaImage): Promise<boolean> {
  const { structure, bytes } = await outlineOf(database, image.schema);
  if (structure !== image.outline.structure) return false;
  if (bytes > image.outline.bytes + MOST_GROWTH_BYTES) return false;
  for (const statement of image.restore) await database.run(statement);
  return true;
}

/** Foreign keys are checked at the end of a statement, so within one the order does not matter. */
function together(parts: readonly Sql[]): Statement {
  const name = (at: number): Sql => sql.id(`part_${at}`);
  const named = parts.map((part, at) => sql`${name(at)} as (${part})`);
  const counts = parts.map((_, at) => sql`(select count(*) from ${name(at)})::text`);
  return compile(sql`with ${sql.join(named)} select ${sql.join(counts)}`);
}

/** A catalog row gets a new `xmin` when it is altered, but not when its table is analysed. */
async function outlineOf(database: Database, schema: string): Promise<Outline> {
  const [row] = await database.run(
    compile(sql`with own as (
        select oid, xmin, relkind from pg_class where relnamespace = ${namespace(schema)})
      select (select coalesce(string_agg(oid || ':' || xmin::text, ' ' order by oid, xmin::text), '')
        from (
          select oid, xmin from own
          union all select attrelid, xmin from pg_attribute
            where attrelid in (select oid from own) and attnum > 0
          union all select oid, xmin from pg_constraint where conrelid in (select oid from own)
          union all select oid, xmin from pg_trigger where tgrelid in (select oid from own)) parts),
        (select coalesce(sum(pg_relation_size(oid)), 0) from own where relkind = 'r')::text`),
  );
  return { structure: readText(row), bytes: Number(readText(row, 1)) };
}

function namespace(schema: string): Sql {
  return sql`(select oid from pg_namespace where nspname = ${schema})`;
}
