import { encodeLabels } from '../core/labels.js';
import { readRecord, readText, type RecordOf, type Table } from '../core/records.js';
import { bigintDigits, encodeFloat } from '../core/values/encode.js';
import type { Patch } from '../core/values/patch.js';
import { joinStored } from '../core/values/properties.js';
import { arrayText } from '../database/statement.js';
import { parameter, type Parameter } from '../query/parameter.js';
import type { Step, Update } from '../query/plan.js';
import type { Store } from './store.js';
import { stampsFor } from './timestamps.js';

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
  const [row] = await store.run({ steps, result: updateOf(store, table, patch, true, labels) });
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
  const result = updateOf(store, table, patch, false, labels);
  const [row] = await store.run({ steps, result }, signal);
  const count = Number(readText(row));
  await store.statistics.changed(table, count, 'rewritten');
  return count;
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
