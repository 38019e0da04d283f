import { isDeepStrictEqual } from 'node:util';
import { sql } from 'kysely';
import { quote } from '../../core/describe.js';
import { QueryError } from '../../core/errors.js';
import type { Sql } from '../../database/statement.js';
import { declaredIndex, describeDeclaration, type Declaration } from '../../model/declaration.js';
import { literal } from '../../query/compile/expressions.js';
import type { Catalog } from './catalog.js';
import { indexShape } from './index-shape.js';
import { missingTrigramIndexes } from './search-tables.js';
import { createTables, RELATIONS } from './tables.js';

/** One step from what the schema holds to what the models declare. */
export interface Change {
  readonly description: string;
  readonly statements: readonly Sql[];
  /** What it brings in, and how to take that out again if it fails outside a transaction. */
  readonly adds?: { readonly declaration: Declaration; readonly undo: readonly Sql[] };
}

export interface Wanted {
  readonly schema: string;
  readonly declared: ReadonlyMap<string, Declaration>;
  readonly drop: boolean;
  readonly concurrently: boolean;
}

export function tableChanges(catalog: Catalog, schema: string): Change[] {
  if (catalog.hasGraph) return [];
  const taken = RELATIONS.find((it) => catalog.relations.has(it));
  if (taken !== undefined) throw conflict(schema, taken);
  // IF NOT EXISTS would still need the right to create schemas.
  const first = catalog.schemaExists ? [] : [sql`create schema ${sql.id(schema)}`];
  return [{ description: 'create the tables', statements: [...first, ...createTables(schema)] }];
}

/** What a model once declared. An index that a query made is not the models' to drop. */
export function undeclared(catalog: Catalog, { declared }: Wanted): [string, Declaration][] {
  return [...catalog.declarations].filter(
    ([name, it]) => !declared.has(name) && it.kind !== 'autoIndex' && !('partOf' in it),
  );
}

/** Additions come first, so that a rule is never without an index while it is replaced. */
export function declarationChanges(catalog: Catalog, wanted: Wanted): Change[] {
  const changes: Change[] = [];
  for (const [name, declaration] of wanted.declared) {
    const recorded = catalog.declarations.get(name);
    const usable = catalog.relations.get(name);
    if (recorded === undefined && usable !== undefined) throw conflict(wanted.schema, name);
    const built = usable === true || indexShape(declaration) === undefined;
    if (built && isDeepStrictEqual(recorded, declaration)) continue;
    const undo = removal(name, declaration, wanted);
    changes.push({
      description: `add: ${describeDeclaration(declaration)}`,
      statements: [
        ...(recorded ? removal(name, recorded, wanted) : []),
        ...addition(name, declaration, wanted),
      ],
      adds: { declaration, undo },
    });
  }
  for (const [name, declaration] of wanted.drop ? undeclared(catalog, wanted) : []) {
    const description = `drop: ${describeDeclaration(declaration)}`;
    changes.push({ description, statements: removal(name, declaration, wanted) });
  }
  return [...changes, ...trigramChanges(catalog, wanted)];
}

function trigramChanges(catalog: Catalog, wanted: Wanted): Change[] {
  const how = sql.raw(manner(wanted));
  const statements = missingTrigramIndexes(catalog, wanted.schema).flatMap(
    ({ name, definition }) => [
      sql`drop index${how} if exists ${sql.id(wanted.schema, name)}`,
      sql`create index${how} ${sql.id(name)} ${definition}`,
    ],
  );
  const description = 'add: trigram indexes for wildcards and fuzzy terms';
  return statements.length === 0 ? [] : [{ description, statements }];
}

/** The record comes first and goes last, so that an index of ours is always known as ours. */
function addition(name: string, declaration: Declaration, wanted: Wanted): Sql[] {
  const { schema } = wanted;
  const row = sql.join([literal(name), literal(JSON.stringify(declaration))]);
  const record = sql`insert into ${sql.id(schema, 'declaration')} values (${row})`;
  const shape = indexShape(declaration);
  if (shape === undefined) return [record];
  const table = sql.id(schema, shape.table);
  const columns = sql`${sql.raw(shape.method)} (${sql.join(shape.columns)})`;
  const verb = sql.raw(`create ${shape.unique ? 'unique ' : ''}index${manner(wanted)}`);
  return [
    record,
    ...shape.estimated.map(
      (value, at) =>
        sql`create statistics ${sql.id(schema, `${name}_${at}`)} on ${value} from ${table}`,
    ),
    sql`${verb} ${sql.id(name)} on ${table} using ${columns} where ${shape.predicate}`,
  ];
}

export function removal(name: string, declaration: Declaration, wanted: Wanted): Sql[] {
  const { schema } = wanted;
  const forget = sql`delete from ${sql.id(schema, 'declaration')} where name = ${literal(name)}`;
  if (declaration.kind === 'search') {
    const entries = sql.id(schema, `${declaration.table}_entry`);
    const index = sql.lit(declaredIndex(declaration));
    return [sql`delete from ${entries} where index_id = ${index}`, forget];
  }
  const shape = indexShape(declaration);
  if (shape === undefined) return [forget];
  return [
    sql`drop index${sql.raw(manner(wanted))} if exists ${sql.id(schema, name)}`,
    ...shape.estimated.map(
      (_, at) => sql`drop statistics if exists ${sql.id(schema, `${name}_${at}`)}`,
    ),
    forget,
  ];
}

function manner({ concurrently }: Wanted): string {
  return concurrently ? ' concurrently' : '';
}

function conflict(schema: string, name: string): QueryError {
  return new QueryError(
    'SCHEMA_CONFLICT',
    `The schema ${quote(schema)} already holds ${quote(name)}, which kithgraph did not make. ` +
      'Rename it, or give connect() another schema.',
  );
}
