import { checkId } from '../../src/core/arguments.js';
import { encodeLabels } from '../../src/core/labels.js';
import type { StoredRecord } from '../../src/core/records.js';
import type { RelationshipKind } from '../../src/model/declaration.js';
import { keyDeclaration, relationshipKind } from '../../src/model/declarations-of.js';
import type { Model, RelationshipModel } from '../../src/model/model.js';
import { insertNodes } from '../../src/store/insert-nodes.js';
import { insertRelationships, type NewRelationship } from '../../src/store/insert-relationships.js';
import type { InsertOptions } from '../../src/store/insertion.js';
import { link } from '../../src/store/link.js';
import type { Mapper } from '../mapper.js';
import type { Encoded, Put } from './create.js';
import { mergeOf } from './patch.js';

/** How a model's new entities are stored. */
export function putFor(mapper: Mapper, model: Model): Put {
  if (model.table === 'relationship') return putLinks(mapper, model, relationshipKind(model), true);
  return async (rows) => {
    const records = await insertRows(mapper, model, rows, lockOrder(model, rows));
    return records.flatMap((record) => (record ? [{ record, created: true }] : []));
  };
}

/** @param merging Whether given values are written to a unique link that exists. */
export function putLinks(
  mapper: Mapper,
  model: RelationshipModel,
  kind: RelationshipKind,
  merging: boolean,
): Put {
  const ruled = mapper.store.rules.onLinks(kind.type).length > 0;
  return (rows) => {
    const links = rows.map((row) => ({
      ...newRelationship(model, row),
      merge: merging && ruled ? mergeOf(row.draft, mapper.store.limits) : undefined,
    }));
    return link(mapper.store, kind, links, lockOrder(model, rows));
  };
}

/** Plain inserts, which replace and merge nothing. */
export function insertRows(
  { store }: Mapper,
  model: Model,
  rows: readonly Encoded[],
  options: InsertOptions,
): Promise<(StoredRecord | undefined)[]> {
  if (model.table === 'relationship') {
    const relationships = rows.map((row) => newRelationship(model, row));
    return insertRelationships(store, relationshipKind(model), relationships, options);
  }
  const properties = rows.map((row) => row.properties);
  return insertNodes(store, encodeLabels(model.labels), properties, options);
}

function newRelationship({ name }: Model, { draft, properties }: Encoded): NewRelationship {
  const { startId, endId } = draft.entity;
  return {
    startId: checkId(startId, `${name}.startId`),
    endId: checkId(endId, `${name}.endId`),
    properties,
  };
}

function lockOrder(model: Model, rows: readonly Encoded[]): InsertOptions {
  const key = rows.length > 1 ? model.keys.find(({ unique }) => unique) : undefined;
  return key === undefined ? {} : { keys: keyDeclaration(model, key).keys };
}
