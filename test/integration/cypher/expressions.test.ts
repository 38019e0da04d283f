import { float, GraphNode, type CypherError, type Graph } from 'kithgraph';
import { beforeAll, expect, test } from 'vitest';
import { column } from '../../support/cypher.js';
import { refused } from '../../support/refusals.js';
import { sharedGraph } from '../../support/shared-graph.js';

const emptyGraph = sharedGraph();
let graph: Graph;
beforeAll(async () => void (graph = await emptyGraph()));

/** Integers are bigints here, and floats numbers. */
async function valueOf(expression: string, parameters = {}) {
  const { rows } = await graph.query(`RETURN ${expression} AS it`, parameters, {
    integers: 'bigint',
  });
  return rows[0]?.it;
}

test.each<[string, unknown]>([
  ['[7 / 2, 7 / 2.0, -7 % 3, 2 ^ 3, 1 + 1.0]', [3n, 3.5, -1n, 8, 2]],
  ['9007199254740993 + 2', 9007199254740995n],
  ['[9007199254740993 = 9007199254740992.0, 1 = 1.0]', [false, true]],
  ['[1.0 / 0, 0.0 / 0 = 0.0 / 0]', [Infinity, false]],
  ["['a' + 1 + 2.0, [1] + 2 + [3], 0 + [1], 'a' + null]", ['a12.0', [1n, 2n, 3n], [0n, 1n], null]],
  ['[null AND false, null OR true, null XOR true, NOT null]', [false, true, null, null]],
  [
    "[1 < 'a', [1, null] = [2, null], [1, null] = [1, null], {a: 1} = {a: 1.0}]",
    [null, false, null, true],
  ],
  ['[2 IN [1, null], 1 IN [1, null], null IN []]', [null, true, false]],
  ["'\uFFFD' < '😀'", true],
  [
    "['abc' STARTS WITH 'a', 'abc' ENDS WITH 'b', 'abc' CONTAINS '', 1 CONTAINS 'a']",
    [true, false, true, null],
  ],
  ["['Abc' =~ '(?i)a.c', 'abcd' =~ 'abc']", [true, false]],
  [
    "[[1, 2, 3][-1], [1][5], [1, 2, 3][1..], {a: 1}['a'], {a: 1}.b]",
    [3n, null, [2n, 3n], 1n, null],
  ],
  ["[CASE 2 WHEN 1 THEN 'a' WHEN 2.0 THEN 'b' END, CASE WHEN null THEN 1 ELSE 2 END]", ['b', 2n]],
  ['[x IN range(1, 9, 2) WHERE x > 3 | [x IN [x] | x * 2]]', [[10n], [14n], [18n]]],
  ['reduce(sum = 0, x IN [1, 2, 3] | sum * 10 + x)', 123n],
  [
    '[all(x IN [] WHERE false), any(x IN [null, 1] WHERE x = 1), none(x IN [null] WHERE x = 1)]',
    [true, true, null],
  ],
  ['[single(x IN [1, 1, null] WHERE x = 1), single(x IN [1, null] WHERE x = 1)]', [false, null]],
  [
    '[m IN [{a: 1, b: 2}] | [m {.a, c: 3}, m {.*, b: 4}]]',
    [
      [
        { a: 1n, c: 3n },
        { a: 1n, b: 4n },
      ],
    ],
  ],
  [
    "[size('a😀'), substring('😀bc', 1, 1), left('😀b', 1), right('ab', 0), reverse('a😀')]",
    [2n, 'b', '😀', '', '😀a'],
  ],
  [
    "[replace('a.a', '.', '$&'), split('a,b', ','), trim(' a '), toUpper('a')]",
    ['a$&a', ['a', 'b'], 'a', 'A'],
  ],
  [
    '[head([]), last([1, 2]), tail([1, 2]), isEmpty({}), coalesce(null, 2, 1 / 0)]',
    [null, 2n, [2n], true, 2n],
  ],
  [
    "[toInteger('2.9'), toInteger('x'), toFloat(1), toBoolean('TRUE'), toString(1.0)]",
    [2n, null, 1, true, '1.0'],
  ],
  ["[toIntegerOrNull([]), toIntegerList(['1', {}]), nullIf(1, 1.0)]", [null, [1n, null], null]],
  [
    "[round(2.5), round(1.005, 2), round(2.5, 0, 'HALF_EVEN'), round(-0.04, 1, 'FLOOR')]",
    [3, 1.01, 2, -0.1],
  ],
  [
    '[abs(-2), sign(-0.5), ceil(1.2), floor(1), sqrt(4), degrees(pi()), log(e())]',
    [2n, -1n, 2, 1, 2, 180, 1],
  ],
])('%s', async (expression, expected) => {
  expect(await valueOf(expression)).toEqual(expected);
});

test.each([
  ['9223372036854775807 + $one', 'IntegerOverflow'],
  ['-(-9223372036854775807 - $one)', 'IntegerOverflow'],
  ['$one % 0', 'DivisionByZero'],
  ['toInteger(1e30)', 'NumberOutOfRange'],
  ['$text - 1', 'InvalidArgumentType'],
  ['NOT $one', 'InvalidArgumentType'],
  ['toUpper($one)', 'InvalidArgumentValue'],
  ['left($text, -1)', 'NumberOutOfRange'],
  ["$text =~ '(?=a)'", 'InvalidArgumentValue'],
])('%s fails with %s', async (expression, detail) => {
  const error = await refused<CypherError>(
    valueOf(expression, { one: 1, text: 'a' }),
    'QUERY_FAILED',
  );
  expect(error.detail).toBe(detail);
});

test('a regular expression that backtracking would never finish is answered', async () => {
  expect(await valueOf("$text =~ '(a+)+b'", { text: 'a'.repeat(5000) })).toBe(false);
});

test('a parameter keeps its type, and only a large integer comes back as a bigint', async () => {
  const list = [1, float(1), 1.5, 2n ** 60n, new Date(5), { __proto__: null, a: [null] }];
  expect(await valueOf('$list', { list })).toEqual([
    1n,
    1,
    1.5,
    2n ** 60n,
    new Date(5),
    { a: [null] },
  ]);
  expect(await column(graph, 'UNWIND [$0, $1] AS it RETURN it', [1n, 2n ** 60n])).toEqual([
    1,
    2n ** 60n,
  ]);
});

test('a parameter that is missing, has no Cypher value or is circular is refused', async () => {
  const circular: unknown[] = [];
  circular.push(circular);
  await refused(valueOf('$toString'), 'INVALID_QUERY', 'toString');
  await refused(valueOf('$a', { a: [new Set()] }), 'INVALID_ARGUMENT', 'an instance of Set');
  await refused(valueOf('$a', { a: circular }), 'LIMIT_EXCEEDED', 'circular');
  await refused(graph.query('RETURN 1', 'a' as never), 'INVALID_ARGUMENT', 'parameters');
});

test('stored values keep their types, in a node and on their own', async () => {
  const stored = {
    int: 1,
    float: float(1),
    big: 2n ** 60n,
    at: new Date(5),
    json: { a: [1, 1.5] },
    list: [float(2), 2],
  };
  const exact = { ...stored, int: 1n, float: 1, json: { a: [1n, 1.5] }, list: [2, 2n] };
  const node = await graph.nodes.create(['Typed'], stored);
  expect(await valueOf('properties($node)', { node })).toEqual(exact);
  const copy = 'MATCH (n:Typed) CREATE (m) SET m = n RETURN m, m.at > $before AS later';
  const { rows } = await graph.query(copy, { before: new Date(4) }, { integers: 'bigint' });
  expect(rows).toEqual([{ m: expect.any(GraphNode), later: true }]);
  expect(rows[0]?.m).toHaveProperty('properties', exact);
});

test('a column or a key named __proto__ is one like any other', async () => {
  const { rows } = await graph.query('RETURN {`__proto__`: 1} AS `__proto__`');
  expect(JSON.stringify(rows)).toBe('[{"__proto__":{"__proto__":1}}]');
});

test('a lone condition filters rows of given variables', async () => {
  const [a, b] = [
    await graph.nodes.create([], { age: 3 }),
    await graph.nodes.create([], { age: 9 }),
  ];
  await graph.relationships.create(b, 'TO', a);
  const cypher = await graph.cypher();
  expect(
    await cypher.filter('n.age > least', ['n', 'least'])([
      [a, 5],
      [b, 5],
      [b, null],
    ]),
  ).toEqual([false, true, false]);
  expect(await cypher.filter('(n)<--()', ['n'])([[a], [b]])).toEqual([true, false]);
  await refused(() => cypher.filter('m.age > 1', ['n']), 'INVALID_QUERY', 'Line 1, column 1');
});
