import { decodeLabels } from './labels.js';
import { setOrigin } from './origin.js';
import type { NodeRecord } from './records.js';
import { decodeProperties } from './values/properties.js';
import { toJsonObject } from './values/to-json.js';
import type { Properties } from './values/value-types.js';

/** A node as read with no model. */
export class GraphNode {
  readonly id: number;
  /** In code point order. */
  readonly labels: readonly string[];
  readonly properties: Properties;

  /** @internal */
  constructor(graph: object, record: NodeRecord) {
    this.id = record.id;
    this.labels = decodeLabels(record.labels);
    this.properties = decodeProperties(record.properties);
    setOrigin(this, { graph, table: 'node', record, deleted: false });
  }

  /** The node for `JSON.stringify`, with each bigint as its digits. */
  toJSON(): Record<string, unknown> {
    return { id: this.id, labels: this.labels, properties: toJsonObject(this.properties) };
  }
}
