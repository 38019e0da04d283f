import type { Evaluator } from '../../expressions/context.js';
import type { Row, Scope } from '../../expressions/scope.js';
import { unsupported } from '../../syntax/faults.js';
import type { Expression, NodePattern, Pattern, RelationshipPattern } from '../../syntax/tree.js';
import { variablesIn } from '../../syntax/walk.js';
import { keyOf } from '../../values/key.js';
import type { Planning } from '../planning.js';
import type { Effect } from './changes.js';

/** A node or relationship of the pattern. */
export interface Part {
  readonly name: string;
  /** Whether it is a node that the row brings along. */
  readonly bound: boolean;
  /** Its labels or type, and the keys of its properties. */
  readonly form: string;
  /** What tells it from row to row: a bound node, or the values of its properties. */
  readonly inputs: readonly number[];
}

/** The pattern of a MERGE, ready both to match and to create. */
export interface MergeShape {
  /** Has a name for each element, none for the path, and no property left to compute. */
  readonly pattern: Pattern;
  /** Nodes and relationships by turns. */
  readonly parts: readonly Part[];
  readonly values: readonly { key: string; slot: number; evaluate: Evaluator }[];
  /** Whether what one row creates can be matched only by rows with the same key. */
  readonly separate: boolean;
  /** The changes that can alter what it matches. */
  readonly disturbedBy: readonly Effect[];
}

export function shapeOf(given: Pattern, scope: Scope, planning: Planning): MergeShape {
  const values: MergeShape['values'][number][] = [];
  const parts: Part[] = [];
  const prepare = <E extends NodePattern | RelationshipPattern>(element: E, at: number): E => {
    const name = element.variable ?? `\0merged ${scope.reserve()}`;
    const bound = scope.has(name);
    const inputs = bound ? [scope.slotOf(name)] : [];
    const written = element.properties?.kind === 'map' ? element.properties.entries : [];
    const entries = [...new Map(written.map(({ key, value }) => [key, value]))]
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([key, value]) => {
        refuseOwnVariables(value, given, scope);
        const evaluate = planning.compile(value, scope);
        const variable: Expression = { kind: 'variable', name: `\0merged ${scope.width}` };
        const slot = scope.declare(variable.name);
        values.push({ key, slot, evaluate });
        inputs.push(slot);
        return { key, value: ['literal', 'parameter'].includes(value.kind) ? value : variable };
      });
    const names = 'labels' in element ? [...new Set(element.labels)].sort() : element.types;
    const form = JSON.stringify([names, entries.map(({ key }) => key)]);
    parts[at] = { name, bound, form, inputs };
    const properties = entries.length > 0 ? { kind: 'map', entries } : undefined;
    return { ...element, variable: name, properties };
  };
  const nodes = given.nodes.map((node, at) => prepare(node, 2 * at));
  const relationships = given.relationships.map((link, at) => prepare(link, 2 * at + 1));
  const pattern = { ...given, variable: undefined, nodes, relationships };
  const disturbedBy: Effect[] = [
    'deletion',
    ...values.map(({ key }) => `key ${key}` as const),
    ...nodes.flatMap(({ labels }) => labels.map((label) => `label ${label}` as const)),
    ...relationships.map(({ types }) => `new :${types.join()}` as const),
  ];
  if (relationships.length === 0 && nodes[0]?.labels.length === 0) disturbedBy.push('new node');
  return { pattern, parts, values, separate: isSeparate(pattern, parts), disturbedBy };
}

/** The same for two rows just when they ask for the same parts. */
export function mergeKey(parts: readonly Part[], row: Row): string {
  return parts.map(({ form, inputs }) => form + keyOf(inputs.map((at) => row[at] ?? null))).join();
}

/**
 * A longer pattern could match pieces that several rows created, unless each new relationship has
 * only one place in it, and hangs on a new node.
 */
function isSeparate({ relationships }: Pattern, parts: readonly Part[]): boolean {
  const unbound = parts.filter(({ bound }) => !bound).map(({ name }) => name);
  if (new Set(unbound).size < unbound.length) return false;
  return (
    relationships.length <= 1 ||
    (relationships.every(({ direction }) => direction !== 'both') &&
      new Set(relationships.map(({ types }) => types.join())).size === relationships.length &&
      parts.slice(1, -1).every(({ bound }) => !bound))
  );
}

function refuseOwnVariables(value: Expression, pattern: Pattern, scope: Scope): void {
  const used = variablesIn(value);
  for (const { variable } of [...pattern.nodes, ...pattern.relationships]) {
    if (variable === undefined || scope.has(variable) || !used.has(variable)) continue;
    throw unsupported('A property in MERGE that reads a variable of the same pattern', value);
  }
}
