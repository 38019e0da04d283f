import { instanceToPlain } from 'class-transformer';
import { toJsonObject } from '../src/core/values/to-json.js';
import { modelOf } from '../src/model/model-of.js';
import type { Model } from '../src/model/model.js';
import { isInstance, shield, unshield, viewOf } from '../src/model/shield.js';
import { transformsField, transformsOutput } from '../src/model/transforms.js';
import { stateOf, type Fields } from './entity-state.js';

const needsTransforming = new WeakMap<Model, boolean>();

export function entityToJson(entity: object): Record<string, unknown> {
  const model = modelOf(entity.constructor);
  const loaded = stateOf(entity)?.loaded;
  if (!isTransformed(model, entity)) {
    const json = toJsonObject(entity);
    for (const [name, linked] of loaded ?? []) json[name] = ownJson(linked);
    return json;
  }
  // Plain data goes round class-transformer, which takes time quadratic in an object's keys.
  const finished = new Map<unknown, unknown>();
  const standIn = (value: unknown): symbol => {
    const token = Symbol();
    finished.set(token, value);
    return token;
  };
  // With preloads standing in as fields, the decorators on an association hold as on any other.
  const get = (key: string | symbol, read: () => unknown): unknown => {
    if (typeof key === 'symbol') return read();
    if (isAssociation(model, key)) {
      const linked = ownJson(loaded?.get(key));
      return linked && !transformsField(model.class, key) ? standIn(linked) : shield(linked);
    }
    const property = model.properties.get(key);
    if (property === undefined || transformsField(model.class, key)) return read();
    if (property.transformer) return shield(ownJson(read()));
    const value = read();
    const isData = property.type === 'json' && !property.valueType && typeof value === 'object';
    return isData ? standIn(value) : shield(value);
  };
  const view = viewOf(entity, get, [...(loaded?.keys() ?? [])]);
  const plain = unshield(instanceToPlain(view, { exposeUnsetFields: false })) as Fields;
  for (const [key, value] of Object.entries(plain)) {
    if (finished.has(value)) plain[key] = finished.get(value);
  }
  return toJsonObject(plain);
}

/** By the value's own `toJSON`, which a model may have overridden to hide something. */
function ownJson(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(ownJson);
  const { toJSON } = (isInstance(value) ? value : {}) as { toJSON?: () => unknown };
  return typeof toJSON === 'function' ? toJSON.call(value) : value;
}

function isAssociation(model: Model, name: string): boolean {
  return model.table === 'node' && model.associations.has(name);
}

/** A class that has none of class-transformer's decorators gets the same result by a plain copy. */
function isTransformed(model: Model, entity: object): boolean {
  let transformed = needsTransforming.get(model);
  if (transformed === undefined) {
    const associations = model.table === 'node' ? model.associations.keys() : [];
    const fields = ['id', ...Object.keys(entity), ...model.properties.keys(), ...associations];
    transformed =
      [...model.properties.values()].some(({ valueType }) => valueType !== undefined) ||
      transformsOutput(model.class, fields);
    needsTransforming.set(model, transformed);
  }
  return transformed;
}
