import { describe, messageOf } from '../../src/core/describe.js';
import { ValidationError } from '../../src/core/errors.js';
import type { Limits } from '../../src/core/limits.js';
import { checkBounds } from '../../src/core/values/encode.js';
import type { Faults } from '../../src/core/values/value-fault.js';
import { Increment } from '../../src/core/values/value-types.js';
import type { Model, PropertyModel } from '../../src/model/model.js';
import { fromInput } from '../../src/model/property-values.js';
import { shield } from '../../src/model/shield.js';
import { toInstance, transformsInput } from '../../src/model/transforms.js';
import type { Fields } from '../entity-state.js';
import { unknownProperty } from '../shape.js';

/** The values that a caller gave, as an entity holds them. */
export type Given = Map<PropertyModel, unknown>;

const transformed = new WeakMap<Model, ReadonlySet<PropertyModel>>();

/** An object literal or a DTO, and not a list, a Map or a promise that was not awaited. */
export function checkValues(model: Model, values: unknown): Fields {
  const isObject = typeof values === 'object' && values !== null;
  if (isObject && Object.prototype.toString.call(values) === '[object Object]') {
    // The caller reads only its own keys, and checks each.
    return values as Fields;
  }
  const message = `The values of ${model.name} must be an object, not ${describe(values)}.`;
  throw new ValidationError('INVALID_VALUE', message);
}

/** Takes only declared properties from a caller's values, and notes every other key as a fault. */
export function readInput(model: Model, input: unknown, faults: Faults, limits: Limits): Given {
  const values = checkValues(model, input);
  const special = transformedProperties(model);
  const given: Given = new Map();
  for (const name of Object.keys(values)) {
    const value = values[name];
    const property = model.properties.get(name);
    if (property === undefined) {
      if (value !== undefined) faults.add(name, unknownProperty([model], name));
    } else if (value !== undefined && property === model.version) {
      faults.add(name, 'is the version, which the database counts');
    } else if (value !== undefined) {
      try {
        const raw = special.has(property) || value instanceof Increment;
        given.set(property, raw ? checkBounds(value, limits) : fromInput(property, value, limits));
      } catch (error) {
        faults.addCaught(name, error);
      }
    }
  }
  if (special.size > 0) applyTransforms(model, given, faults, limits);
  return given;
}

/** Runs class-transformer's `@Transform` and `@Type`, for the properties that have them. */
function applyTransforms(model: Model, given: Given, faults: Faults, limits: Limits): void {
  const special = transformedProperties(model);
  const entries = [...given].filter(([, value]) => !(value instanceof Increment));
  for (const [property, value] of entries.filter(([it]) => special.has(it))) {
    // Only this key is enumerable, and so transformed, while a transform can read the others.
    const source = {};
    for (const [it, held] of entries) {
      const enumerable = it === property;
      Object.defineProperty(source, it.name, {
        enumerable,
        value: enumerable ? shield(held) : held,
      });
    }
    try {
      const result = toInstance(model.class, source)[property.name];
      given.set(property, fromInput(property, result === undefined ? value : result, limits));
    } catch (error) {
      faults.add(property.name, `was refused by its @Transform: ${messageOf(error)}`);
    }
  }
}

function transformedProperties(model: Model): ReadonlySet<PropertyModel> {
  let properties = transformed.get(model);
  if (properties === undefined) {
    const all = [...model.properties.values()];
    properties = new Set(
      all.filter(({ name, valueType }) => transformsInput(model.class, name, !!valueType)),
    );
    transformed.set(model, properties);
  }
  return properties;
}
