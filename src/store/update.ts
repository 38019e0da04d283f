import { encodeLabels } from '../core/labels.js';
import { readId, readIds, readRecord, readText } from '../core/records.js';
import type { RecordOf, Row, Table } from '../core/records.js';
import { bigintDigits, encodeFloat } from '../core/values/encode.js';
import type { Patch } from '../core/values/patch.js';
import { joinStored } from '../core/values/properties.js';
import { arrayText } from '../database/statement.js';
import { parameter, type Parameter } from '../query/parameter.js';
import type { Step, Update } from '../query/plan.js';
import type { Store } from './store.js';
import { keysWritten, stampsFor } from './timestamps.js';
import { withUpkeep, type Reach } from './write-hook.js';

export interface LabelChange {
  readonly add: readonly string[];
  readonly remove: readonly string[];
}

/** Changes the one row that a scan and its filters match, if there is one. */
export async function updateOne<T extends Table>(
  store: Store,
  table: T,
  steps: readonly Step[],
  patch: Patch,
  labels?: LabelChange,
): Promise<RecordOf[T] | undefined> {
  const [row] = await withUpkeep(
    store,
    { table, keys: labels ? undefined : keysWritten(store, table, patch) },
    () => store.run({ steps, result: updateOf(store, table, patch, true, labels) }),
    (changed) => changed.map(([id]) => readId(id)),
  );
  await store.statistics.changed(table, 1, 'rewritten');
  return row && readRecord(table, row);
}

/** Changes the current variable of every row, and says how many that was. */
export async function updateMatching(
  store: Store,
  table: Table,
  steps: readonly Step[],
  patch: Patch,
  signal?: AbortSignal,
  labels?: LabelChange,
): Promise<number> {
  const update = updateOf(store, table, patch, false, labels);
  const count = await changeMany(
    store,
    { table, keys: labels ? undefined : keysWritten(store, table, patch) },
    (listsIds) => store.run({ steps, result: { ...update, listsIds } }, signal),
    signal,
  );
  await store.statistics.changed(table, count, 'rewritten');
  return count;
}

/** Runs a statement made by `countChanged` under the write hook, and gives its count. */
export async function changeMany(
  store: Store,
  reach: Reach,
  write: (listsIds: boolean) => Promise<Row[]>,
  signal?: AbortSignal,
): Promise<number> {
  const [row] = await withUpkeep(store, reach, write, ([it]) => readIds(readText(it, 1)), signal);
  return Number(readText(row));
}

export function labelParameters({ add, remove }: LabelChange): NonNullable<Update['labels']> {
  const escaped = (labels: readonly string[]): Parameter =>
    parameter('text[]', arrayText(encodeLabels(labels).split(':')));
  return { add: escaped(add), remove: escaped(remove) };
}

function updateOf(
  store: Store,
  table: Table,
  patch: Patch,
  single: boolean,
  labels?: LabelChange,
): Update {
  const keys = (list: readonly string[] = []): Parameter | undefined =>
    list.length === 0 ? undefined : parameter('text[]', arrayText(list));
  return {
    kind: 'update',
    set: parameter('jsonb', joinStored(patch.set)),
    remove: keys(patch.remove),
    keepIfEqual: keys(patch.keepIfEqual),
    increments: patch.increments.map(({ key, type, amount }) => {
      return { key, type, amount: parameter('numeric', amountText(amount)) };
    }),
    stamps: stampsFor(store, table, patch),
    labels: labels && labelParameters(labels),
    single,
  };
}

function amountText(amount: number | bigint): string {
  if (typeof amount === 'bigint') return bigintDigits(amount);
  return Number.isSafeInteger(amount) ? String(amount) : encodeFloat(amount);
}
