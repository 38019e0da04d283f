import { GraphNode } from '../../../core/graph-node.js';
import { GraphRelationship } from '../../../core/graph-relationship.js';
import type { Path } from '../../../core/path.js';
import type { Shown } from '../wire.js';
import { drawnNode, shorten } from './drawn.js';

/** A value of a Cypher row, whose integers are bigints, as text of about `most` characters. */
export function shown(value: unknown, most: number): Shown {
  if (typeof value === 'string') return { kind: 'string', text: shorten(value, most) };
  let text = '';
  for (const piece of pieces(value, most)) if ((text += piece).length > most) break;
  text = shorten(text, most);
  if (value instanceof GraphNode) return { kind: 'node', text, id: value.id };
  if (value instanceof GraphRelationship) return { kind: 'relationship', text, id: value.id };
  if (typeof value === 'number' || typeof value === 'bigint') return { kind: 'number', text };
  return { kind: value === null ? 'null' : 'other', text };
}

/** Lazy, so that a list of a million items costs no more than what is shown of it. */
function* pieces(value: unknown, most: number): Generator<string> {
  if (typeof value === 'string') yield JSON.stringify(shorten(value, most));
  else if (typeof value === 'number') yield String(value).replace(/^-?\d+$/, '$&.0');
  else if (typeof value !== 'object' || value === null) yield String(value);
  else if (value instanceof Date) yield value.toISOString();
  else if (value instanceof GraphNode) yield nodeText(value);
  else if (value instanceof GraphRelationship) yield `[:${value.type}]`;
  else if (isPath(value)) yield* pathPieces(value);
  else {
    const list = Array.isArray(value);
    let separator = '';
    yield list ? '[' : '{';
    for (const [key, item] of list ? value.entries() : Object.entries(value)) {
      yield list ? separator : `${separator}${key}: `;
      yield* pieces(item, most);
      separator = ', ';
    }
    yield list ? ']' : '}';
  }
}

/** A map may have the same keys, but its integers are bigints. */
function isPath(value: object): value is Path {
  const { nodes, relationships, length } = value as Partial<Record<keyof Path, unknown>>;
  const holds = (list: unknown, kind: abstract new (...all: never) => object): list is unknown[] =>
    Array.isArray(list) && list.every((item) => item instanceof kind);
  return (
    holds(nodes, GraphNode) &&
    holds(relationships, GraphRelationship) &&
    relationships.length === length
  );
}

function* pathPieces({ nodes, relationships }: Path): Generator<string> {
  for (const [at, node] of nodes.entries()) {
    yield nodeText(node);
    const next = relationships[at];
    if (next) yield next.startId === node.id ? `-[:${next.type}]->` : `<-[:${next.type}]-`;
  }
}

function nodeText(node: GraphNode): string {
  const labels = node.labels.map((label) => `:${label}`).join('');
  return `(${drawnNode(node).caption}${labels && ` ${labels}`})`;
}
