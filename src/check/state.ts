import { sql } from 'kysely';
import { readText, TABLES } from '../core/records.js';
import { compile } from '../database/statement.js';
import { outputs } from '../query/compile/expressions.js';
import { readLogState } from '../store/schema/projection-log.js';
import { FORMAT } from '../store/schema/tables.js';
import type { Inspection } from './inspection.js';
import type { CheckProblem } from './report.js';

/** A newer format has been refused by now. */
export async function checkFormat({ store, run }: Inspection): Promise<CheckProblem[]> {
  const rows = await run(sql`select version::text from ${sql.id(store.schema, 'graph_format')}`);
  if (rows.length === 1 && readText(rows[0]) === String(FORMAT)) return [];
  const message = `The table graph_format must hold one row, with the version ${FORMAT}.`;
  return [{ invariant: 'format', message }];
}

/** A sequence is outside every snapshot, so a writer can only move it further ahead. */
export async function checkSequences({ store, run }: Inspection): Promise<CheckProblem[]> {
  const problems: CheckProblem[] = [];
  for (const table of [...TABLES, 'search_index']) {
    const name = sql.id(store.schema, `${table}_id_seq`);
    const [rights] = await run(
      sql`select has_sequence_privilege(to_regclass(${compile(name).sql}), 'select')::text`,
    );
    // A role that may only read the tables cannot tell.
    if (rights?.[0] === 'false') continue;
    if (rights?.[0] !== 'true') {
      problems.push({ invariant: 'structure', message: `The sequence of ${table} is missing.` });
      continue;
    }
    const [behind] = await run(sql`select ${outputs([sql`highest`])} from ${name},
      (select max(id) as highest from ${sql.id(store.schema, table)}) ids
      where highest > last_value - (not is_called)::integer`);
    if (behind === undefined) continue;
    const message =
      `The sequence ${table}_id_seq would give out ids that are in use. ` +
      `Move it to ${readText(behind)} with setval().`;
    problems.push({ invariant: 'sequences', message });
  }
  return problems;
}

export async function checkLog({ store, run, catalog }: Inspection): Promise<CheckProblem[]> {
  const state = await readLogState(run, store.schema);
  const hasTable = catalog.relations.has('projection_log');
  if (state === (hasTable ? 'whole' : 'absent')) return [];
  const message =
    'A part of the log that projections follow is missing or switched off. ' +
    'Run migrate with projections on, which makes it anew.';
  return [{ invariant: 'projection log', message }];
}
