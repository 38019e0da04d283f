import { decodeLabels } from '../../../core/labels.js';
import type { NodeRecord } from '../../../core/records.js';
import { decodeProperties } from '../../../core/values/properties.js';
import { findRecords } from '../../../store/read-records.js';
import type { Store } from '../../../store/store.js';
import type { DrawnNode, DrawnRelationship, Subgraph } from '../wire.js';

/** The keys that tend to name a thing, the likeliest first. */
const NAMING = ['name', 'title', 'caption', 'label', 'subject', 'handle', 'username', 'code'];
const LONGEST_CAPTION = 80;

interface NodeLike {
  readonly id: number;
  readonly labels: readonly string[];
  readonly properties: object;
}

/** Cuts between code points, and says so. */
export function shorten(text: string, most: number): string {
  return text.length <= most ? text : `${text.slice(0, most).replace(/[\ud800-\udbff]$/, '')}…`;
}

export function drawnNode({ id, labels, properties }: NodeLike): DrawnNode {
  const texts = Object.entries(properties).filter(
    (entry): entry is [string, string] => typeof entry[1] === 'string' && /\S/.test(entry[1]),
  );
  const named = NAMING.map((name) => texts.find(([key]) => key.toLowerCase() === name));
  const best = named.find(Boolean) ?? texts.find(([key]) => /name$/i.test(key)) ?? texts[0];
  return { id, labels, caption: best ? shorten(best[1], LONGEST_CAPTION) : `#${id}` };
}

export function drawnRecord({ id, labels, properties }: NodeRecord): DrawnNode {
  return drawnNode({ id, labels: decodeLabels(labels), properties: decodeProperties(properties) });
}

export function drawnRelationship(relationship: DrawnRelationship): DrawnRelationship {
  const { id, type, startId, endId } = relationship;
  return { id, type, startId, endId };
}

/** Reads the ends that are not at hand. A relationship whose end is gone by now is left out. */
export async function withEnds(
  store: Store,
  { nodes, relationships }: Subgraph,
  signal: AbortSignal,
): Promise<Subgraph> {
  const known = new Map(nodes.map((node) => [node.id, node]));
  const ends = new Set(relationships.flatMap(({ startId, endId }) => [startId, endId]));
  const missing = [...ends].filter((id) => !known.has(id));
  for (const [id, record] of await findRecords(store, 'node', missing, signal)) {
    known.set(id, drawnRecord(record));
  }
  return {
    nodes: [...known.values()],
    relationships: relationships.filter((it) => known.has(it.startId) && known.has(it.endId)),
  };
}
