import { sql, type RawBuilder } from 'kysely';
import { invalidArgument } from '../../core/arguments.js';
import type { Command, Context } from '../command.js';
import { choose } from '../syntax/options.js';

type Figures = Readonly<Record<string, unknown>>;

const GROUPS = {
  Kernel: async (context: Context) => ({
    Engine: context.graph.store.database.embedded ? 'embedded' : 'server',
    Schema: context.graph.schema,
    ...(await figures(
      context,
      sql`select current_database() as "Database", current_user as "User",
        current_setting('server_version') as "PostgresVersion",
        current_setting('transaction_read_only')::boolean as "ReadOnly",
        (select max(version) from ${sql.id(context.graph.schema, 'graph_format')}) as "Format"`,
    )),
  }),
  'Primitive count': async ({ graph }: Context) => ({
    Nodes: await graph.nodes.count(),
    Relationships: await graph.relationships.count(),
  }),
  'Store sizes': (context: Context) =>
    figures(
      context,
      sql`select sum(bytes) filter (where relname = 'node') as "NodeBytes",
        sum(bytes) filter (where relname = 'relationship') as "RelationshipBytes",
        sum(bytes) as "TotalBytes"
      from pg_class c join pg_namespace n on n.oid = relnamespace,
        pg_total_relation_size(c.oid) bytes
      where nspname = ${context.graph.schema} and relkind = 'r'`,
    ),
  Transactions: (context: Context) =>
    figures(
      context,
      sql`select xact_commit as "Committed", xact_rollback as "RolledBack",
        deadlocks as "Deadlocks", numbackends as "Connections"
      from pg_stat_database where datname = current_database()`,
    ),
  Cache: (context: Context) =>
    figures(
      context,
      sql`select blks_hit as "BlocksHit", blks_read as "BlocksRead",
        current_setting('shared_buffers') as "SharedBuffers"
      from pg_stat_database where datname = current_database()`,
    ),
  Configuration: async ({ graph }: Context) => ({ ...graph.store.limits }),
};

// Its keys are those written above.
const NAMES = Object.keys(GROUPS) as (keyof typeof GROUPS)[];

export const dbinfo: Command = {
  summary: 'show figures about the database',
  usage: '[GROUP [ATTRIBUTE ...]]',
  description: `The groups are ${NAMES.join(', ')}. The start of a name is enough. Sizes
include indexes. Transactions and Cache count for the whole database.`,
  options: {
    l: { help: 'list the groups, or the attributes of one' },
    g: { help: "get a group's attributes, or those that are named, as JSON" },
  },
  examples: ['dbinfo -l', 'dbinfo -g Kernel', 'dbinfo -g prim Nodes'],
  takes: [0, Infinity],
  async run(call) {
    const { out, options } = call;
    const [group, ...wanted] = call.args;
    if ('l' in options ? 'g' in options || wanted.length > 0 : 'g' in options && !group) {
      throw invalidArgument('dbinfo takes -l [GROUP], or else -g GROUP [ATTRIBUTE ...].');
    }
    if (group === undefined) return NAMES.forEach((name) => out.line(name));
    const all: Figures = await GROUPS[choose(group, NAMES, 'The group')](call);
    const known = Object.keys(all);
    if ('l' in options) return known.forEach((name) => out.line(name));
    const names = wanted.length > 0 ? wanted.map((it) => choose(it, known, 'An attribute')) : known;
    out.text(`${JSON.stringify(all, names, 2)}\n`);
  },
  complete: ({ args }) => (args.length === 0 ? NAMES : []),
};

/** The one row of a query. It comes as JSON, in which a bigint is a number. */
async function figures({ graph }: Context, query: RawBuilder<unknown>): Promise<Figures> {
  const asJson = sql<{ json: string }>`select to_json(it)::text as json from (${query}) it`;
  const [row] = (await asJson.execute(graph.kysely)).rows;
  // A row becomes an object.
  return JSON.parse(row?.json ?? '{}') as Figures;
}
