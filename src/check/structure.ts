import { sql } from 'kysely';
import { readText, type Table } from '../core/records.js';
import type { Sql } from '../database/statement.js';
import { outputs } from '../query/compile/expressions.js';
import type { Run } from '../store/schema/catalog.js';
import type { CheckProblem } from './report.js';

interface Parts {
  readonly columns: string;
  readonly constraints: string;
  readonly indexes?: string;
}

/** The names in format 1, by table. Whatever else the schema holds is the application's. */
const PARTS: Readonly<Record<string, Parts>> = {
  node: {
    columns: 'id version labels properties',
    constraints: 'node_pkey node_id_labels_key node_properties_check',
  },
  relationship: {
    columns: 'id start_id end_id version type start_labels end_labels properties',
    constraints:
      'relationship_pkey relationship_start relationship_end relationship_properties_check',
    indexes: 'relationship_out relationship_in',
  },
  declaration: { columns: 'name definition', constraints: 'declaration_pkey' },
  graph_format: { columns: 'version', constraints: 'graph_format_pkey' },
  search_index: {
    columns: 'id kind name config',
    constraints: 'search_index_pkey search_index_kind_name_key',
  },
  ...postings('node'),
  ...postings('relationship'),
};

function postings(table: Table): Record<string, Parts> {
  const [entry, term] = [`${table}_entry`, `${table}_term`];
  return {
    [entry]: {
      columns: 'entity_id id index_id source is_term claimed key value number whole',
      constraints: `${entry}_pkey ${entry}_entity_id_fkey`,
      indexes: `${entry}_value ${entry}_number ${entry}_claim`,
    },
    [term]: {
      columns: 'entity_id entry_id index_id frequency length key term positions whole',
      constraints: `${term}_pkey ${term}_entity_id_entry_id_fkey`,
      indexes: `${term}_entry`,
    },
  };
}

export interface Structure {
  /** Whether the schema has none of a graph's tables. */
  readonly absent: boolean;
  /** Whether all tables and columns are there, so that rows can be checked. */
  readonly readable: boolean;
  /** Each usable index by name, and whether it is unique. */
  readonly indexes: ReadonlyMap<string, boolean>;
  readonly problems: CheckProblem[];
}

export async function readStructure(run: Run, schema: string): Promise<Structure> {
  const rows = await run(partsOf(schema));
  const present = new Set(rows.map((row) => row.slice(0, 3).join(' ')));
  const missing = Object.entries(PARTS).flatMap(([table, { columns, constraints, indexes }]) => {
    const lacking = (kind: string, names = ''): { kind: string; what: string }[] =>
      names
        .split(' ')
        .filter((name) => name !== '' && !present.has(`${table} ${kind} ${name}`))
        .map((name) => ({ kind, what: `${kind} ${name} of ${table}` }));
    if (!rows.some((row) => row[0] === table)) return [{ kind: 'table', what: `table ${table}` }];
    return [
      ...lacking('column', columns),
      ...lacking('constraint', constraints),
      ...lacking('index', indexes),
    ];
  });
  const count = (kind: string): number => missing.filter((it) => it.kind === kind).length;
  const indexes = rows.filter((row) => row[1] === 'index');
  return {
    absent: count('table') === Object.keys(PARTS).length,
    readable: count('table') + count('column') === 0,
    indexes: new Map(indexes.map((row) => [readText(row, 2), row[3] === 'true'])),
    problems: missing.map(({ kind, what }) => ({
      invariant: 'structure',
      message:
        `The ${what} is missing${kind === 'constraint' ? ' or not in force' : ''}. ` +
        'A dry run of migrate on an empty schema prints its definition.',
    })),
  };
}

/** A foreign key works through triggers, which can be switched off. */
function partsOf(schema: string): Sql {
  return sql`select ${outputs([sql`c.relname`, sql`part.kind`, sql`part.name`, sql`part.sole`])}
    from pg_namespace n join pg_class c on c.relnamespace = n.oid, lateral (
      select 'column' as kind, attname as name, false as sole from pg_attribute
      where attrelid = c.oid and attnum > 0 and not attisdropped
      union all select 'constraint', conname, false from pg_constraint k
      where conrelid = c.oid and convalidated and not exists (
        select from pg_trigger where tgconstraint = k.oid and tgenabled not in ('O', 'A'))
      union all select 'index', relname, indisunique
      from pg_index join pg_class i on i.oid = indexrelid where indrelid = c.oid and indisvalid) part
    where n.nspname = ${schema} and c.relkind = 'r'
    and c.relname in (${sql.join(Object.keys(PARTS).map((name) => sql.lit(name)))})`;
}
