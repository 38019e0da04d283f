import { checkName } from '../../core/arguments.js';
import { DEFAULT_LIMITS } from '../../core/limits.js';
import { Faults, ValueFault } from '../../core/values/value-fault.js';
import { float } from '../../core/values/value-types.js';
import type { Model, PropertyModel } from '../../model/model.js';
import { encodeProperty, fromStored, toStored } from '../../model/property-values.js';

/** What the models say of a term's values, by which they are converted on the way in and out. */
export type Form =
  | { readonly kind: 'entity'; readonly model: Model }
  | { readonly kind: 'property'; readonly model: Model; readonly property: PropertyModel }
  | { readonly kind: 'list'; readonly each: Form };

export type EntityMaker = (model: Model) => (untyped: object) => object;

export function listOf(each: Form | undefined): Form | undefined {
  return each && { kind: 'list', each };
}

export function eachOf(list: Form | undefined): Form | undefined {
  return list?.kind === 'list' ? list.each : undefined;
}

function reported<R>(model: Model, name: string, work: () => R): R {
  const faults = new Faults(model.name);
  try {
    return work();
  } catch (error) {
    faults.addCaught(name, error);
    faults.throwIfAny();
    throw error;
  }
}

/** The stored key and the form of a property of something of this form. */
export function propertyOf(owner: Form | undefined, name: string): { key: string; form?: Form } {
  checkName(name, 'The name of a property');
  if (owner?.kind !== 'entity') return { key: name };
  const { model } = owner;
  return reported(model, name, () => {
    const property = model.properties.get(name);
    if (property === undefined) {
      const names = [...model.properties.keys()].join(', ') || 'none';
      throw new ValueFault(`is not a declared property. The properties are: ${names}`);
    }
    if (property === model.version) throw new ValueFault('is a version, which Cypher cannot use');
    return { key: property.key, form: { kind: 'property', model, property } };
  });
}

/** A value as it is stored. One that is `written` must also be one that the model allows. */
export function toParameter(form: Form | undefined, value: unknown, written: boolean): unknown {
  if (form?.kind === 'list' && Array.isArray(value)) {
    return value.map((item) => toParameter(form.each, item, written));
  }
  if (form?.kind !== 'property') return value;
  const { model, property } = form;
  // A builder belongs to no graph. The graph's own limits are applied when it runs.
  const limits = { ...DEFAULT_LIMITS, valueBytes: Infinity };
  return reported(model, property.name, () => {
    if (written) encodeProperty(property, value, limits);
    const stored = value === null ? null : toStored(property, value, limits);
    const marked = (it: unknown): unknown => (typeof it === 'number' ? float(it) : it);
    if (property.type !== 'float') return stored;
    return Array.isArray(stored) ? stored.map(marked) : marked(stored);
  });
}

/** Takes a value of a result to what its term's type promises. */
export function readerOf(form: Form, entitiesOf: EntityMaker): (value: unknown) => unknown {
  switch (form.kind) {
    case 'property':
      return (value) => fromStored(form.property, value);
    case 'entity': {
      const entityOf = entitiesOf(form.model);
      return (value) => (typeof value === 'object' && value !== null ? entityOf(value) : value);
    }
    case 'list': {
      const each = readerOf(form.each, entitiesOf);
      return (value) => (Array.isArray(value) ? value.map(each) : value);
    }
  }
}
