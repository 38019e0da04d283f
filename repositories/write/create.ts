import type { StoredRecord } from '../../src/core/records.js';
import { Increment } from '../../src/core/values/value-types.js';
import type { Model } from '../../src/model/model.js';
import { encodeProperty } from '../../src/model/property-values.js';
import { hasValidators } from '../../src/model/validators.js';
import type { Stored } from '../../src/store/upsert.js';
import { stateOf, type Fields } from '../entity-state.js';
import type { Mapper } from '../mapper.js';
import type { Draft } from './draft.js';
import { runHooks, withHooks } from './hooks.js';
import { validate } from './patch.js';

/** A draft that has passed its checks. */
export interface Encoded {
  readonly draft: Draft;
  /** Its stored properties. */
  readonly properties: string;
}

/** Stores rows, and answers for each in turn, maybe with a row that was there already. */
export type Put = (rows: readonly Encoded[]) => Promise<Stored<StoredRecord>[]>;

/** What `findOrCreate` gives. */
export interface Found<E> {
  readonly entity: E;
  /** Whether this call created it. */
  readonly created: boolean;
}

/** Takes drafts through hooks, checks and `put`. If any fails, nothing is written. */
export function createAll(
  mapper: Mapper,
  model: Model,
  drafts: readonly Draft[],
  put: Put,
): Promise<Found<Fields>[]> {
  return withHooks(mapper, model, 'Create', async () => {
    if (model.hooks.has('beforeCreate')) {
      for (const { faults } of drafts) faults.throwIfAny();
      for (const { entity } of drafts) await runHooks(mapper, model, 'beforeCreate', entity);
    }
    const now = new Date();
    const rows: Encoded[] = [];
    for (const draft of drafts) {
      rows.push({ draft, properties: encodeDraft(mapper, model, draft, now) });
      if (hasValidators(model)) await validate(mapper, model, draft.entity, draft.faults);
      draft.faults.throwIfAny();
    }
    const stored = await put(rows);
    const results = settle(mapper, model, rows, stored, now);
    for (const { entity, created } of model.hooks.has('afterCreate') ? results : []) {
      if (created) await runHooks(mapper, model, 'afterCreate', entity);
    }
    return results;
  });
}

/** A new entity's stored properties. What is wrong with them is added to the draft's faults. */
export function encodeDraft(
  { store }: Mapper,
  model: Model,
  { entity, faults }: Draft,
  now: Date,
): string {
  let text = '';
  for (const property of model.properties.values()) {
    const { name, key, generated } = property;
    if (generated === 'version') continue;
    const value = generated === undefined ? entity[name] : (entity[name] ?? now);
    try {
      if (value instanceof Increment) faults.add(name, 'can be incremented only by update()');
      else if (value !== undefined || !faults.has(name)) {
        const stored = encodeProperty(property, value, store.limits);
        if (stored !== undefined) text += `${text && ','}${JSON.stringify(key)}:${stored}`;
      }
    } catch (error) {
      faults.addCaught(name, error);
    }
  }
  return `{${text}}`;
}

/** Ties the entities of new rows to them, until a rollback unties them. */
function settle(
  mapper: Mapper,
  model: Model,
  rows: readonly Encoded[],
  stored: readonly Stored<StoredRecord>[],
  now: Date,
): Found<Fields>[] {
  const hydrator = mapper.hydrator(model);
  const generated = [...model.properties.values()].filter((it) => it.generated !== undefined);
  const filled: [entity: Fields, name: string][] = [];
  const results = stored.map(({ record, created }, at): Found<Fields> => {
    const row = created ? rows[at] : undefined;
    if (row === undefined) return { entity: mapper.shape(model).wrap(record) as Fields, created };
    const { entity } = row.draft;
    hydrator.attach(entity, record);
    for (const { name, generated: source } of generated) {
      if (source !== 'version' && entity[name]) continue;
      entity[name] = source === 'version' ? record.version : new Date(now);
      filled.push([entity, name]);
    }
    // A later row of the batch had the same key, and was merged into this one.
    if (record.properties !== row.properties) hydrator.fill(entity, record);
    return { entity, created };
  });
  mapper.store.database.onRollback(() => {
    for (const [entity, name] of filled) entity[name] = undefined;
    for (const { entity, created } of results) {
      const state = created ? stateOf(entity) : undefined;
      if (state !== undefined) entity.id = state.record = undefined;
    }
  });
  return results;
}
