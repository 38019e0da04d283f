import { checkList } from '../../src/core/arguments.js';
import { describe, isPlainObject, show } from '../../src/core/describe.js';
import { ModelError, ValidationError } from '../../src/core/errors.js';
import type { StoredRecord } from '../../src/core/records.js';
import { joinStored } from '../../src/core/values/properties.js';
import { Faults } from '../../src/core/values/value-fault.js';
import { keyDeclaration } from '../../src/model/declarations-of.js';
import type { KeyModel, Model } from '../../src/model/model.js';
import { encodeProperty } from '../../src/model/property-values.js';
import { emptyFilter, readFilter } from '../../src/query/filter.js';
import { equals, Operator } from '../../src/query/operators.js';
import { FIRST, where } from '../../src/query/steps.js';
import { upsert } from '../../src/store/upsert.js';
import type { Fields } from '../entity-state.js';
import type { Mapper } from '../mapper.js';
import { family, update } from './change.js';
import { createAll, mergeOf, type Found, type Put } from './create.js';
import { draftOf, type Draft } from './draft.js';
import { hasHooks } from './hooks.js';
import { checkValues } from './input.js';
import { readOne, scanOf } from './lookup.js';
import type { NewEntity } from './new-entity.js';
import { insertRows } from './put.js';

export async function findOrCreate(
  mapper: Mapper,
  model: Model,
  filter: unknown,
  values: unknown = {},
): Promise<Found<Fields>> {
  const given = checkKeyFilter(model, filter);
  const key = uniqueKey(model, Object.keys(given), 'findOrCreate()');
  const draft = draftOf(mapper, model, { ...checkValues(model, values), ...given });
  draft.faults.throwIfAny();
  return findOrInsert(mapper, model, key, draft);
}

export async function upsertMany(
  mapper: Mapper,
  model: Model,
  rows: readonly NewEntity[],
  on: readonly string[],
): Promise<Fields[]> {
  const key = uniqueKey(model, checkList(on, 'The option on of upsertMany()'), 'upsertMany()');
  if (!family(mapper, model).some((it) => hasHooks(it, 'Create') || hasHooks(it, 'Update'))) {
    const drafts = rows.map(({ draft }) => draft);
    const found = await createAll(mapper, model, drafts, putByKey(mapper, model, key, true));
    return found.map(({ entity }) => entity);
  }
  // Which hooks a row gets depends on whether it exists, so rows go one by one, in order of key.
  const keyed = rows.map((row) => ({ ...row, text: keyText(mapper, model, key, row.draft) }));
  const entities = new Map<string, Fields>();
  for (const { draft, values, text } of keyed.toSorted(
    (a, b) => +(a.text > b.text) - +(a.text < b.text),
  )) {
    draft.faults.throwIfAny();
    const { entity, created } = await findOrInsert(mapper, model, key, draft);
    const current = created
      ? entity
      : await update(mapper, model, entity.id as number, values, undefined);
    entities.set(text, current as Fields);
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
  return (encoded) => {
    const rows = encoded.map((row) => ({
      ...row,
      key: keyText(mapper, model, key, row.draft),
      merge: merging ? mergeOf(mapper, row.draft) : undefined,
    }));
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

function hasSameEnds(record: StoredRecord, { entity }: Draft): boolean {
  return 'labels' in record || (record.startId === entity.startId && record.endId === entity.endId);
}

function keyText({ store }: Mapper, model: Model, key: KeyModel, { entity }: Draft): string {
  const faults = new Faults(model.name);
  const values = new Map<string, string>();
  for (const property of key.properties) {
    try {
      const text = encodeProperty(property, entity[property.name], store.limits);
      if (text === undefined) faults.add(property.name, 'is part of the key, so it needs a value');
      else values.set(property.key, text);
    } catch (error) {
      faults.addCaught(property.name, error);
    }
  }
  faults.throwIfAny();
  return joinStored(values);
}

function checkKeyFilter(model: Model, filter: unknown): Fields {
  if (!isPlainObject(filter)) {
    const message = `findOrCreate() needs the values of a unique key, not ${describe(filter)}.`;
    throw new ValidationError('INVALID_FILTER', message);
  }
  if (Object.keys(filter).length === 0) throw emptyFilter('findOrCreate()');
  const faults = new Faults(model.name);
  for (const [name, value] of Object.entries(filter)) {
    if (value === null || value === undefined || Operator.testOf(value) !== undefined) {
      faults.add(name, 'needs a plain value in the key of findOrCreate()');
    }
  }
  faults.throwIfAny('INVALID_FILTER');
  return filter;
}

function uniqueKey(model: Model, names: readonly string[], call: string): KeyModel {
  const keys = model.keys.filter(({ unique }) => unique);
  const key = keys.find(
    ({ properties }) =>
      properties.length === names.length && properties.every(({ name }) => names.includes(name)),
  );
  if (key !== undefined) return key;
  const known = keys.map(({ properties }) => `(${properties.map(({ name }) => name).join(', ')})`);
  throw new ModelError(
    `${call} needs a unique key, and ${model.name} declares none on ${names.map(show).join(', ') || 'no properties'}. ` +
      `Declare it with unique or uniqueKeys. It has: ${known.join(', ') || 'none'}.`,
  );
}
