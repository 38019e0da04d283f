import { checkCount, invalidArgument } from '../../src/core/arguments.js';
import type { StoredRecord } from '../../src/core/records.js';
import { recordOf } from '../../src/core/reference.js';
import { Faults } from '../../src/core/values/value-fault.js';
import { Increment } from '../../src/core/values/value-types.js';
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
import { changesOf, refresh } from './refresh.js';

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
  let changes = changesOf(mapper, model, entity, record);
  if (changes.size === 0) return;
  await withHooks(mapper, model, 'Update', async () => {
    if (model.hooks.has('beforeUpdate')) {
      await runHooks(mapper, model, 'beforeUpdate', entity, namesOf(changes));
      changes = changesOf(mapper, model, entity, record);
      if (changes.size === 0) return;
    }
    await write(mapper, model, entity, record, changes);
    await runHooks(mapper, model, 'afterUpdate', entity, namesOf(changes));
  });
}

/** The version that a write of this entity must find, if its model has one. */
export function expectedVersion({ name, version }: Model, entity: Fields): number | undefined {
  return version && checkCount(entity[version.name], `${name}.${version.name}`);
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
    const drafts = [draftFrom(mapper, model, entity)];
    const [result] = await createAll(mapper, model, drafts, putFor(mapper, model));
    const existing = result?.created === false ? stateOf(result.entity)?.record : undefined;
    if (existing !== undefined) adopt(mapper, model, entity, existing);
  } finally {
    inserting.delete(entity);
  }
}

/** Makes a new entity stand for the link that a unique association had already. */
function adopt(mapper: Mapper, model: Model, entity: Fields, record: StoredRecord): void {
  const { id, startId, endId } = entity;
  const state = mapper.hydrator(model).attach(entity, record);
  mapper.store.database.onRollback(() => {
    state.record = undefined;
    Object.assign(entity, { id, startId, endId });
  });
  refresh(mapper, model, entity, record);
}

async function write(
  mapper: Mapper,
  model: Model,
  entity: Fields,
  old: StoredRecord,
  changes: Given,
): Promise<void> {
  const faults = new Faults(model.name);
  for (const [{ name }, value] of changes) {
    if (value instanceof Increment) faults.add(name, 'can be incremented only by update()');
  }
  const patch = toPatch(changes, faults, mapper.store.limits);
  const version = expectedVersion(model, entity);
  if (hasValidators(model)) await validate(mapper, model, entity, faults);
  faults.throwIfAny();
  const record = await updateOne(mapper.store, model.table, byId(model, old.id, version), patch);
  if (record === undefined) throw await whyMissed(mapper, model, old.id, version);
  // What the caller changed while the write was under way is left for the next save.
  const edited = changesOf(mapper, model, entity, old);
  refresh(mapper, model, entity, record, [...changes.keys(), ...edited.keys()]);
}

function namesOf(changes: Given): string[] {
  return [...changes.keys()].map(({ name }) => name);
}
