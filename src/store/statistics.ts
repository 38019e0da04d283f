import { sql } from 'kysely';
import { readText, type SearchTable, type Table } from '../core/records.js';
import type { Database } from '../database/database.js';
import { compile } from '../database/statement.js';

const FEWEST_CHANGES = 1000;

interface Tally {
  changes: number;
  checkAt: number;
  readonly renew: () => Promise<void>;
}

/**
 * Renews the planner's statistics once this process has changed as many rows as a table had. A
 * server's autovacuum comes up to a minute later, and until then plans for a table that it thinks
 * is empty. The embedded engine has no autovacuum, so there dead rows are cleared as well.
 */
export class Statistics {
  readonly #database: Database;
  readonly #schema: string;
  readonly #tallies = new Map<string, Tally>();

  constructor(database: Database, schema: string) {
    this.#database = database;
    this.#schema = schema;
  }

  /** @returns Something to wait for, in the rare case that there is work to do now. */
  changed(
    table: Table | SearchTable,
    rows: number,
    how: 'added' | 'rewritten',
  ): Promise<void> | undefined {
    if (how === 'rewritten' && !this.#database.embedded) return undefined;
    const tally = this.#tallies.get(table) ?? this.#begin(table);
    tally.changes += rows;
    if (tally.changes < tally.checkAt) return undefined;
    const { level } = this.#database;
    const { renew } = tally;
    if (level === undefined) return renew();
    if (level.kind === 'own' && !level.afterCommit.includes(renew)) level.afterCommit.push(renew);
    return undefined;
  }

  #begin(table: string): Tally {
    const renew = (): Promise<void> => this.#renew(table, tally);
    const tally = { changes: 0, checkAt: FEWEST_CHANGES, renew };
    this.#tallies.set(table, tally);
    return tally;
  }

  async #renew(table: string, tally: Tally): Promise<void> {
    const database = this.#database;
    const { changes } = tally;
    if (changes < tally.checkAt || database.level !== undefined) return;
    tally.checkAt = changes * 2;
    try {
      const [row] = await database.run(
        compile(sql`select reltuples::text from pg_class
          where oid = format('%I.%I', ${this.#schema}::text, ${table}::text)::regclass`),
      );
      tally.checkAt = Math.max(FEWEST_CHANGES, Number(readText(row)));
      if (changes < tally.checkAt) return;
      tally.changes = 0;
      const verb = database.embedded ? sql`vacuum (analyze)` : sql`analyze (skip_locked)`;
      await database.run(compile(sql`${verb} ${sql.id(this.#schema, table)}`), { prepare: false });
      if (database.embedded) await this.#vacuumLog();
    } catch {
      // The write itself is done, and must not seem to have failed. `onQuery` saw the error.
    }
  }

  /** Every write adds to the log that projections follow, if there is one, and prunes it. */
  async #vacuumLog(): Promise<void> {
    const log = sql.id(this.#schema, 'projection_log');
    const exists = sql`select (to_regclass(${compile(log).sql}) is not null)::text`;
    const [row] = await this.#database.run(compile(exists));
    if (readText(row) !== 'true') return;
    await this.#database.run(compile(sql`vacuum ${log}`), { prepare: false });
  }
}
