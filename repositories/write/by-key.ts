import { checkList, invalidArgument } from '../../src/core/arguments.js';
import { UniqueViolationError } from '../../src/core/errors.js';
import type { StoredRecord } from '../../src/core/records.js';
import { describeDeclaration, type IndexDeclaration } from '../../src/model/declaration.js';
import { keyDeclaration } from '../../src/model/declarations-of.js';
import type { KeyModel, Model } from '../../src/model/model.js';
import { readFilter } from '../../src/query/filter.js';
import { equals } from '../../src/query/operators.js';
import { FIRST, where } from '../../src/query/steps.js';
import { upsert } from '../../src/store/upsert.js';
import type { Fields } from '../entity-state.js';
import type { Mapper } from '../mapper.js';
import { family, needsEntity, update } from './change.js';
import { createAll, type Found, type Put } from './create.js';
import { draftOf, type Draft } from './draft.js';
import { forgetLoaded } from './forget-loaded.js';
import { hasHooks } from './hooks.js';
import { checkValues } from './input.js';
import { readOne, scanOf } from './lookup.js';
import type { NewEntity } from './new-entity.js';
import { mergeOf } from './patch.js';
import { insertRows } from './put.js';
import { checkKeyValues, keyText, uniqueKey } from './unique-key.js';

/** Finds the node with the values of a unique key, or creates it. */
export async function findOrCreate(
  mapper: Mapper,
  model: Model,
  filter: unknown,
  values: unknown = {},
): Promise<Found<Fields>> {
  const given = checkKeyValues(model, filter);
  const key = uniqueKey(model, Object.keys(given), 'findOrCreate()');
  const draft = draftOf(mapper, model, { ...checkValues(model, values), ...given });
  draft.faults.throwIfAny();
  return findOrInsert(mapper, model, key, draft);
}

/** Inserts or changes each row, by a unique key. The caller holds the transaction. */
export async function upsertMany(
  mapper: Mapper,
  model: Model,
  rows: readonly NewEntity[],
  on: readonly string[] | undefined,
): Promise<Fields[]> {
  if (on === undefined) {
    throw invalidArgument("upsertMany() needs the unique key of its rows, as in { on: ['name'] }.");
  }
  const key = uniqueKey(model, checkList(on, 'The option on of upsertMany()'), 'upsertMany()');
  for (const { nodes } of rows) forgetLoaded(mapper, nodes, model.owner);
  if (hasHooks(model, 'Create') || family(mapper, model).some((it) => needsEntity(it, model))) {
    return upsertEach(mapper, model, key, rows);
  }
  const drafts = rows.map(({ draft }) => draft);
  const found = await createAll(mapper, model, drafts, putByKey(mapper, model, key, true));
  return found.map(({ entity }) => entity);
}

/** Which hooks a row gets depends on whether it exists, so rows go one by one, in order of key. */
async function upsertEach(
  mapper: Mapper,
  model: Model,
  key: KeyModel,
  rows: readonly NewEntity[],
): Promise<Fields[]> {
  const keyed = rows.map((row) => ({ ...row, text: keyText(key, row.draft, mapper.store.limits) }));
  const inOrder = keyed.toSorted((a, b) => Number(a.text > b.text) - Number(a.text < b.text));
  const entities = new Map<string, Fields>();
  for (const { draft, values, text } of inOrder) {
    const { entity, created } = await findOrInsert(mapper, model, key, draft);
    const id = entity.id as number;
    entities.set(text, created ? entity : await update(mapper, model, id, values, undefined));
  }
  return keyed.map(({ text }) => entities.get(text)).filter((entity) => entity !== undefined);
}

async function findOrInsert(
  mapper: Mapper,
  model: Model,
  key: KeyModel,
  draft: Draft,
): Promise<Found<Fields>> {
  const shape = mapper.shape(model);
  const filter = Object.fromEntries(
    key.properties.map(({ name }) => [name, equals(draft.entity[name])]),
  );
  const steps = [scanOf(model), where(readFilter(filter, FIRST, shape, mapper.store.limits))];
  const record = await readOne(mapper, model, steps);
  if (record !== undefined && hasSameEnds(record, draft)) {
    return { entity: shape.wrap(record) as Fields, created: false };
  }
  const [found] = await createAll(mapper, model, [draft], putByKey(mapper, model, key, false));
  // One draft gives one result.
  return found as Found<Fields>;
}

function putByKey(mapper: Mapper, model: Model, key: KeyModel, merging: boolean): Put {
  const { limits } = mapper.store;
  return (encoded) => {
    const rows = encoded.map((row) => ({
      ...row,
      key: keyText(key, row.draft, limits),
      merge: merging ? mergeOf(row.draft, limits) : undefined,
    }));
    if (model.table === 'relationship') checkOneLinkPerKey(keyDeclaration(model, key), rows);
    return upsert(
      mapper.store,
      {
        unique: keyDeclaration(model, key),
        insert: (batch: readonly (typeof rows)[number][], options) =>
          insertRows(mapper, model, batch, options),
        isMeant: (record, { draft }) =>
          mapper.shape(model).covers(record) && hasSameEnds(record, draft),
      },
      rows,
    );
  };
}

/** Rows with one key are merged, which would lose a link that has other ends. */
function checkOneLinkPerKey(
  unique: IndexDeclaration,
  rows: readonly { key: string; draft: Draft }[],
): void {
  const endsByKey = new Map<string, string>();
  for (const { key, draft } of rows) {
    const ends = [draft.entity.startId, draft.entity.endId].join();
    if ((endsByKey.get(key) ?? ends) !== ends) {
      const message = `Rows with other ends have one key, but ${describeDeclaration(unique)}.`;
      throw new UniqueViolationError(message, { properties: unique.keys.map((it) => it.key) });
    }
    endsByKey.set(key, ends);
  }
}

function hasSameEnds(record: StoredRecord, { entity }: Draft): boolean {
  return 'labels' in record || (record.startId === entity.startId && record.endId === entity.endId);
}
