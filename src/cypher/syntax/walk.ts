import { inPlaceOf } from './positions.js';
import type { Expression, MapEntry, Pattern } from './tree.js';

type Change = (child: Expression) => Expression;

/** The pattern with each map of properties changed. */
export function mapProperties(pattern: Pattern, change: Change): Pattern {
  const changed = <P extends { properties: Expression | undefined }>(part: P): P =>
    part.properties ? inPlaceOf(part, { ...part, properties: change(part.properties) }) : part;
  const [nodes, relationships] = [pattern.nodes.map(changed), pattern.relationships.map(changed)];
  return inPlaceOf(pattern, { ...pattern, nodes, relationships });
}

function rebuilt(e: Expression, change: Change): Expression {
  const maybe = (child: Expression | undefined): Expression | undefined => child && change(child);
  const all = (children: readonly Expression[]): Expression[] => children.map((c) => change(c));
  const entry = ({ key, value }: MapEntry): MapEntry => ({ key, value: change(value) });
  switch (e.kind) {
    case 'literal':
    case 'parameter':
    case 'variable':
    case 'subquery':
      return e;
    case 'list':
      return { ...e, items: all(e.items) };
    case 'map':
      return { ...e, entries: e.entries.map(entry) };
    case 'map-projection':
      return { ...e, subject: change(e.subject), entries: e.entries.map(entry) };
    case 'property':
    case 'has-labels':
      return { ...e, subject: change(e.subject) };
    case 'index':
      return { ...e, subject: change(e.subject), index: change(e.index) };
    case 'slice':
      return { ...e, subject: change(e.subject), from: maybe(e.from), to: maybe(e.to) };
    case 'logical':
      return { ...e, operands: all(e.operands) };
    case 'not':
    case 'sign':
    case 'is-null':
      return { ...e, operand: change(e.operand) };
    case 'binary':
      return { ...e, left: change(e.left), right: change(e.right) };
    case 'function':
    case 'aggregate':
      return { ...e, args: all(e.args) };
    case 'case':
      return {
        ...e,
        subject: maybe(e.subject),
        branches: e.branches.map((b) => ({ when: change(b.when), result: change(b.result) })),
        otherwise: maybe(e.otherwise),
      };
    case 'list-comprehension':
      return { ...e, list: change(e.list), where: maybe(e.where), result: maybe(e.result) };
    case 'quantifier':
      return { ...e, list: change(e.list), where: change(e.where) };
    case 'reduce':
      return { ...e, initial: change(e.initial), list: change(e.list), step: change(e.step) };
    case 'pattern-comprehension': {
      const pattern = mapProperties(e.pattern, change);
      return { ...e, pattern, where: maybe(e.where), result: change(e.result) };
    }
    case 'pattern':
      return { ...e, pattern: mapProperties(e.pattern, change) };
  }
}

/** The expression with each one directly inside it changed. A subquery is not entered. */
export function mapChildren(expression: Expression, change: Change): Expression {
  return inPlaceOf(expression, rebuilt(expression, change));
}

export function childrenOf(expression: Expression): Expression[] {
  const children: Expression[] = [];
  rebuilt(expression, (child) => {
    children.push(child);
    return child;
  });
  return children;
}

/** Whether the expression, or any inside it but outside subqueries, passes the test. */
export function someExpression(
  expression: Expression,
  test: (expression: Expression) => boolean,
): boolean {
  return test(expression) || childrenOf(expression).some((child) => someExpression(child, test));
}

export function hasAggregate(expression: Expression): boolean {
  return someExpression(expression, ({ kind }) => kind === 'aggregate');
}

/** The variables of the path, its nodes and its relationships. */
export function variablesOfPattern(pattern: Pattern): string[] {
  return [pattern, ...pattern.nodes, ...pattern.relationships].flatMap((p) => p.variable ?? []);
}

/** Every variable that a part of the tree names, whether it uses it or binds it. */
export function variablesIn(node: object, names = new Set<string>()): Set<string> {
  const { kind, name, variable }: { kind?: unknown; name?: unknown; variable?: unknown } = node;
  const own = kind === 'variable' ? name : variable;
  if (typeof own === 'string') names.add(own);
  for (const child of Object.values(node) as unknown[]) {
    if (typeof child === 'object' && child) variablesIn(child, names);
  }
  return names;
}
