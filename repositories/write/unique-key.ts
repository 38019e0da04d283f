import { describe, isPlainObject, show } from '../../src/core/describe.js';
import { ModelError, ValidationError } from '../../src/core/errors.js';
import type { Limits } from '../../src/core/limits.js';
import { joinStored } from '../../src/core/values/properties.js';
import { Faults } from '../../src/core/values/value-fault.js';
import type { KeyModel, Model } from '../../src/model/model.js';
import { emptyFilter } from '../../src/query/filter.js';
import { Operator } from '../../src/query/operators.js';
import type { Fields } from '../entity-state.js';
import type { Draft } from './draft.js';
import { patchFrom } from './patch.js';

/** The declared unique key that has just these properties. */
export function uniqueKey(model: Model, names: readonly string[], call: string): KeyModel {
  const keys = model.keys.filter(({ unique }) => unique);
  const key = keys.find(
    ({ properties }) =>
      properties.length === names.length && properties.every(({ name }) => names.includes(name)),
  );
  if (key !== undefined) return key;
  const asked = names.map(show).join(', ') || 'no properties';
  const known = keys.map(({ properties }) => `(${properties.map(({ name }) => name).join(', ')})`);
  throw new ModelError(
    `${call} needs a unique key, and ${model.name} declares none on ${asked}. ` +
      `Declare it with unique or uniqueKeys. It has: ${known.join(', ') || 'none'}.`,
  );
}

/** The stored values of a draft's key, as a JSON object. */
export function keyText({ properties }: KeyModel, draft: Draft, limits: Limits): string {
  const { set, remove } = patchFrom(draft, properties, limits);
  for (const { name, key } of properties) {
    if (remove.includes(key)) draft.faults.add(name, 'is part of the key, so it needs a value');
  }
  draft.faults.throwIfAny();
  return joinStored(set);
}

/** The first argument of `findOrCreate`, which may hold only plain values. */
export function checkKeyValues(model: Model, filter: unknown): Fields {
  if (!isPlainObject(filter)) {
    const message = `findOrCreate() needs the values of a unique key, not ${describe(filter)}.`;
    throw new ValidationError('INVALID_FILTER', message);
  }
  if (Object.keys(filter).length === 0) throw emptyFilter('findOrCreate()');
  const faults = new Faults(model.name);
  for (const [name, value] of Object.entries(filter)) {
    if (value === null || value === undefined || Operator.testOf(value) !== undefined) {
      faults.add(name, 'needs a plain value in the key of findOrCreate()');
    }
  }
  faults.throwIfAny('INVALID_FILTER');
  return filter;
}
