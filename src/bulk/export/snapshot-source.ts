import { sql } from 'kysely';
import type { Limits } from '../../core/limits.js';
import { readRecord, readText, RECORD_COLUMNS } from '../../core/records.js';
import type { RecordOf, Table } from '../../core/records.js';
import { splitStored } from '../../core/values/decode.js';
import { streamRows } from '../../database/cursor.js';
import { compile } from '../../database/statement.js';
import { outputs } from '../../query/compile/expressions.js';
import type { Store } from '../../store/store.js';
import type { ExportOptions, ExportResult } from './options.js';
import type { ExportSource } from './writer.js';

/** Reads the tables through cursors, in the snapshot that the caller holds, and counts the rows. */
export class SnapshotSource implements ExportSource {
  readonly limits: Limits;
  readonly #store: Store;
  readonly #options: ExportOptions;
  readonly #written = { node: 0, relationship: 0 };
  #rowsRead = 0;
  #rowsToRead = 0;

  constructor(store: Store, options: ExportOptions) {
    this.limits = store.limits;
    this.#store = store;
    this.#options = options;
  }

  get written(): ExportResult {
    return { nodes: this.#written.node, relationships: this.#written.relationship };
  }

  /** Counts the work ahead, for a writer that reads each row this many times. */
  async measure(passes: number): Promise<void> {
    const [nodes, relationships] = [this.#store.table('node'), this.#store.table('relationship')];
    const count = sql`select
      ((select count(*) from ${nodes}) + (select count(*) from ${relationships}))::text`;
    const [row] = await this.#store.database.run(compile(count), { signal: this.#options.signal });
    this.#rowsToRead = passes * Number(readText(row));
  }

  async *records<T extends Table>(table: T): AsyncGenerator<RecordOf[T][]> {
    for await (const records of this.#read(table)) {
      yield records;
      this.#written[table] += records.length;
      this.#report(records.length);
    }
  }

  async survey<T extends Table>(
    table: T,
    inspect: (record: RecordOf[T], values: ReadonlyMap<string, string>) => void,
  ): Promise<void> {
    for await (const records of this.#read(table)) {
      for (const record of records) inspect(record, splitStored(record.properties));
      this.#report(records.length);
    }
  }

  async *#read<T extends Table>(table: T): AsyncGenerator<RecordOf[T][]> {
    const columns = outputs(RECORD_COLUMNS[table].map((name) => sql.ref(`it.${name}`)));
    const query = sql`select ${columns} from ${this.#store.table(table)} it order by it.id`;
    const { signal } = this.#options;
    for await (const rows of streamRows(this.#store.database, compile(query), signal)) {
      yield rows.map((row) => readRecord(table, row));
    }
  }

  #report(rows: number): void {
    this.#rowsRead += rows;
    const fraction = Math.min(1, this.#rowsRead / this.#rowsToRead);
    this.#options.onProgress?.({ ...this.written, fraction });
  }
}
