import { encodeLabels } from '../../../core/labels.js';
import { insertNodes } from '../../../store/insert-nodes.js';
import { stampNew } from '../../../store/timestamps.js';
import type { Context } from '../../expressions/context.js';
import type { Row } from '../../expressions/scope.js';
import { NodeValue } from '../../values/entities.js';
import { propertyText } from './property-text.js';

/**
 * Inserts a node for each row, or none where a unique key has the values already. They go in in
 * the order of their values, so that two batches cannot deadlock.
 *
 * @param properties The slot of each key's value.
 */
export async function insertUnlessTaken(
  labels: readonly string[],
  properties: readonly { readonly key: string; readonly slot: number }[],
  rows: readonly Row[],
  { store, changes }: Context,
): Promise<(NodeValue | undefined)[]> {
  const blank = { id: -1, version: 0, properties: '{}', labels: encodeLabels(labels) };
  const example = new NodeValue(blank);
  const stored = rows.map((row) => {
    const texts = properties.map(({ key, slot }) => {
      return [key, propertyText(example, key, row[slot] ?? null, store.limits)] as const;
    });
    return stampNew(store, 'node', blank.labels, new Map(texts));
  });
  const keys = properties.map(({ key }) => ({ key, domain: 'json' as const }));
  const records = await insertNodes(store, blank.labels, stored, { keys, skipDuplicates: true });
  return records.map((record) => {
    if (record === undefined) return undefined;
    const node = new NodeValue(record);
    changes.known.written(node, record);
    return node;
  });
}
