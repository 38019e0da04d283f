import type { Table } from '../../core/records.js';
import type { Expression } from '../syntax/tree.js';

/** A condition that each node, or each relationship, of a path must pass on its own. */
export interface ElementTest {
  /** The variable of the path, or of its list of relationships. */
  readonly of: string;
  readonly isPath: boolean;
  readonly table: Table;
  readonly variable: string;
  readonly where: Expression;
  /** What `where` must be for each. */
  readonly wanted: boolean;
}

const TABLES = new Map<string, Table>([
  ['nodes', 'node'],
  ['relationships', 'relationship'],
  ['rels', 'relationship'],
]);

/** Such a condition can stop a search at the first element that fails it. */
export function elementTestOf(condition: Expression): ElementTest | undefined {
  if (condition.kind !== 'quantifier') return undefined;
  const { quantifier, list, variable, where } = condition;
  if (quantifier !== 'all' && quantifier !== 'none') return undefined;
  const test = { variable, where, wanted: quantifier === 'all' };
  if (list.kind === 'variable') {
    return { ...test, of: list.name, isPath: false, table: 'relationship' };
  }
  if (list.kind !== 'function') return undefined;
  const [table, [path]] = [TABLES.get(list.name), list.args];
  return table && path?.kind === 'variable'
    ? { ...test, of: path.name, isPath: true, table }
    : undefined;
}
