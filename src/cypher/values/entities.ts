import { decodeLabels } from '../../core/labels.js';
import type { NodeRecord, RelationshipRecord, StoredRecord } from '../../core/records.js';
import { readProperties } from './read-stored.js';
import type { Value } from './value.js';

/** What nodes and relationships share. Only the writes of a query change one. */
abstract class Element<R extends StoredRecord> {
  deleted = false;
  #record: R;
  #properties: Map<string, Value> | undefined;

  constructor(record: R) {
    this.#record = record;
  }

  /** Negative from the moment it is created until it is written. */
  get id(): number {
    return this.#record.id;
  }

  /** The row as it was last read or written. */
  get record(): R {
    return this.#record;
  }

  /** With the changes that are not written yet. Decoded on first use. */
  get properties(): Map<string, Value> {
    return (this.#properties ??= readProperties(this.#record.properties));
  }

  /** Becomes what the database now holds. */
  adopt(record: R): void {
    this.#record = record;
    this.#properties = undefined;
  }
}

export class NodeValue extends Element<NodeRecord> {
  readonly table = 'node';
  #labels: Set<string> | undefined;

  /** With the changes that are not written yet. */
  get labels(): Set<string> {
    return (this.#labels ??= new Set(decodeLabels(this.record.labels)));
  }

  override adopt(record: NodeRecord): void {
    super.adopt(record);
    this.#labels = undefined;
  }
}

export class RelationshipValue extends Element<RelationshipRecord> {
  readonly table = 'relationship';

  get type(): string {
    return this.record.type;
  }
}

export type Entity = NodeValue | RelationshipValue;

/** `relationships[i]` joins `nodes[i]` and `nodes[i + 1]`, in either direction. */
export class PathValue {
  constructor(
    readonly nodes: readonly NodeValue[],
    readonly relationships: readonly RelationshipValue[],
  ) {}

  /** Nodes and relationships by turns. */
  get elements(): Entity[] {
    return this.nodes.flatMap((node, at) => [node, ...this.relationships.slice(at, at + 1)]);
  }
}

export function isEntity(value: Value): value is Entity {
  return value instanceof Element;
}
