import { setOrigin } from './origin.js';
import type { RelationshipRecord } from './records.js';
import { decodeProperties } from './values/properties.js';
import { toJsonObject } from './values/to-json.js';
import type { Properties } from './values/value-types.js';

/** A relationship as read with no model. */
export class GraphRelationship {
  readonly id: number;
  readonly type: string;
  readonly startId: number;
  readonly endId: number;
  readonly properties: Properties;

  /** @internal */
  constructor(graph: object, record: RelationshipRecord) {
    this.id = record.id;
    this.type = record.type;
    this.startId = record.startId;
    this.endId = record.endId;
    this.properties = decodeProperties(record.properties);
    setOrigin(this, { graph, table: 'relationship', record, deleted: false });
  }

  /** The relationship for `JSON.stringify`, with each bigint as its digits. */
  toJSON(): Record<string, unknown> {
    const { id, type, startId, endId } = this;
    return { id, type, startId, endId, properties: toJsonObject(this.properties) };
  }
}
