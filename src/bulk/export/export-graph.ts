import { join } from 'node:path';
import { throwIfCancelled } from '../../core/arguments.js';
import { TransactionError } from '../../core/errors.js';
import { readText, type Table } from '../../core/records.js';
import type { Database } from '../../database/database.js';
import { command } from '../../database/statement.js';
import type { Store } from '../../store/store.js';
import { Drafts } from './drafts.js';
import type { ExportOptions, ExportResult, ExportTarget } from './options.js';
import { Output } from './output.js';
import { planExport, type ExportPlan } from './plan.js';
import { SnapshotSource } from './snapshot-source.js';

const TABLES = ['node', 'relationship'] as const;

/** Writes one snapshot of the graph, and reads on only as fast as the target takes the text. */
export async function exportGraph(
  store: Store,
  target: ExportTarget,
  options: ExportOptions = {},
): Promise<ExportResult> {
  const plan = await planExport(target, options);
  const { database } = store;
  const { signal } = options;
  const source = new SnapshotSource(store, options);
  const drafts = new Drafts();
  const output = new Output(plan.gzip, signal);
  try {
    await checkIsolation(database);
    await database.snapshot(async () => {
      if (options.onProgress !== undefined) await source.measure(plan.passes);
      if (typeof target === 'string') await writeFiles(target, plan, source, drafts, output);
      else await output.pour(plan.write(source, TABLES), target);
    }, signal);
    if (typeof target === 'string') throwIfCancelled(signal);
    await drafts.publish();
    return source.written;
  } catch (error) {
    await drafts.discard();
    throwIfCancelled(signal);
    throw output.explain(target, error);
  }
}

async function writeFiles(
  target: string,
  plan: ExportPlan,
  source: SnapshotSource,
  drafts: Drafts,
  output: Output,
): Promise<void> {
  const write = (path: string, tables: readonly Table[]): Promise<void> =>
    drafts.write(path, (sink) => output.pour(plan.write(source, tables), sink));
  if (!plan.folder) return write(target, TABLES);
  await drafts.makeFolder(target);
  for (const table of TABLES) {
    await write(join(target, `${table}s.csv${plan.gzip ? '.gz' : ''}`), [table]);
  }
}

/** Under read committed each cursor has its own snapshot, so a relationship could lack its node. */
async function checkIsolation(database: Database): Promise<void> {
  if (!database.inTransaction || database.embedded) return;
  const [row] = await database.run(command('show transaction_isolation'), { prepare: false });
  if (!readText(row).startsWith('read ')) return;
  throw new TransactionError(
    'INVALID_TRANSACTION',
    'export() needs one snapshot. Call it outside the transaction, or give that the isolation ' +
      "'repeatable read'.",
  );
}
