import { isDeepStrictEqual } from 'node:util';
import { originOf } from '../../src/core/origin.js';
import { idOf } from '../../src/core/reference.js';
import { isEmptyPatch, type Addition } from '../../src/core/values/patch.js';
import { Faults, ValueFault } from '../../src/core/values/value-fault.js';
import { Increment } from '../../src/core/values/value-types.js';
import { isKindOf, type Model } from '../../src/model/model.js';
import { hasValidators } from '../../src/model/validators.js';
import { deleteOne } from '../../src/store/delete.js';
import { updateOne } from '../../src/store/update.js';
import { stateOf, type Fields } from '../entity-state.js';
import type { Mapper } from '../mapper.js';
import { hasHooks, runHooks } from './hooks.js';
import { readInput } from './input.js';
import { byId, readOne, whyMissed } from './lookup.js';
import { addition, patchFor } from './patch.js';
import { expectedVersion, save } from './save.js';

/** Changes an entity by its id, in one statement unless hooks need the entity. */
export async function update(
  mapper: Mapper,
  model: Model,
  id: number,
  changes: unknown,
  version: number | undefined,
): Promise<Fields> {
  const shape = mapper.shape(model);
  if (family(mapper, model).some((it) => needsEntity(it, model))) {
    return mapper.store.database.atomically(async () => {
      const entity = await lockEntity(mapper, model, id, version);
      applyChanges(mapper, model, entity, changes);
      await save(mapper, entity);
      return entity;
    });
  }
  const patch = await patchFor(mapper, shape, changes);
  const steps = byId(model, id, version);
  const record = await (isEmptyPatch(patch)
    ? readOne(mapper, model, steps)
    : updateOne(mapper.store, model.table, steps, patch));
  if (record === undefined) throw await whyMissed(mapper, model, id, version);
  return shape.wrap(record) as Fields;
}

/** Whether changing a `member` of a model's family takes the entity, for rules of its own. */
export function needsEntity(member: Model, model: Model): boolean {
  if (hasHooks(member, 'Update')) return true;
  return member !== model && (hasValidators(member) || redeclares(member, model));
}

function redeclares(member: Model, model: Model): boolean {
  return [...model.properties.values()].some(({ name, nullable, allowed, transformer }) => {
    const own = member.properties.get(name);
    const alike = own?.nullable === nullable && own.transformer === transformer;
    return !alike || !isDeepStrictEqual(own.allowed, allowed);
  });
}

/** Deletes an entity, or whatever of this model has the id. */
export async function remove(mapper: Mapper, model: Model, target: unknown): Promise<void> {
  const { store } = mapper;
  const id = idOf(target, model.table, store, 'delete()');
  const given = stateOf(target) && (target as Fields);
  const version = given && expectedVersion(mapper.modelOf(given.constructor), given);
  const erase = async (...objects: unknown[]): Promise<void> => {
    const deleted = await deleteOne(store, model.table, byId(model, id, version));
    if (!deleted) throw await whyMissed(mapper, model, id, version);
    for (const origin of objects.map(originOf)) {
      if (origin === undefined) continue;
      origin.deleted = true;
      store.database.onRollback(() => (origin.deleted = false));
    }
  };
  if (!family(mapper, model).some((it) => hasHooks(it, 'Delete'))) return erase(target);
  await store.database.atomically(async () => {
    const locked = await lockEntity(mapper, model, id, version);
    const entity = given ?? locked;
    const own = mapper.modelOf(entity.constructor);
    await runHooks(mapper, own, 'beforeDelete', entity);
    await erase(target, entity);
    await runHooks(mapper, own, 'afterDelete', entity);
  });
}

/** A model and its subclasses, any of which an id may turn out to belong to. */
export function family({ models }: Mapper, model: Model): Model[] {
  if (model.table !== 'node') return [model];
  return [...models].filter((it) => it.table === 'node' && isKindOf(it, model));
}

async function lockEntity(
  mapper: Mapper,
  model: Model,
  id: number,
  version: number | undefined,
): Promise<Fields> {
  const record = await readOne(mapper, model, byId(model, id, version), { lock: 'update' });
  if (record === undefined) throw await whyMissed(mapper, model, id, version);
  return mapper.shape(model).wrap(record) as Fields;
}

function applyChanges({ store }: Mapper, model: Model, entity: Fields, changes: unknown): void {
  const faults = new Faults(model.name);
  for (const [property, value] of readInput(model, changes, faults, store.limits)) {
    const { name } = property;
    try {
      entity[name] =
        value instanceof Increment
          ? sum(entity[name] ?? 0, addition(property, value as Increment))
          : value;
    } catch (error) {
      faults.addCaught(name, error);
    }
  }
  faults.throwIfAny();
}

function sum(old: unknown, { type, amount }: Addition): number | bigint {
  if (type !== 'bigint' && typeof old === 'number') return old + Number(amount);
  if (type === 'bigint' && (typeof old === 'bigint' || old === 0)) {
    return BigInt(old) + BigInt(amount);
  }
  throw new ValueFault(`cannot take this increment: what is stored is no ${type}`);
}
