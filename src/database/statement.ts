import {
  DummyDriver,
  Kysely,
  PostgresAdapter,
  PostgresIntrospector,
  PostgresQueryCompiler,
  type Dialect,
  type Driver,
  type RawBuilder,
} from 'kysely';

/** A piece of SQL. */
export type Sql = RawBuilder<unknown>;

/** SQL text and the values of its placeholders. */
export interface Statement {
  readonly sql: string;
  readonly parameters: readonly unknown[];
}

export function postgresDialect(driver: Driver): Dialect {
  return {
    createAdapter: () => new PostgresAdapter(),
    createDriver: () => driver,
    createIntrospector: (db) => new PostgresIntrospector(db),
    createQueryCompiler: () => new PostgresQueryCompiler(),
  };
}

const compiler = new Kysely<unknown>({ dialect: postgresDialect(new DummyDriver()) });

export function compile(query: Sql): Statement {
  const { sql, parameters } = query.compile(compiler);
  return { sql, parameters };
}

/** A statement with no placeholders, such as `commit`. */
export function command(sql: string): Statement {
  return { sql, parameters: [] };
}

/** A list as one parameter, in the text form of a Postgres array. */
export function arrayText(items: readonly (string | number | null)[]): string {
  const texts = items.map((item) =>
    typeof item === 'string' ? `"${item.replace(/["\\]/g, '\\$&')}"` : String(item),
  );
  return `{${texts.join(',')}}`;
}
