import { sql } from 'kysely';
import { readText, type Table } from '../core/records.js';
import type { Database } from '../database/database.js';
import { compile } from '../database/statement.js';

const FEWEST_CHANGES = 1000;

/**
 * Renews the planner's statistics once this process has changed as many rows as a table had. A
 * server's autovacuum comes up to a minute later, and until then plans for a table that it thinks
 * is empty. The embedded engine has no autovacuum, so there dead rows are cleared as well.
 */
export class Statistics {
  readonly #database: Database;
  readonly #schema: string;
  readonly #changes = { node: 0, relationship: 0 };
  readonly #checkAt = { node: FEWEST_CHANGES, relationship: FEWEST_CHANGES };

  constructor(database: Database, schema: string) {
    this.#database = database;
    this.#schema = schema;
  }

  /** @returns Something to wait for, in the rare case that there is work to do now. */
  changed(table: Table, rows: number, how: 'added' | 'rewritten'): Promise<void> | undefined {
    if (how === 'rewritten' && !this.#database.embedded) return undefined;
    this.#changes[table] += rows;
    if (this.#changes[table] < this.#checkAt[table]) return undefined;
    const { level } = this.#database;
    if (level === undefined) return this.#renew(table);
    const renew = this.#renewals[table];
    if (level.kind === 'own' && !level.afterCommit.includes(renew)) level.afterCommit.push(renew);
    return undefined;
  }

  readonly #renewals = {
    node: (): Promise<void> => this.#renew('node'),
    relationship: (): Promise<void> => this.#renew('relationship'),
  };

  async #renew(table: Table): Promise<void> {
    const database = this.#database;
    const changes = this.#changes[table];
    if (changes < this.#checkAt[table] || database.level !== undefined) return;
    this.#checkAt[table] = changes * 2;
    try {
      const [row] = await database.run(
        compile(sql`select reltuples::text from pg_class
          where oid = format('%I.%I', ${this.#schema}::text, ${table}::text)::regclass`),
      );
      this.#checkAt[table] = Math.max(FEWEST_CHANGES, Number(readText(row)));
      if (changes < this.#checkAt[table]) return;
      this.#changes[table] = 0;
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
