import { sql } from 'kysely';
import { readText, type Table } from '../core/records.js';
import type { Sql } from '../database/statement.js';
import { outputs } from '../query/compile/expressions.js';
import type { Catalog, Run } from '../store/schema/catalog.js';
import type { Store } from '../store/store.js';
import type { CheckProblem, Invariant } from './report.js';

/** What each check works with. All of its statements see one state of the graph. */
export interface Inspection {
  readonly store: Store;
  readonly catalog: Catalog;
  readonly run: Run;
}

/** A fault that rows can have. */
export interface RowFault {
  readonly invariant: Invariant;
  readonly table: Table;
  /** A query with a column `id`, for the nodes or relationships at fault. */
  readonly rows: Sql;
  /** Follows "Some nodes", as in "have no end". */
  readonly fault: string;
  readonly advice: string;
}

const EXAMPLES = 10;

/** One problem for each fault that some rows have, however many they are. */
export async function findRows(run: Run, faults: readonly RowFault[]): Promise<CheckProblem[]> {
  const problems: CheckProblem[] = [];
  for (const { invariant, table, rows, fault, advice } of faults) {
    const found = await run(sql`select ${outputs([sql`id`, sql`count(*) over ()`])}
      from (select distinct id from (${rows}) listed) faulty order by id limit ${sql.lit(EXAMPLES)}`);
    if (found.length === 0) continue;
    const [ids, count] = [found.map((row) => readText(row)), Number(readText(found[0], 1))];
    const list = ids.join(', ') + (count > ids.length ? ` and ${count - ids.length} more` : '');
    problems.push({
      invariant,
      message: `Some ${table}s ${fault}: ${list}. ${advice}`,
      rows: { of: table, count, ids: ids.map(Number) },
    });
  }
  return problems;
}
