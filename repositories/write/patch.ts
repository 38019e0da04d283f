import { describe } from '../../src/core/describe.js';
import type { Limits } from '../../src/core/limits.js';
import { emptyPatch, type Addition, type Patch } from '../../src/core/values/patch.js';
import { encodePatch, type PropertyInput } from '../../src/core/values/properties.js';
import { Faults, ValueFault } from '../../src/core/values/value-fault.js';
import { Increment } from '../../src/core/values/value-types.js';
import type { Model, PropertyModel } from '../../src/model/model.js';
import { encodeProperty } from '../../src/model/property-values.js';
import { hasValidators, validatorIssues } from '../../src/model/validators.js';
import type { Mapper } from '../mapper.js';
import type { Shape } from '../shape.js';
import type { Draft } from './draft.js';
import { readInput, type Given } from './input.js';

/** The stored form of some values. What is wrong with any of them goes to `faults`. */
export function toPatch(given: Given, faults: Faults, limits: Limits): Patch {
  const patch = emptyPatch();
  for (const [property, value] of given) {
    try {
      if (value instanceof Increment) {
        patch.increments.push(addition(property, value as Increment));
        continue;
      }
      const text = encodeProperty(property, value, limits);
      if (text === undefined) patch.remove.push(property.key);
      else patch.set.set(property.key, text);
    } catch (error) {
      faults.addCaught(property.name, error);
    }
  }
  return patch;
}

/** The stored form of some of a draft's properties, as its hooks have left them. */
export function patchFrom(
  { entity, faults }: Draft,
  properties: Iterable<PropertyModel>,
  limits: Limits,
): Patch {
  const values: Given = new Map();
  for (const property of properties) values.set(property, entity[property.name]);
  return toPatch(values, faults, limits);
}

/** What a checked draft writes to a row that exists: the caller's own values, and no defaults. */
export function mergeOf(draft: Draft, limits: Limits): Patch {
  return patchFrom(draft, draft.given.keys(), limits);
}

/** Checks and encodes the changes of an update that reads nothing first. */
export async function patchFor(mapper: Mapper, shape: Shape, changes: unknown): Promise<Patch> {
  const { limits } = mapper.store;
  let patch: Patch | undefined;
  for (const model of shape.models) {
    const faults = new Faults(model.name);
    const given = readInput(model, changes, faults, limits);
    for (const { name } of shape.models.length > 1 ? given.keys() : []) {
      try {
        shape.property(name);
      } catch (error) {
        faults.addCaught(name, error);
      }
    }
    patch = toPatch(given, faults, limits);
    if (hasValidators(model)) await validateSome(mapper, model, given, faults);
    faults.throwIfAny();
  }
  return patch ?? encodePatch(shape.owner, changes as PropertyInput, limits);
}

/** Adds class-validator's findings on what the caller sets and has no fault yet. */
export async function validate(
  { store }: Mapper,
  model: Model,
  entity: object,
  faults: Faults,
  only?: Set<string>,
): Promise<void> {
  const issues = (await validatorIssues(model, entity, store.limits, only)).filter(
    ({ property }) => !faults.has(property) && !model.properties.get(property)?.generated,
  );
  for (const issue of issues) faults.addIssue(issue);
}

function validateSome(mapper: Mapper, model: Model, given: Given, faults: Faults): Promise<void> {
  const entity = mapper.hydrator(model).blank();
  const values = [...given].filter(([, value]) => !(value instanceof Increment));
  for (const [{ name }, value] of values) entity[name] = value;
  return validate(mapper, model, entity, faults, new Set(values.map(([{ name }]) => name)));
}

export function addition(property: PropertyModel, { amount }: Increment): Addition {
  const { key, type, array, allowed, transformer } = property;
  const numeric = type === 'integer' || type === 'float' || type === 'bigint';
  if (!numeric || array || allowed !== undefined || transformer !== undefined) {
    throw new ValueFault('is not a plain number, so it cannot be incremented');
  }
  const fits =
    typeof amount === 'bigint'
      ? type === 'bigint'
      : type === 'float' || Number.isSafeInteger(amount);
  if (fits) return { key, type, amount };
  throw new ValueFault(`is of type ${type}, and cannot be incremented by ${describe(amount)}`);
}
