import { Faults } from '../../src/core/values/value-fault.js';
import type { PropertyModel } from '../../src/model/model.js';
import type { Field } from '../../src/query/predicate.js';
import type { Place } from './state.js';

/** A property that a call names, as a field of the plan. */
export interface NamedField {
  readonly field: Field;
  /** `undefined` for an id, and where there is no model. */
  readonly property: PropertyModel | undefined;
}

export function fieldAt({ variable, shape }: Place, name: string): NamedField {
  const faults = new Faults(shape.owner);
  try {
    const { field } = shape.subject(name, variable);
    return {
      field,
      property: 'key' in field && shape.models.length > 0 ? shape.property(name) : undefined,
    };
  } catch (error) {
    faults.addCaught(String(name), error);
    faults.throwIfAny('INVALID_FILTER');
    throw error;
  }
}
