/** The clauses that the older dialect's START stands for. The builder's starts are the same. */
import type { Clause, Expression, NodePattern, Pattern, SchemaTarget } from './tree.js';

type Element = SchemaTarget['element'];

/** How a start point is found. */
export type StartPoint =
  | { readonly by: 'all' }
  /** A list of integers, or a parameter with ids or entities. */
  | { readonly by: 'ids'; readonly ids: Expression }
  | {
      readonly by: 'lookup';
      readonly index: string;
      readonly key: string;
      readonly value: Expression;
    }
  | { readonly by: 'query'; readonly index: string; readonly query: Expression };

function text(value: string): Expression {
  return { kind: 'literal', value };
}

function patternOf(element: Element, variable: string): Pattern {
  const any: NodePattern = { variable: undefined, labels: [], properties: undefined };
  const whole = { variable: undefined, shortest: undefined };
  if (element === 'node') return { ...whole, nodes: [{ ...any, variable }], relationships: [] };
  const link = { variable, types: [], range: undefined, properties: undefined };
  return { ...whole, nodes: [any, { ...any }], relationships: [{ ...link, direction: 'out' }] };
}

export function startClause(element: Element, variable: string, point: StartPoint): Clause {
  const match = (where: Expression | undefined): Clause => ({
    kind: 'match',
    optional: false,
    patterns: [patternOf(element, variable)],
    where,
  });
  const call = (verb: string, ...args: Expression[]): Clause => ({
    kind: 'call',
    procedure: `db.index.${element}s.${verb}`,
    args,
    yields: [{ column: element, variable }],
    where: undefined,
  });
  switch (point.by) {
    case 'all':
      return match(undefined);
    case 'ids': {
      const { ids } = point;
      return match({
        kind: 'binary',
        operator: 'IN',
        left: { kind: 'function', name: 'id', args: [{ kind: 'variable', name: variable }] },
        right: ids.kind === 'list' ? ids : { kind: 'function', name: 'toids', args: [ids] },
      });
    }
    case 'lookup':
      return call('get', text(point.index), text(point.key), point.value);
    case 'query':
      return call('query', text(point.index), point.query);
  }
}

/** `WITH * WHERE …`: a filter on the rows so far. */
export function filterClause(where: Expression): Clause {
  const paging = { orderBy: [], skip: undefined, limit: undefined };
  return { kind: 'with', distinct: false, star: true, items: [], ...paging, where };
}
