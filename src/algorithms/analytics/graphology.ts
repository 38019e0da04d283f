import { invalidArgument } from '../../core/arguments.js';
import { quote } from '../../core/describe.js';
import type { Direction } from '../../core/direction.js';
import { decodeLabels } from '../../core/labels.js';
import { NodeIndex } from '../../core/node-index.js';
import type { NodeRecord, RelationshipRecord, StoredRecord } from '../../core/records.js';
import { decodeProperties } from '../../core/values/properties.js';
import type { Properties, PropertyValue } from '../../core/values/value-types.js';
import type { RowReader } from './storage.js';

/** A graph in graphology's serialised form, which its `Graph.from()` takes. Keys are ids. */
export interface GraphologyData {
  /** Loops and parallel relationships are kept. */
  options: { type: 'directed' | 'undirected'; multi: true; allowSelfLoops: true };
  /** Those of the graph itself, which has none. */
  attributes: Properties;
  /** In the order of ids. The attributes are the properties, and the labels. */
  nodes: { key: string; attributes: Properties }[];
  /** In the order of ids. The attributes are the properties, and the type. */
  edges: { key: string; source: string; target: string; attributes: Properties }[];
}

type Names = Readonly<Record<'labelsAttribute' | 'typeAttribute', string>>;

/** Turns rows into graphology's form. */
export class GraphologyExport implements RowReader {
  readonly data: GraphologyData;
  readonly #reversed: boolean;
  readonly #names: Names;
  readonly #nodes = new NodeIndex();

  constructor(direction: Direction, names: Names) {
    const type = direction === 'both' ? 'undirected' : 'directed';
    const options = { type, multi: true, allowSelfLoops: true } as const;
    this.data = { options, attributes: {}, nodes: [], edges: [] };
    this.#reversed = direction === 'in';
    this.#names = names;
  }

  node(record: NodeRecord): void {
    const attributes = this.#attributes(record, 'labelsAttribute', decodeLabels(record.labels));
    this.#nodes.add(record.id);
    this.data.nodes.push({ key: String(record.id), attributes });
  }

  relationship(record: RelationshipRecord): void {
    const { id, type, startId, endId } = record;
    // In the caller's read committed transaction, a node can be added after all were read.
    if (this.#nodes.indexOf(startId) === -1 || this.#nodes.indexOf(endId) === -1) return;
    this.data.edges.push({
      key: String(id),
      source: String(this.#reversed ? endId : startId),
      target: String(this.#reversed ? startId : endId),
      attributes: this.#attributes(record, 'typeAttribute', type),
    });
  }

  #attributes(record: StoredRecord, option: keyof Names, value: PropertyValue): Properties {
    const name = this.#names[option];
    const properties = decodeProperties(record.properties);
    if (!Object.hasOwn(properties, name)) return { ...properties, [name]: value };
    throw invalidArgument(
      `${'labels' in record ? 'Node' : 'Relationship'} ${record.id} has a property ` +
        `${quote(name)}, which would be lost. Give toGraphology() another ${option}.`,
    );
  }
}
