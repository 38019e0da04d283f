import { instanceToPlain } from 'class-transformer';
import { toJsonObject } from '../src/core/values/to-json.js';
import { modelOf } from '../src/model/model-of.js';
import type { Class } from '../src/model/options.js';
import { hides, transformsOutput } from '../src/model/transforms.js';
import { stateOf } from './entity-state.js';

const needsTransforming = new WeakMap<object, boolean>();

export function entityToJson(entity: object): Record<string, unknown> {
  const target = entity.constructor as Class;
  const json = toJsonObject(isTransformed(target, entity) ? instanceToPlain(entity) : entity);
  for (const [name, loaded] of stateOf(entity)?.loaded ?? []) {
    if (hides(target, name)) continue;
    json[name] = Array.isArray(loaded) ? loaded.map(entityToJson) : loaded && entityToJson(loaded);
  }
  return json;
}

/** A class that has none of class-transformer's decorators gets the same result by a plain copy. */
function isTransformed(target: Class, entity: object): boolean {
  let transformed = needsTransforming.get(target);
  if (transformed === undefined) {
    const properties = [...modelOf(target).properties.values()];
    const fields = ['id', ...Object.keys(entity), ...properties.map(({ name }) => name)];
    transformed = properties.some((it) => it.valueClass) || transformsOutput(target, fields);
    needsTransforming.set(target, transformed);
  }
  return transformed;
}
