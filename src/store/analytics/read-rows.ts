import { sql } from 'kysely';
import type { Progress } from '../../algorithms/analytics/progress.js';
import type { RowReader } from '../../algorithms/analytics/storage.js';
import { Budget } from '../../algorithms/budget.js';
import { LimitError } from '../../core/errors.js';
import type { Part } from '../../core/graph-source.js';
import { readRecord, readText, type RecordOf, type Table } from '../../core/records.js';
import { openSnapshot, type Snapshot } from '../../database/snapshot.js';
import { compile, type Sql } from '../../database/statement.js';
import { outputs, recordColumns } from '../../query/compile/expressions.js';
import { belongs } from '../searching/belongs.js';
import type { Store } from '../store.js';

const ROWS_PER_STATEMENT = 5000;
/** About what the objects for one row take, beside the text of its properties. */
const BYTES_PER_ROW = 200;
/** About what decoding a row costs, in the steps of a search. */
const STEPS_PER_ROW = 64;

interface Reading {
  readonly store: Store;
  readonly snapshot: Snapshot;
  readonly part: Part;
}

/** Reads all rows of a part in one state of the graph, having measured them against the limit. */
export async function readRows(
  store: Store,
  part: Part,
  reader: RowReader,
  progress: Progress,
): Promise<void> {
  progress.begin('read');
  const snapshot = await openSnapshot(store.database, { signal: part.signal, yielding: false });
  try {
    const reading = { store, snapshot, part };
    const total = await measure(reading);
    const budget = new Budget(Infinity, part.signal);
    const read = async <T extends Table>(
      table: T,
      take: (record: RecordOf[T]) => void,
    ): Promise<void> => {
      for await (const records of batches(reading, table)) {
        for (const record of records) {
          take(record);
          if (budget.spend(STEPS_PER_ROW)) await budget.pause();
        }
        progress.advance(records.length / total);
      }
    };
    await read('node', (record) => reader.node(record));
    await read('relationship', (record) => reader.relationship(record));
  } finally {
    await snapshot.close();
  }
  progress.end();
}

/** @returns How many rows there are. */
async function measure(reading: Reading): Promise<number> {
  const sizes = (table: Table): Sql =>
    sql`select octet_length(properties::text) as size ${rowsOf(reading, table)}`;
  const [row] = await reading.snapshot.run(
    compile(sql`select ${outputs([sql`count(*)`, sql`coalesce(sum(size), 0)`])}
      from (${sizes('node')} union all ${sizes('relationship')}) sizes`),
  );
  const rows = Number(readText(row));
  const bytes = rows * BYTES_PER_ROW + Number(readText(row, 1));
  const limit = reading.store.limits.projectionBytes;
  if (bytes <= limit) return rows;
  throw new LimitError(
    `A copy of ${rows} nodes and relationships takes about ${bytes} bytes. ` +
      `limits.projectionBytes is ${limit}. Name fewer types or labels, or raise it.`,
  );
}

async function* batches<T extends Table>(
  reading: Reading,
  table: T,
): AsyncGenerator<RecordOf[T][]> {
  for (let later = sql`true`; ;) {
    const rows = await reading.snapshot.run(
      compile(sql`select ${outputs(recordColumns(table, 't'))} ${rowsOf(reading, table)}
        and ${later} order by t.id limit ${sql.lit(ROWS_PER_STATEMENT)}`),
    );
    yield rows.map((row) => readRecord(table, row));
    if (rows.length < ROWS_PER_STATEMENT) return;
    later = sql`t.id > ${readText(rows.at(-1))}::bigint`;
  }
}

function rowsOf({ store, part }: Reading, table: Table): Sql {
  return sql`from ${store.table(table)} t where ${belongs(part, table)}`;
}
