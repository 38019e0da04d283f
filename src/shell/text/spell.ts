import { GraphNode } from '../../core/graph-node.js';
import { GraphRelationship } from '../../core/graph-relationship.js';
import type { Path } from '../../core/path.js';
import { numberText } from '../../cypher/expressions/arithmetic.js';
import { printWord } from '../../cypher/syntax/print-names.js';

// These take the values of a query that gave every integer as a bigint, so a number is a float.

/** A value as JSON, in which an integer keeps its digits and a float its fraction. */
export function asJson(value: unknown): string {
  if (typeof value === 'bigint') return String(value);
  if (typeof value === 'number') return Number.isFinite(value) ? numberText(value) : `"${value}"`;
  if (typeof value !== 'object' || value === null || value instanceof Date) {
    return JSON.stringify(value);
  }
  if (Array.isArray(value)) return `[${value.map(asJson).join()}]`;
  const fields = Object.entries(fieldsOf(value));
  return `{${fields.map(([key, item]) => `${JSON.stringify(key)}:${asJson(item)}`).join()}}`;
}

/** The text of a value that is no list, map, node, relationship or path. */
export function asPlainText(value: unknown): string | undefined {
  if (typeof value === 'number') return numberText(value);
  if (value instanceof Date) return value.toISOString();
  const isPlain =
    typeof value === 'string' || typeof value === 'bigint' || typeof value === 'boolean';
  return isPlain ? String(value) : undefined;
}

/** A value as Cypher writes it, for people to read. */
export function asCypher(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value !== 'object' || !value || value instanceof Date) {
    return asPlainText(value) ?? 'null';
  }
  if (Array.isArray(value)) return `[${value.map(asCypher).join(', ')}]`;
  if (value instanceof GraphNode) return `(${element(value.labels, value.properties)})`;
  if (value instanceof GraphRelationship) return `[${element([value.type], value.properties)}]`;
  if (isPath(value)) {
    const legs = value.relationships.map((it, at) => {
      const [before, after] = it.startId === value.nodes[at]?.id ? ['-', '->'] : ['<-', '-'];
      return `${before}${asCypher(it)}${after}${asCypher(value.nodes[at + 1])}`;
    });
    return asCypher(value.start) + legs.join('');
  }
  return `{${Object.entries(value)
    .map(([key, it]) => `${printWord(key)}: ${asCypher(it)}`)
    .join(', ')}}`;
}

function fieldsOf(value: object): object {
  if (isPath(value)) return { nodes: value.nodes, relationships: value.relationships };
  if (!(value instanceof GraphNode || value instanceof GraphRelationship)) return value;
  const fields = Object.entries(value) as [string, unknown][];
  // Their only numbers are ids.
  return Object.fromEntries(
    fields.map(([key, it]) => [key, typeof it === 'number' ? BigInt(it) : it]),
  );
}

/** A path is a plain object, as a map is, but a map's integers are bigints. */
function isPath(value: object): value is Path {
  const { start, nodes, relationships, length } = value as Partial<Record<keyof Path, unknown>>;
  const hasLists = Array.isArray(nodes) && Array.isArray(relationships);
  return hasLists && start instanceof GraphNode && length === relationships.length;
}

function element(names: readonly string[], properties: object): string {
  const labels = names.map((name) => `:${printWord(name)}`).join('');
  return [labels, Object.keys(properties).length > 0 ? asCypher(properties) : '']
    .filter((part) => part !== '')
    .join(' ');
}
