import { sql } from 'kysely';
import { QueryError, TransactionError } from '../../core/errors.js';
import { readText } from '../../core/records.js';
import { compile, type Sql } from '../../database/statement.js';
import { sqlState } from '../../database/translate-error.js';
import { literal } from '../../query/compile/expressions.js';
import type { Store } from '../store.js';
import { runWith, type Run } from './catalog.js';
import type { Change } from './changes.js';
import { refuseOnCitus } from './citus.js';
import { inLockedTransaction } from './migration-lock.js';
import {
  changesBody,
  LOGGED,
  logBody,
  openBody,
  TRIGGERS,
  triggerState,
} from './projection-log-code.js';

/** Adding a trigger waits for open writers, and holds up all who come after. */
const LOCK_TIMEOUT = '5s';

const NEEDS_TRIGGERS =
  'project(), migrate({ projections: true }) and setCacheCapacity() need triggers, which its ' +
  'workers do not run. Searches and indexes give the same results without them.';

/** `broken` is a log with a trigger missing or switched off, which may have missed a write. */
type LogState = 'absent' | 'broken' | 'whole';

/**
 * Adds or drops the log of changes that projections follow, unless that is done.
 *
 * @param wanted Left out, the log stays as it is.
 */
export async function setLog(
  store: Store,
  wanted: boolean | undefined,
  signal: AbortSignal | undefined,
): Promise<Change[]> {
  const { database, schema } = store;
  const look = runWith((statement) => database.run(statement, { prepare: false, signal }));
  if ((await logChanges(look, schema, wanted)).length === 0) return [];
  return inLockedTransaction(store, signal, async (run) => {
    const changes = await logChanges(run, schema, wanted);
    for (const statement of changes.flatMap((it) => it.statements)) await run(statement);
    return changes;
  }).catch(explain);
}

/** Gives the log its mark if it has none, as one who is about to follow it must. */
export async function openLog({ database, schema }: Store, signal?: AbortSignal): Promise<void> {
  const open = sql`select ${sql.id(schema, 'projection_log_open')}()::text as c0`;
  await database.run(compile(open), { signal });
}

function explain(error: unknown): never {
  const { cause } = error as Error;
  const what = "Projections and the caches of indexes need triggers on the graph's tables";
  if (sqlState(error) === '42501') {
    const advice = 'Run migrate({ projections: true }) as their owner.';
    const message = `${what}, which this role may not change. ${advice}`;
    throw new QueryError('MIGRATION_FAILED', message, { cause });
  }
  if (sqlState(error) === '55P03') {
    const why = 'an open transaction that uses them did not end in time';
    const message = `${what}, and ${why}. Try again.`;
    throw new TransactionError('LOCK_UNAVAILABLE', message, { cause });
  }
  throw error;
}

export async function readLogState(run: Run, schema: string): Promise<LogState> {
  const [row] = await run(sql`select case
    when not exists (select from pg_proc p join pg_namespace n on n.oid = p.pronamespace
      where n.nspname = ${schema} and p.proname = 'projection_changes') then 'absent'
    when (${triggerState(schema)}) is null then 'broken' else 'whole' end as c0`);
  // The statement has these three outcomes.
  return readText(row) as LogState;
}

export async function logChanges(
  run: Run,
  schema: string,
  wanted: boolean | undefined,
): Promise<Change[]> {
  if (wanted === undefined) return [];
  const state = await readLogState(run, schema);
  if (state === (wanted ? 'whole' : 'absent')) return [];
  if (wanted) await refuseOnCitus(run, schema, NEEDS_TRIGGERS);
  const statements = [
    sql`set local lock_timeout = ${sql.lit(LOCK_TIMEOUT)}`,
    // All at once and before the log, in the order in which a writer takes them.
    sql`lock table ${sql.join(LOGGED.map((table) => sql.id(schema, table)))}
  in ${sql.raw(state === 'absent' ? 'share row exclusive' : 'access exclusive')} mode`,
    ...(state === 'absent' ? [] : removal(schema)),
    ...(wanted ? addition(schema) : []),
    sql`set local lock_timeout to default`,
  ];
  const description = `${wanted ? 'add' : 'drop'}: the log of changes that projections follow`;
  return [{ description, statements }];
}

function addition(schema: string): Sql[] {
  const log = sql.id(schema, 'projection_log');
  const [writer, opener, reader] = functions(schema);
  // They run with their owner's rights, so that no role needs a grant on the log.
  const as = (body: Sql): Sql =>
    sql`language plpgsql security definer set search_path = pg_catalog, pg_temp
  as ${literal(compile(body).sql)}`;
  return [
    sql`create unlogged table ${log} (
  number bigint generated always as identity,
  xid bigint not null default pg_current_xact_id()::text::bigint,
  kind text not null,
  ids bigint[], start_ids bigint[], end_ids bigint[])`,
    sql`create index projection_log_xid on ${log} (xid)`,
    sql`create function ${writer}() returns trigger ${as(logBody(log))}`,
    sql`revoke all on function ${writer} from public`,
    sql`create function ${opener}() returns void ${as(openBody(log))}`,
    // The log is often empty when this is planned, and the plan is kept as the log fills.
    sql`create function ${reader}(since_xmax bigint, since_xip bigint[],
  out snapshot text, out epoch text, out reload boolean, out nodes bigint[],
  out relationships bigint[], out starts bigint[], out ends bigint[], out entries bigint[])
  stable set enable_seqscan = off set jit = off set plan_cache_mode = force_generic_plan
  ${as(changesBody(schema, log))}`,
    sql`grant execute on function ${opener}, ${reader} to public`,
    ...TRIGGERS.flatMap(({ name, table, event, rows }) => {
      const [trigger, target] = [sql.id(name), sql.id(schema, table)];
      const tables = rows.map((age) => `${age} table as ${age}_rows`).join(' ');
      return [
        sql`create trigger ${trigger} after ${sql.raw(event)} on ${target}
  ${sql.raw(tables && `referencing ${tables} `)}for each statement execute function ${writer}()`,
        sql`alter table ${target} enable always trigger ${trigger}`,
      ];
    }),
  ];
}

function removal(schema: string): Sql[] {
  return [
    ...TRIGGERS.map(
      ({ name, table }) => sql`drop trigger if exists ${sql.id(name)} on ${sql.id(schema, table)}`,
    ),
    sql`drop function if exists ${sql.join(functions(schema))}`,
    sql`drop table if exists ${sql.id(schema, 'projection_log')}`,
  ];
}

function functions(schema: string): [Sql, Sql, Sql] {
  const named = (name: string): Sql => sql.id(schema, `projection_${name}`);
  return [named('log_write'), named('log_open'), named('changes')];
}
