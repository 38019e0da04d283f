/** Random syntax trees of every form that the parser gives. They need not mean anything. */
import fc from 'fast-check';
import type * as Tree from '../../src/cypher/syntax/tree.js';
import { FREE_WORDS, RESERVED_WORDS } from '../../src/cypher/syntax/words.js';

type Of<T> = fc.Arbitrary<T>;
type Fields<T> = { [K in keyof T]: Of<T[K]> };

const { constant, constantFrom, oneof } = fc;
const record = <T>(fields: Fields<T>): Of<T> =>
  fc.record(fields, { noNullPrototype: true }) as Of<T>;
const maybe = <T>(of: Of<T>): Of<T | undefined> => fc.option(of, { nil: undefined, freq: 2 });
const some = <T>(of: Of<T>, minLength = 1): Of<T[]> =>
  fc.array(of, { minLength, maxLength: minLength + 1 });
const few = <T>(of: Of<T>): Of<T[]> => fc.array(of, { maxLength: 2 });

function node<K extends string, T>(kind: K, fields: Fields<T>): Of<T & { kind: K }> {
  return record(fields).map((made) => ({ kind, ...made }));
}

const name = oneof(
  constantFrom('a', 'b', 'größe', '_1'),
  constantFrom(...RESERVED_WORDS, ...FREE_WORDS).map((word) => word.toLowerCase()),
  constantFrom('a b', '`', '1', 'x IN y', '$', '', "'", '//', '__proto__'),
);
const variable = node('variable', { name });
const parameter = node('parameter', { name });
const literal = node('literal', {
  value: oneof(
    constantFrom(null, true, false, '\\', "'\n\0", '\ud800'),
    fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n }),
    fc.double({ noNaN: true, noDefaultInfinity: true }),
    fc.string({ unit: 'binary', maxLength: 4 }),
  ),
});
const bound = oneof(fc.nat(3), parameter);

function patterns(value: Of<Tree.Expression>, least: number, named: boolean): Of<Tree.Pattern> {
  const map = node('map', { entries: few(record({ key: name, value })) });
  const end = record({
    variable: maybe(name),
    labels: few(name),
    properties: maybe(oneof(map, parameter)),
  });
  const relationship = record<Tree.RelationshipPattern>({
    variable: maybe(name),
    direction: constantFrom('out', 'in', 'both'),
    types: few(name),
    range: maybe(record({ min: bound, max: maybe(bound) })),
    properties: maybe(map),
  });
  return record({
    variable: named ? maybe(name) : constant(undefined),
    shortest: constantFrom(undefined, undefined, 'one' as const, 'all' as const),
    first: end,
    hops: some(fc.tuple(relationship, end), least),
  }).map(({ first, hops, ...rest }) => ({
    ...rest,
    nodes: [first, ...hops.map(([, it]) => it)],
    relationships: hops.map(([it]) => it),
  }));
}

const OPERATORS: Tree.BinaryOperator[] = [
  ...(['=', '<>', '<', '<=', '>', '>=', '+', '-', '*', '/', '%', '^'] as const),
  ...(['STARTS WITH', 'ENDS WITH', 'CONTAINS', '=~', 'IN'] as const),
];

function expressions(depth: number): Of<Tree.Expression> {
  const leaf = oneof(variable, variable, parameter, literal);
  if (depth === 0) return leaf;
  const value = expressions(depth - 1);
  const entries = few(record({ key: name, value }));
  const over = { variable: name, list: value };
  return oneof(
    { arbitrary: leaf, weight: 6 },
    {
      arbitrary: node('binary', {
        operator: constantFrom(...OPERATORS),
        left: value,
        right: value,
      }),
      weight: 8,
    },
    node('list', { items: few(value) }),
    node('map', { entries }),
    node('map-projection', { subject: variable, allProperties: fc.boolean(), entries }),
    node('property', { subject: value, key: name }),
    node('index', { subject: value, index: value }),
    node('slice', { subject: value, from: maybe(value), to: maybe(value) }),
    node('has-labels', { subject: value, labels: some(name) }),
    node('logical', { operator: constantFrom('AND', 'OR', 'XOR'), operands: some(value, 2) }),
    node('not', { operand: value }),
    node('sign', { operator: constantFrom('+', '-'), operand: value }),
    node('is-null', { operand: value, negated: fc.boolean() }),
    node('function', { name: constantFrom('size', 'a.b', 'range'), args: few(value) }),
    node('aggregate', {
      name: constantFrom('count', 'max'),
      distinct: fc.boolean(),
      args: some(value),
    }),
    node('case', {
      subject: maybe(value),
      branches: some(record({ when: value, result: value })),
      otherwise: maybe(value),
    }),
    node('list-comprehension', { ...over, where: maybe(value), result: maybe(value) }),
    node('quantifier', {
      ...over,
      quantifier: constantFrom('all', 'any', 'none', 'single'),
      where: value,
    }),
    node('reduce', { ...over, accumulator: name, initial: value, step: value }),
    node('pattern-comprehension', {
      pattern: patterns(leaf, 1, true),
      where: maybe(value),
      result: value,
    }),
    node('pattern', { pattern: patterns(leaf, 1, false) }),
    node('subquery', { yields: constantFrom('exists', 'count'), query: queries(leaf) }),
  );
}

function writes(value: Of<Tree.Expression>): Of<Tree.Clause> {
  const labels = { variable: name, labels: some(name) };
  const property = { subject: value, key: name };
  const item = oneof(
    node('set-property', { ...property, value }),
    node('replace-properties', { variable: name, value }),
    node('merge-properties', { variable: name, value }),
    node('add-labels', labels),
  );
  const removal = node('set-property', {
    ...property,
    value: node('literal', { value: constant(null) }),
  });
  return oneof(
    node('create', { patterns: some(patterns(value, 0, true)) }),
    node('merge', { pattern: patterns(value, 0, true), onCreate: few(item), onMatch: few(item) }),
    node('set', { items: some(item) }),
    node('set', { items: some(oneof(removal, node('remove-labels', labels))) }),
    node('delete', { detach: fc.boolean(), targets: some(value) }),
  );
}

function queries(value: Of<Tree.Expression>): Of<Tree.Query> {
  const where = maybe(value);
  const projection = {
    distinct: fc.boolean(),
    star: fc.boolean(),
    items: some(record({ expression: value, name })),
    orderBy: few(record({ expression: value, descending: fc.boolean() })),
    skip: maybe(value),
    limit: maybe(value),
  };
  const call = { procedure: constantFrom('p', 'db.match.x'), args: maybe(few(value)) };
  const yields = oneof(constant('*' as const), some(record({ column: name, variable: name })));
  const clause: Of<Tree.Clause> = oneof(
    node('match', { optional: fc.boolean(), patterns: some(patterns(value, 0, true)), where }),
    node('unwind', { list: value, variable: name }),
    node('with', { ...projection, where }),
    node('return', projection),
    node('call', { ...call, yields, where }),
    node('call', { ...call, yields: constant(undefined), where: constant(undefined) }),
    node('foreach', { variable: name, list: value, clauses: some(writes(value)) }),
    writes(value),
  );
  return record({ branches: some(some(clause)), all: fc.boolean() }).map(({ branches, all }) => ({
    branches,
    all: all || branches.length === 1,
  }));
}

const object = constantFrom('index', 'constraint');
const target = record({
  element: constantFrom('node', 'relationship'),
  label: name,
  properties: some(name),
});

export const randomExpression: Of<Tree.Expression> = expressions(3);

export const randomStatement: Of<Tree.Statement> = oneof(
  {
    arbitrary: node('query', { explain: fc.boolean(), query: queries(expressions(1)) }),
    weight: 6,
  },
  node('create-schema', { object, name: maybe(name), target, ifNotExists: fc.boolean() }),
  node('drop-schema', { object, name, target: constant(undefined), ifExists: fc.boolean() }),
  node('drop-schema', { object, name: constant(undefined), target, ifExists: fc.boolean() }),
);
