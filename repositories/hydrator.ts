import { setOrigin } from '../src/core/origin.js';
import type { StoredRecord } from '../src/core/records.js';
import { decodeValue, parseStored } from '../src/core/values/decode.js';
import type { Json } from '../src/core/values/value-types.js';
import { construct } from '../src/model/model-fault.js';
import type { Model, PropertyModel } from '../src/model/model.js';
import { fromStored } from '../src/model/property-values.js';
import type { EntityState, Fields } from './entity-state.js';
import type { Mapper } from './mapper.js';

/** A property that needs no conversion when its stored value is a string, number or boolean. */
function isDirect({ transformer, type, key }: PropertyModel): boolean {
  return transformer === undefined && type !== 'bigint' && !(key in Object.prototype);
}

/** Turns the rows of one class into entities. What can be decided per class is decided once. */
export class Hydrator {
  readonly model: Model;
  readonly #mapper: Mapper;
  readonly #direct: readonly (readonly [PropertyModel, boolean])[];
  readonly #afterLoad: readonly string[];

  constructor(mapper: Mapper, model: Model) {
    this.model = model;
    this.#mapper = mapper;
    this.#direct = [...model.properties.values()]
      .filter((property) => property !== model.version)
      .map((property) => [property, isDirect(property)]);
    this.#afterLoad = model.hooks.get('afterLoad') ?? [];
  }

  /** A new instance, with nothing read into it. */
  blank(): Fields {
    return construct(this.model.class) as Fields;
  }

  hydrate(record: StoredRecord): Fields {
    const entity = this.blank();
    this.attach(entity, record);
    this.fill(entity, record);
    this.announce(entity);
    return entity;
  }

  /** Makes an entity stand for a row, with no change to its properties. */
  attach(entity: Fields, record: StoredRecord): EntityState {
    const mapper = this.#mapper;
    const { table } = this.model;
    const state: EntityState = { graph: mapper.store, table, record, deleted: false, mapper };
    setOrigin(entity, state);
    entity.id = record.id;
    if ('startId' in record) {
      entity.startId = record.startId;
      entity.endId = record.endId;
    }
    return state;
  }

  /** Tells an entity that it was read. */
  announce(entity: Fields): void {
    for (const method of this.#afterLoad) (entity[method] as () => void).call(entity);
  }

  /** Sets every property of any object to what a row holds. */
  fill(target: Fields, record: StoredRecord): Fields {
    const stored = parseStored(record.properties);
    for (const [property, direct] of this.#direct) {
      const value = stored[property.key];
      target[property.name] =
        direct && typeof value !== 'object' ? (value ?? null) : convert(property, stored);
    }
    const { version } = this.model;
    if (version !== undefined) target[version.name] = record.version;
    return target;
  }
}

function convert(property: PropertyModel, stored: Record<string, Json>): unknown {
  const value = Object.hasOwn(stored, property.key) ? stored[property.key] : undefined;
  return fromStored(property, decodeValue(value ?? null));
}
