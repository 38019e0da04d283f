import { isDeepStrictEqual } from 'node:util';
import { checkCount, invalidArgument } from '../../src/core/arguments.js';
import type { StoredRecord } from '../../src/core/records.js';
import { recordOf } from '../../src/core/reference.js';
import { Faults } from '../../src/core/values/value-fault.js';
import type { Model } from '../../src/model/model.js';
import { hasValidators } from '../../src/model/validators.js';
import { updateOne } from '../../src/store/update.js';
import { stateOf, type Fields } from '../entity-state.js';
import type { Mapper } from '../mapper.js';
import { createAll } from './create.js';
import { draftFrom } from './draft.js';
import { runHooks, withHooks } from './hooks.js';
import type { Given } from './input.js';
import { byId, whyMissed } from './lookup.js';
import { toPatch, validate } from './patch.js';
import { putFor } from './put.js';

const inserting = new WeakSet<object>();

/** Inserts a new entity, or writes what has changed in a stored one. */
export async function save(mapper: Mapper, entity: Fields): Promise<void> {
  const model = mapper.modelOf(entity.constructor);
  if (stateOf(entity)?.record === undefined) return insert(mapper, model, entity);
  const record = recordOf(entity, model.table, mapper.store, 'save()');
  for (const name of ['id', 'startId', 'endId'] as const) {
    if (name in record && entity[name] !== Reflect.get(record, name)) {
      throw invalidArgument(`${model.name}.${name} cannot be changed once it is saved.`);
    }
  }
  const changes = changesOf(mapper, model, entity, record);
  if (changes.size === 0) return;
  await withHooks(mapper, model, 'Update', async () => {
    await runHooks(mapper, model, 'beforeUpdate', entity, namesOf(changes));
    const final = model.hooks.has('beforeUpdate')
      ? changesOf(mapper, model, entity, record)
      : changes;
    await write(mapper, model, entity, record.id, final);
    await runHooks(mapper, model, 'afterUpdate', entity, namesOf(final));
  });
}

/** The version that a write of this entity must find, if its model has one. */
export function expectedVersion({ name, version }: Model, entity: Fields): number | undefined {
  return version && checkCount(entity[version.name], `${name}.${version.name}`);
}

/**
 * Brings an entity up to a newer row, until a rollback takes it back.
 *
 * @param keep Whether to leave a property as it is.
 */
export function refresh(
  mapper: Mapper,
  model: Model,
  entity: Fields,
  record: StoredRecord,
  keep: (name: string) => boolean = () => false,
): void {
  const state = stateOf(entity);
  if (state === undefined) return;
  const [previous, replaced] = [state.record, {} as Fields];
  for (const [name, value] of Object.entries(mapper.hydrator(model).fill({}, record))) {
    if (keep(name) || isDeepStrictEqual(entity[name], value)) continue;
    replaced[name] = entity[name];
    entity[name] = value;
  }
  state.record = record;
  mapper.store.database.onRollback(() => {
    state.record = previous;
    Object.assign(entity, replaced);
  });
}

async function insert(mapper: Mapper, model: Model, entity: Fields): Promise<void> {
  if (entity.id !== undefined) {
    throw invalidArgument(
      `This ${model.name} has an id, but was not read from the graph. Read it with get(), or ` +
        'change it with update().',
    );
  }
  if (inserting.has(entity)) {
    throw invalidArgument(`This ${model.name} is being inserted already. Await that save() first.`);
  }
  inserting.add(entity);
  try {
    const [result] = await createAll(
      mapper,
      model,
      [draftFrom(model, entity)],
      putFor(mapper, model),
    );
    // A unique association had this link already, and the entity now stands for that.
    const existing = result?.created === false ? stateOf(result.entity)?.record : undefined;
    if (existing === undefined) return;
    mapper.hydrator(model).attach(entity, existing);
    mapper.hydrator(model).fill(entity, existing);
  } finally {
    inserting.delete(entity);
  }
}

async function write(
  mapper: Mapper,
  model: Model,
  entity: Fields,
  id: number,
  changes: Given,
): Promise<void> {
  const faults = new Faults(model.name);
  const patch = toPatch(changes, faults, mapper.store.limits);
  const version = expectedVersion(model, entity);
  const sent = { ...entity };
  if (hasValidators(model)) await validate(entity, faults);
  faults.throwIfAny();
  const record = await updateOne(mapper.store, model.table, byId(model, id, version), patch);
  if (record === undefined) throw await whyMissed(mapper, model, id, version);
  // What the caller set while the write was under way, or changed in place, is for the next save.
  const edited = (name: string): boolean =>
    entity[name] !== sent[name] || changesInPlace(model, name, changes, entity);
  refresh(mapper, model, entity, record, edited);
}

function changesInPlace(model: Model, name: string, changes: Given, entity: Fields): boolean {
  const property = model.properties.get(name);
  const value = entity[name];
  const mutable = typeof value === 'object' && value !== null && !(value instanceof Date);
  return mutable && property !== undefined && property.type !== 'bigint' && changes.has(property);
}

/** A property that is `undefined` counts as left out, and so as unchanged. */
function changesOf(mapper: Mapper, model: Model, entity: Fields, record: StoredRecord): Given {
  const stored = mapper.hydrator(model).fill({}, record);
  const changes: Given = new Map();
  for (const property of model.properties.values()) {
    const value = entity[property.name];
    if (property === model.version || value === undefined) continue;
    if (!isDeepStrictEqual(value, stored[property.name])) changes.set(property, value);
  }
  return changes;
}

function namesOf(changes: Given): string[] {
  return [...changes.keys()].map(({ name }) => name);
}
