import type { StoredRecord } from '../../src/core/records.js';
import type { Model, PropertyModel } from '../../src/model/model.js';
import { sameValue } from '../../src/model/property-values.js';
import { stateOf, type Fields } from '../entity-state.js';
import type { Mapper } from '../mapper.js';
import type { Given } from './input.js';

/** Where an entity differs from a row. A property that is `undefined` counts as left out. */
export function changesOf(
  mapper: Mapper,
  model: Model,
  entity: Fields,
  record: StoredRecord,
): Given {
  const stored = mapper.hydrator(model).fill({}, record);
  const changes: Given = new Map();
  for (const property of model.properties.values()) {
    const value = entity[property.name];
    if (property === model.version || value === undefined) continue;
    if (!sameValue(property, value, stored[property.name], mapper.store.limits)) {
      changes.set(property, value);
    }
  }
  return changes;
}

/**
 * Brings an entity up to a newer row, until a rollback takes it back.
 *
 * @param kept The properties to leave as they are.
 */
export function refresh(
  mapper: Mapper,
  model: Model,
  entity: Fields,
  record: StoredRecord,
  kept: readonly PropertyModel[] = [],
): void {
  const state = stateOf(entity);
  if (state === undefined) return;
  const { database, limits } = mapper.store;
  const stored = mapper.hydrator(model).fill({}, record);
  const [previous, replaced] = [state.record, {} as Fields];
  for (const property of model.properties.values()) {
    const { name } = property;
    const held = entity[name];
    if (kept.includes(property) || held === stored[name]) continue;
    // An equal object stays, since the caller may hold it and go on to change it in place.
    if (typeof held === 'object' && sameValue(property, held, stored[name], limits)) continue;
    replaced[name] = held;
    entity[name] = stored[name];
  }
  state.record = record;
  database.onRollback(() => {
    state.record = previous;
    Object.assign(entity, replaced);
  });
}
