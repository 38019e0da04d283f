import type { Clause, Expression, ProjectionItem, Statement } from '../syntax/tree.js';

/** The parameter that holds the rows. Each is a list: its place, and then its values. */
export const ROWS = '\0rows';

const ROW = '\0row';
const PLAIN = { distinct: false, star: false, orderBy: [], skip: undefined, limit: undefined };

/** A query for the places of the rows in which a condition on these variables is true. */
export function filterStatement(condition: Expression, variables: readonly string[]): Statement {
  const items = [ROW, ...variables].map((name, at): ProjectionItem => {
    const index: Expression = { kind: 'literal', value: BigInt(at) };
    return { name, expression: { kind: 'index', subject: { kind: 'variable', name: ROW }, index } };
  });
  const place: ProjectionItem = { name: 'place', expression: { kind: 'variable', name: ROW } };
  const clauses: Clause[] = [
    { kind: 'unwind', list: { kind: 'parameter', name: ROWS }, variable: ROW },
    { kind: 'with', ...PLAIN, items, where: condition },
    { kind: 'return', ...PLAIN, items: [place] },
  ];
  return { kind: 'query', explain: false, query: { branches: [clauses], all: true } };
}
