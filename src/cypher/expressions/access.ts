import { quote } from '../../core/describe.js';
import { runtimeFault, unsupported } from '../syntax/faults.js';
import { isEntity, type Entity } from '../values/entities.js';
import { wrongType } from '../values/faults.js';
import { isList, isMap, type Value, type ValueMap } from '../values/value.js';

/** Refuses an entity that this query, or someone else meanwhile, has deleted. */
export function alive<E extends Entity>(entity: E): E {
  if (!entity.deleted) return entity;
  const message = `The query uses a ${entity.table} that has been deleted.`;
  throw runtimeFault('EntityNotFound', 'DeletedEntityAccess', message);
}

/** A map, or an entity's properties. These change with the entity, so copy them to keep them. */
export function entriesOf(value: Value, what: string): ValueMap {
  if (isEntity(value)) return alive(value).properties;
  if (isMap(value)) return value;
  throw wrongType(what, 'a map, a node or a relationship', value);
}

export function propertyOf(subject: Value, key: string): Value {
  if (subject === null) return null;
  if (isEntity(subject)) return alive(subject).properties.get(key) ?? null;
  if (isMap(subject)) return subject.get(key) ?? null;
  if (subject instanceof Date) throw unsupported(`Reading the part ${quote(key)} of a date`);
  throw wrongType(`The key ${quote(key)}`, 'a map, a node or a relationship', subject);
}

export function itemOf(subject: Value, index: Value): Value {
  if (subject === null || index === null) return null;
  if (isList(subject)) {
    if (typeof index !== 'bigint') throw wrongType('The index of a list', 'an integer', index);
    return subject.at(Number(index)) ?? null;
  }
  if (!isMap(subject) && !isEntity(subject)) throw wrongType('[ ]', 'a list or a map', subject);
  if (typeof index === 'string') return propertyOf(subject, index);
  throw wrongType('The key of a map', 'a string', index, 'MapElementAccessByNonString');
}

/** A bound that is `undefined` was left out. */
export function sliceOf(subject: Value, from: Value | undefined, to: Value | undefined): Value {
  if (subject === null || from === null || to === null) return null;
  if (!isList(subject)) throw wrongType('A slice', 'a list', subject);
  const [start, end] = [from, to].map((bound) => {
    if (bound === undefined) return bound;
    if (typeof bound !== 'bigint') throw wrongType('The bound of a slice', 'an integer', bound);
    return Number(bound);
  });
  return subject.slice(start, end);
}

export function hasLabels(subject: Value, labels: readonly string[]): Value {
  if (subject === null) return null;
  if (!isEntity(subject)) throw wrongType('A test of labels', 'a node or a relationship', subject);
  if (subject.table === 'relationship') return labels.every((label) => label === subject.type);
  return labels.every((label) => alive(subject).labels.has(label));
}
