import { quote } from '../../core/describe.js';
import { compileFault } from '../syntax/faults.js';
import { withinStack } from '../syntax/nesting.js';
import { positionOf } from '../syntax/positions.js';
import type { Statement } from '../syntax/tree.js';
import type { Checking, Environment } from './checking.js';
import { checkQuery, columnsOf } from './clauses.js';

export type { Environment, ProcedureField, ProcedureSignature } from './checking.js';
export type { TypeName } from './types.js';

export interface Checked {
  /** The statement in the narrower form that is run: see "Checked" in the tree's types. */
  readonly statement: Statement;
  readonly columns: readonly string[];
  readonly parameters: readonly string[];
  /** The node at which each parameter is first used. */
  readonly uses: ReadonlyMap<string, object>;
  readonly writes: boolean;
}

/** Finds every fault that does not depend on data or on the values of parameters. */
export function check(statement: Statement, environment: Environment): Checked {
  const uses = new Map<string, object>();
  if (statement.kind !== 'query') {
    return { statement, columns: [], parameters: [], uses, writes: true };
  }
  const checking: Checking = {
    environment,
    parameters: uses,
    writes: false,
    starred: 0,
    subquery: (query, outer) => checkQuery(query, checking, outer),
  };
  const query = withinStack(() => checkQuery(statement.query, checking));
  return {
    statement: { ...statement, query },
    columns: columnsOf(query.branches[0]),
    parameters: [...uses.keys()],
    uses,
    writes: checking.writes,
  };
}

export function requireParameters({ uses }: Checked, isGiven: (name: string) => boolean): void {
  for (const [name, node] of uses) {
    if (isGiven(name)) continue;
    const { text = '', start, end } = positionOf(node) ?? {};
    // To one who does not know the older dialect, `{1}` is a map that lacks its key.
    if (/^\{\s*\d/.test(text.slice(start, end))) {
      const message = `Expected a map, such as {key: ${name}}, or a value for the parameter ${name}.`;
      throw compileFault('UnexpectedSyntax', message, node);
    }
    const message = `Expected a value for the parameter ${quote(name)}.`;
    throw compileFault('MissingParameter', message, node, 'ParameterMissing');
  }
}
