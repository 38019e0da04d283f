import { ValidationError } from '../core/errors.js';
import { readRecord, readText, type Table } from '../core/records.js';
import { describeLabels } from '../model/declaration.js';
import type { Step } from '../query/plan.js';
import { FIRST, recordsOf } from '../query/steps.js';
import { lockCascade } from './lock-cascade.js';
import type { Store } from './store.js';

/** Deletes the current variable of every row by the `onDelete` rules, and says how many. */
export async function deleteMatching(
  store: Store,
  table: Table,
  steps: readonly Step[],
  signal?: AbortSignal,
): Promise<number> {
  const cascade = table === 'node' ? store.rules.onDelete('cascade') : [];
  const restrict = table === 'node' ? store.rules.onDelete('restrict') : [];
  const [row] = await store.run({ steps, result: { kind: 'delete', cascade, restrict } }, signal);
  const [count, rule, id, otherId] = row ?? [];
  const blocker = typeof rule === 'string' ? restrict[Number(rule)] : undefined;
  if (blocker !== undefined) {
    const { owner, link } = blocker;
    throw new ValidationError(
      'DELETE_RESTRICTED',
      `${owner} ${id} cannot be deleted while ${link.types.join()} links it to ` +
        `${describeLabels(link.labels)} ${otherId}, since that association's onDelete is ` +
        'restrict. Unlink or delete that first.',
    );
  }
  await store.statistics.changed(table, Number(count), 'rewritten');
  return Number(readText(row));
}

/**
 * Deletes the one row that a scan and its filters match, and says whether there was one. Under
 * `onDelete` rules all that it takes along is locked first, so that they also see a link that
 * commits at that moment.
 */
export async function deleteOne(
  store: Store,
  table: Table,
  steps: readonly Step[],
): Promise<boolean> {
  const { rules, database } = store;
  const ruled = rules.onDelete('cascade').length + rules.onDelete('restrict').length > 0;
  if (table !== 'node' || !ruled || database.embedded) {
    return (await deleteMatching(store, table, steps)) > 0;
  }
  return database.atomically(async () => {
    const [row] = await store.run({ steps, result: recordsOf(FIRST, 'delete') });
    if (row === undefined) return false;
    await lockCascade(store, [readRecord('node', row).id]);
    return (await deleteMatching(store, table, steps)) > 0;
  });
}
