import { nameFault } from '../../../core/arguments.js';
import { quote } from '../../../core/describe.js';
import type { Limits } from '../../../core/limits.js';
import { checkSize } from '../../../core/values/encode.js';
import { Faults, ValueFault } from '../../../core/values/value-fault.js';
import { isEntity, PathValue, type Entity } from '../../values/entities.js';
import { wrongType } from '../../values/faults.js';
import { isList, isMap, type Value } from '../../values/value.js';
import { writeStored } from '../../values/write-stored.js';

/** Refuses what Cypher allows in no property. A map is allowed, as a json value. */
export function checkPropertyType(key: string, value: Value): void {
  const wrong = (isList(value) ? value : [value]).find(
    (it) => isEntity(it) || it instanceof PathValue || (isMap(it) && it !== value),
  );
  if (wrong === undefined) return;
  const what = `${isList(value) ? 'An item of the' : 'The'} property ${quote(key)}`;
  throw wrongType(what, 'a boolean, a number, a string or a date', wrong, 'InvalidPropertyType');
}

/** The stored text of a property, or the error that any other write of it would get. */
export function propertyText(entity: Entity, key: string, value: Value, limits: Limits): string {
  try {
    const fault = nameFault(key);
    if (fault !== undefined) throw new ValueFault(`has a key that ${fault}`);
    return checkSize(writeStored(value, limits), limits);
  } catch (error) {
    const owner = entity.table === 'node' ? [...entity.labels].join(':') || 'node' : entity.type;
    const faults = new Faults(owner);
    faults.addCaught(key, error);
    faults.throwIfAny();
    throw error;
  }
}
