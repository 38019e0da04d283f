import { StaleEntityError, TransactionError } from '../../src/core/errors.js';
import { readRecord, type StoredRecord } from '../../src/core/records.js';
import { relationshipKind } from '../../src/model/declarations-of.js';
import type { Model } from '../../src/model/model.js';
import type { RowLock, Step, TableScan } from '../../src/query/plan.js';
import { columnIs, FIRST, recordsOf, where } from '../../src/query/steps.js';
import { notFound } from '../../src/store/read-records.js';
import type { Mapper } from '../mapper.js';

/** The step that finds every entity of a model. */
export function scanOf(model: Model): TableScan {
  if (model.table === 'node') return { kind: 'nodes', as: FIRST, labels: [model.labels] };
  const { type, startLabels, endLabels } = relationshipKind(model);
  return { kind: 'relationships', as: FIRST, types: [type], startLabels, endLabels };
}

/** The steps that find one entity, and with a version only if it still has that. */
export function byId(model: Model, id: number, version?: number): Step[] {
  const steps = [scanOf(model), where(columnIs(FIRST, 'id', id))];
  return version === undefined ? steps : [...steps, where(columnIs(FIRST, 'version', version))];
}

export async function readOne(
  { store }: Mapper,
  model: Model,
  steps: readonly Step[],
  { lock, signal }: { lock?: RowLock | undefined; signal?: AbortSignal | undefined } = {},
): Promise<StoredRecord | undefined> {
  if (lock !== undefined && !store.database.inTransaction) {
    const message =
      'A lock lasts until its transaction ends, so take it inside graph.transaction().';
    throw new TransactionError('TRANSACTION_REQUIRED', message);
  }
  const [row] = await store.run({ steps, result: recordsOf(FIRST, lock) }, signal);
  return row && readRecord(model.table, row);
}

/** Why a write by {@link byId} found no row. */
export async function whyMissed(
  mapper: Mapper,
  model: Model,
  id: number,
  version: number | undefined,
): Promise<Error> {
  const record = version === undefined ? undefined : await readOne(mapper, model, byId(model, id));
  if (record === undefined) return notFound(model.name, id);
  return new StaleEntityError(
    `${model.name} ${id} is at version ${record.version}, not ${version}: it was changed after ` +
      'it was read. Reload it, and make the change again.',
  );
}
