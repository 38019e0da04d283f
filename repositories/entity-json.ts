import { instanceToPlain } from 'class-transformer';
import { toJsonObject } from '../src/core/values/to-json.js';
import { modelOf } from '../src/model/model-of.js';
import type { Model } from '../src/model/model.js';
import { isInstance, shield, unshield, viewOf } from '../src/model/shield.js';
import { transformsField, transformsOutput } from '../src/model/transforms.js';
import { stateOf } from './entity-state.js';

const needsTransforming = new WeakMap<Model, boolean>();

export function entityToJson(entity: object): Record<string, unknown> {
  const model = modelOf(entity.constructor);
  const loaded = stateOf(entity)?.loaded;
  if (!isTransformed(model, entity)) {
    const json = toJsonObject(entity);
    for (const [name, linked] of loaded ?? []) json[name] = ownJson(linked);
    return json;
  }
  // With preloads standing in as fields, the decorators on an association hold as on any other.
  const get = (key: string | symbol, read: () => unknown): unknown => {
    if (typeof key === 'symbol') return read();
    if (isAssociation(model, key)) return shield(ownJson(loaded?.get(key)));
    const property = model.properties.get(key);
    if (property === undefined || transformsField(model.class, key)) return read();
    return shield(property.transformer ? ownJson(read()) : read());
  };
  const view = viewOf(entity, get, [...(loaded?.keys() ?? [])]);
  const plain = instanceToPlain(view, { exposeUnsetFields: false });
  return toJsonObject(unshield(plain) as object);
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
