import { checkName } from '../../core/arguments.js';
import { GraphRelationship } from '../../core/graph-relationship.js';
import { ANY_LABELS } from '../../core/labels.js';
import type { RelationshipRecord } from '../../core/records.js';
import { idOf, type Reference } from '../../core/reference.js';
import { encodeProperties, type PropertyInput } from '../../core/values/properties.js';
import { insertRelationships } from '../insert-relationships.js';
import type { Store } from '../store.js';
import { stampNew } from '../timestamps.js';
import { GraphTable } from './graph-table.js';

/** The relationships of a graph, read and written with no model. Declared rules still hold. */
export class GraphRelationships extends GraphTable<GraphRelationship> {
  /** @internal */
  constructor(store: Store) {
    super(store, 'relationship');
  }

  /** Links two nodes. It never replaces a link: one that a rule forbids is refused. */
  async create(
    start: Reference,
    type: string,
    end: Reference,
    properties: PropertyInput = {},
  ): Promise<GraphRelationship> {
    const { store } = this;
    const kind = {
      type: checkName(type, 'A type'),
      startLabels: ANY_LABELS,
      endLabels: ANY_LABELS,
    };
    const row = {
      startId: idOf(start, 'node', store, 'create()'),
      endId: idOf(end, 'node', store, 'create()'),
      properties: stampNew(
        store,
        'relationship',
        type,
        encodeProperties(type, properties, store.limits),
      ),
    };
    const [record] = await insertRelationships(store, kind, [row]);
    // A row is skipped only on request.
    return this.wrap(record as RelationshipRecord);
  }

  /** @internal */
  protected wrap(record: RelationshipRecord): GraphRelationship {
    return new GraphRelationship(this.store, record);
  }
}
