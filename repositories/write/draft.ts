import { Faults } from '../../src/core/values/value-fault.js';
import type { Model } from '../../src/model/model.js';
import { fromInput } from '../../src/model/property-values.js';
import type { Fields } from '../entity-state.js';
import type { Mapper } from '../mapper.js';
import { readInput, type Given } from './input.js';

/** An entity on its way to being inserted. */
export interface Draft {
  readonly entity: Fields;
  readonly faults: Faults;
  /** What the caller gave, which is all that is written if the row turns out to exist. */
  readonly given: Given;
}

/** @param row Its place in a batch, for messages. */
export function draftOf(mapper: Mapper, model: Model, values: unknown, row?: number): Draft {
  const faults = new Faults(model.name, row);
  const given = readInput(model, values === undefined ? {} : values, faults, mapper.store.limits);
  const entity = mapper.hydrator(model).blank();
  for (const [{ name }, value] of given) entity[name] = value;
  applyDefaults(mapper, model, entity, faults);
  return { entity, faults, given };
}

/** The draft of an entity that the caller made. */
export function draftFrom(mapper: Mapper, model: Model, entity: Fields): Draft {
  const given: Given = new Map();
  for (const property of model.properties.values()) {
    const value = entity[property.name];
    if (value !== undefined && property.generated === undefined) given.set(property, value);
  }
  const faults = new Faults(model.name);
  applyDefaults(mapper, model, entity, faults);
  return { entity, faults, given };
}

function applyDefaults({ store }: Mapper, model: Model, entity: Fields, faults: Faults): void {
  for (const property of model.properties.values()) {
    const { name, makeDefault, nullable, generated } = property;
    if (entity[name] !== undefined || generated !== undefined) continue;
    try {
      if (makeDefault) entity[name] = fromInput(property, makeDefault(), store.limits);
    } catch (error) {
      faults.addCaught(name, error);
    }
    if (nullable) entity[name] ??= null;
  }
}
