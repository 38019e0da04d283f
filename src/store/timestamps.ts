import { ownersOf, type StoredRecord, type Table } from '../core/records.js';
import { instantText } from '../core/values/encode.js';
import type { Patch } from '../core/values/patch.js';
import { joinStored } from '../core/values/properties.js';
import { parameter } from '../query/parameter.js';
import type { Stamp } from '../query/plan.js';
import type { Store } from './store.js';

export function storedNow(): string {
  return `{"$date":"${instantText(new Date())}"}`;
}

/**
 * The stored properties of a new row, with the timestamps that are declared and not given.
 *
 * @param name The stored labels of a node, or the type of a relationship.
 */
export function stampNew(
  store: Store,
  table: Table,
  name: string,
  values: ReadonlyMap<string, string>,
): string {
  const keys = store.rules.timestamps(table, name).map(({ key }) => key);
  const now = storedNow();
  return joinStored(new Map([...keys.map((key) => [key, now] as const), ...values]));
}

/** The timestamps that a patch sets, for rows whose labels or type are not known beforehand. */
export function stampsFor(store: Store, table: Table, patch: Patch): Stamp[] {
  return store.rules
    .timestamps(table)
    .filter(({ event, key }) => event === 'updated' && !patch.set.has(key))
    .map(({ owner, key }) => ({
      owner,
      value: parameter('jsonb', joinStored([[key, storedNow()]])),
    }));
}

/** The keys that a patch may change, with those of the timestamps that it sets. */
export function keysWritten(store: Store, table: Table, patch: Patch): string[] {
  const stamps = store.rules.timestamps(table).filter(({ event }) => event === 'updated');
  const others = [...patch.increments, ...stamps].map(({ key }) => key);
  return [...patch.set.keys(), ...patch.remove, ...others];
}

/** The timestamps that a change sets on one known row, as a JSON object. */
export function stampsOf(store: Store, table: Table, record: StoredRecord): string {
  const declared = store.rules.timestamps(table, ownersOf(record));
  const updated = declared.filter(({ event }) => event === 'updated');
  return joinStored(updated.map(({ key }) => [key, storedNow()]));
}
