import type { StoredRecord } from '../../src/core/records.js';
import type { Patch } from '../../src/core/values/patch.js';
import { Increment } from '../../src/core/values/value-types.js';
import type { Model } from '../../src/model/model.js';
import { encodeProperty } from '../../src/model/property-values.js';
import { hasValidators } from '../../src/model/validators.js';
import type { Stored } from '../../src/store/upsert.js';
import type { Fields } from '../entity-state.js';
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

/** Stores rows. It may answer with a row that was there already. */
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
      rows.push({ draft, properties: encode(mapper, model, draft, now) });
      if (hasValidators(model)) await validate(draft.entity, draft.faults);
      draft.faults.throwIfAny();
    }
    const stored = await put(rows);
    const results = rows.flatMap((row, at) => {
      const result = stored[at];
      return result === undefined ? [] : [settle(mapper, model, row, result)];
    });
    for (const { entity, created } of model.hooks.has('afterCreate') ? results : []) {
      if (created) await runHooks(mapper, model, 'afterCreate', entity);
    }
    return results;
  });
}

/** The caller's own values of a checked draft, for a row that exists. */
export function mergeOf({ store }: Mapper, { entity, given }: Draft): Patch {
  const patch: Patch = { set: new Map(), remove: [], increments: [] };
  for (const property of given.keys()) {
    const text = encodeProperty(property, entity[property.name], store.limits);
    if (text === undefined) patch.remove.push(property.key);
    else patch.set.set(property.key, text);
  }
  return patch;
}

function encode({ store }: Mapper, model: Model, { entity, faults }: Draft, now: Date): string {
  let text = '';
  for (const property of model.properties.values()) {
    const { name, key, generated } = property;
    if (generated === 'version') continue;
    const value = generated === undefined ? entity[name] : (entity[name] ?? now);
    try {
      if (value instanceof Increment) faults.add(name, 'can be incremented only in an update');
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

/** Ties a draft's entity to its new row, until a rollback unties it. */
function settle(
  mapper: Mapper,
  model: Model,
  { draft, properties }: Encoded,
  { record, created }: Stored<StoredRecord>,
): Found<Fields> {
  if (!created) return { entity: mapper.shape(model).wrap(record) as Fields, created };
  const { entity } = draft;
  const hydrator = mapper.hydrator(model);
  const state = hydrator.attach(entity, record);
  const generated: string[] = [];
  let stored: Fields | undefined;
  for (const { name, generated: source } of model.properties.values()) {
    if (source === undefined && record.properties === properties) continue;
    if (source === 'version' || (source !== undefined && !entity[name])) generated.push(name);
    entity[name] = (stored ??= hydrator.fill({}, record))[name];
  }
  mapper.store.database.onRollback(() => {
    state.record = undefined;
    for (const name of ['id', ...generated]) entity[name] = undefined;
  });
  return { entity, created };
}
