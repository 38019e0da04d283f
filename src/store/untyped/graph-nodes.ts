import { checkList, checkName } from '../../core/arguments.js';
import { GraphNode } from '../../core/graph-node.js';
import { encodeLabels } from '../../core/labels.js';
import type { NodeRecord } from '../../core/records.js';
import type { Reference } from '../../core/reference.js';
import { emptyPatch } from '../../core/values/patch.js';
import { encodeProperties, type PropertyInput } from '../../core/values/properties.js';
import { insertNodes } from '../insert-nodes.js';
import type { Store } from '../store.js';
import { stampNew } from '../timestamps.js';
import { GraphTable } from './graph-table.js';

/** The nodes of a graph, read and written with no model. Declared rules still hold. */
export class GraphNodes extends GraphTable<GraphNode> {
  /** @internal */
  constructor(store: Store) {
    super(store, 'node');
  }

  /** Creates a node. Each value's type is stored with it. */
  async create(labels: readonly string[], properties: PropertyInput = {}): Promise<GraphNode> {
    const { store } = this;
    const stored = encodeLabels(checkLabels(labels));
    const values = encodeProperties(labels.join(':') || 'node', properties, store.limits);
    const [record] = await insertNodes(store, stored, [stampNew(store, 'node', stored, values)]);
    // A row is skipped only on request.
    return this.wrap(record as NodeRecord);
  }

  /** Gives a node more labels. The rules declared for those then hold for it. */
  async addLabels(node: Reference, labels: readonly string[]): Promise<GraphNode> {
    return this.change(node, 'addLabels()', emptyPatch(), { add: checkLabels(labels), remove: [] });
  }

  /** Takes labels from a node. */
  async removeLabels(node: Reference, labels: readonly string[]): Promise<GraphNode> {
    const change = { add: [], remove: checkLabels(labels) };
    return this.change(node, 'removeLabels()', emptyPatch(), change);
  }

  /** @internal */
  protected wrap(record: NodeRecord): GraphNode {
    return new GraphNode(this.store, record);
  }
}

function checkLabels(labels: readonly string[]): string[] {
  return checkList(labels, 'The labels').map((label) => checkName(label, 'A label'));
}
