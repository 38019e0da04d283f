import type { CypherError } from 'kithgraph';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { briefRows } from '../../support/cypher-rows.js';
import { connectBare, discard, openGraph, type TestGraph } from '../../support/graphs.js';
import { refused } from '../../support/refusals.js';

let graph: TestGraph;
beforeAll(async () => {
  await (graph = await connectBare()).migrate();
});
afterAll(() => discard(graph));

/** The error of a text that is refused before any statement is sent. */
async function faultOf(text: string, message = '', code = 'INVALID_QUERY'): Promise<CypherError> {
  graph.log.length = 0;
  const error = await refused<CypherError>(graph.query(text), code, message);
  expect(graph.log).toEqual([]);
  return error;
}

test('a syntax error gives the line, the column, a caret and what was expected', async () => {
  const error = await faultOf("CREATE (:A)\r\n\tMATCH (n {a: '😀'} RETURN n");
  expect(error).toMatchObject({ name: 'CypherError', kind: 'SyntaxError', line: 2, column: 20 });
  expect(error.message.split('\n')).toEqual([
    'Expected a label, a map of properties or ")", but found "RETURN".',
    'Line 2, column 20:',
    "   MATCH (n {a: '😀'} RETURN n",
    `  ${' '.repeat(19)}^`,
  ]);
});

test('only a part of a long line is shown, and nothing that a terminal acts on', async () => {
  const long = `'${'x'.repeat(5000)}\u001b[2J'`;
  const { message } = await faultOf(`RETURN ${long} + missing + ${long}`);
  const [shown = '', caret = ''] = message.split('\n').slice(-2);
  expect(shown.slice(caret.length - 1)).toMatch(/^missing \+ 'x+…$/);
  expect(message.length).toBeLessThan(400);
  expect(message).not.toContain('\u001b');
});

// The fault is just after the ▸.
test.each([
  [
    '▸',
    'UnexpectedSyntax',
    'Expected a clause, such as MATCH, CREATE or RETURN, but the query ends',
  ],
  ['MATCH (n) ▸RETRUN n', 'UnexpectedSyntax', 'Expected another clause or the end'],
  ['MATCH (n) WHERE ▸RETURN n', 'UnexpectedSyntax', 'Expected an expression'],
  ['MATCH (▸match:Game) RETURN 1', 'UnexpectedSyntax', 'needs backticks'],
  ['RETURN [1, 2▸', 'UnexpectedSyntax', 'Expected "," or "]"'],
  ["RETURN ▸'open", 'UnexpectedSyntax', "Expected a ' to close"],
  ['RETURN 1; ▸RETURN 2', 'UnexpectedSyntax', 'one statement alone'],
  ['RETURN ▸017', 'InvalidNumberLiteral', '0o17'],
  ['RETURN ▸9223372036854775808', 'IntegerOverflow', '64 bits'],
  ['MATCH (a)-[*▸1.5]-(b) RETURN a', 'InvalidRelationshipPattern', 'whole numbers'],
  ['MATCH (a) RETURN ▸b', 'UndefinedVariable', 'Expected one of "a"'],
  ['MATCH (a), (b) WITH a RETURN ▸b', 'UndefinedVariable', '"b" is not defined'],
  ['MATCH (a) RETURN DISTINCT a.x ORDER BY ▸a.y', 'UndefinedVariable', '"a" is not defined'],
  ['FOREACH (x IN [1] | CREATE (n)) RETURN ▸n', 'UndefinedVariable', '"n"'],
  ['MATCH (a)-[r]->▸(r) RETURN a', 'VariableTypeConflict', '"r" is a relationship'],
  ['MATCH (a) CREATE ▸(a:A)', 'VariableAlreadyBound', 'Use SET'],
  ['MATCH ()-[r]->()▸-[r]->() RETURN r', 'RelationshipUniquenessViolation', 'twice'],
  ['CREATE ()▸-[:A]-()', 'RequiresDirectedRelationship', 'one direction'],
  ['MERGE ()▸-[:A|B]->()', 'NoSingleRelationshipType', 'exactly one type'],
  ['MATCH (n ▸$map) RETURN n', 'InvalidParameterUse', 'keys written out'],
  ['MATCH (n) WHERE ▸count(n) > 1 RETURN n', 'InvalidAggregation', 'WITH or RETURN'],
  ['MATCH (n) RETURN ▸n.x + count(*)', 'AmbiguousAggregationExpression', 'columns of their own'],
  ['RETURN sum(▸count(*))', 'NestedAggregation', 'inside another'],
  ['MATCH (n) WITH ▸n.x RETURN 1', 'NoExpressionAlias', 'Expected AS'],
  ['RETURN 1 AS a, ▸2 AS a', 'ColumnNameConflict', '"a"'],
  ['RETURN 1 AS a UNION ▸RETURN 1 AS b', 'DifferentColumnsInUnion', 'same columns'],
  ['▸MATCH (n)', 'InvalidClauseComposition', 'Expected RETURN'],
  ['RETURN 1 ▸CREATE ()', 'InvalidClauseComposition', 'nothing after RETURN'],
  ['RETURN EXISTS { ▸CREATE () }', 'InvalidClauseComposition', 'cannot write'],
  ['MATCH (n) RETURN n LIMIT ▸n.x', 'NonConstantExpression', 'after LIMIT'],
  ['RETURN ▸sise([])', 'UnknownFunction', '"sise"'],
  ["RETURN ▸left('a')", 'InvalidNumberOfArguments', 'Expected 2 arguments for left()'],
  ['MATCH (n) RETURN type(▸n)', 'InvalidArgumentType', 'Expected a relationship in type()'],
  ["RETURN true AND ▸'yes'", 'InvalidArgumentType', 'Expected a boolean'],
  ['RETURN ▸$name', 'MissingParameter', '"name"'],
  ['▸CALL no.such()', 'ProcedureNotFound', '"no.such"'],
])('%s is refused as %s', async (marked, detail, message) => {
  const error = await faultOf(marked.replace('▸', ''), message);
  expect(error).toMatchObject({ detail, line: 1, column: marked.indexOf('▸') + 1 });
});

test.each([
  ["RETURN date('2020-01-01')", 'The temporal function date()'],
  ['RETURN duration.between(1, 2)', 'The temporal function duration.between()'],
  ['RETURN point({x: 1, y: 2})', 'The spatial function point()'],
  ["LOAD CSV FROM 'people.csv' AS row RETURN row", 'LOAD CSV'],
  ['MATCH (n:A) USING INDEX n:A(x) RETURN n', 'A USING hint'],
  ['MATCH (n) CALL { WITH n RETURN 1 AS x } RETURN x', 'CALL with a subquery'],
  ['RETURN COLLECT { MATCH (n) RETURN n }', 'COLLECT { }'],
  ['MATCH (a) CREATE UNIQUE (a)-[:T]->(b)', 'CREATE UNIQUE'],
  ['PROFILE RETURN 1', 'PROFILE'],
  ['CYPHER 1.9 RETURN 1', 'A CYPHER prefix'],
  ['USE other RETURN 1', 'USE'],
  ['SHOW INDEXES', 'SHOW'],
  ['EXPLAIN CREATE INDEX FOR (n:A) ON (n.x)', 'EXPLAIN of a command on the schema'],
  ['CREATE DATABASE other', 'Administration of databases and users'],
  ['CREATE FULLTEXT INDEX i FOR (n:A) ON EACH [n.x]', 'This kind of index'],
  ['CREATE INDEX FOR (n:A) ON (n.x) OPTIONS {}', 'OPTIONS on an index or a constraint'],
  ['CREATE CONSTRAINT FOR (n:A) REQUIRE n.x IS NODE KEY', 'A key constraint'],
  ['CREATE CONSTRAINT FOR (n:A) REQUIRE n.x IS NOT NULL', 'An existence constraint'],
  ['CREATE CONSTRAINT ON (n:A) ASSERT exists(n.x)', 'An existence constraint'],
  ['RETURN 1 IS :: INTEGER', 'A type predicate'],
  ["RETURN 'a' IS NORMALIZED", 'IS NORMALIZED'],
  ['MATCH (n:A|B) RETURN n', 'A label expression'],
  ['MATCH (n:A WHERE n.x = 1) RETURN n', 'WHERE inside a pattern'],
  ['MATCH (a) ((b)-->(c)){1,3} (d) RETURN d', 'A quantified path pattern'],
  ['MATCH (a)-[:T]->{1,3}(b) RETURN b', 'A quantified path pattern'],
  ['MATCH SHORTEST 1 (a)-->(b) RETURN b', 'A path selector'],
  ['MATCH ANY SHORTEST (a)-->(b) RETURN b', 'A path selector'],
  ['RETURN 1 != 2', 'The operator !='],
  ["RETURN 'a' || 'b'", 'The operator ||'],
  ['MATCH (n) WHERE n.x? = 1 RETURN n', 'A ? or ! after a property'],
])('%s is refused by name', async (text, name) => {
  expect((await faultOf(text, `${name} is not supported.`)).detail).toBe('Unsupported');
});

const nested = (open: string, close: string, levels: number, core = '1'): string =>
  `RETURN ${open.repeat(levels)}${core}${close.repeat(levels)} AS it`;

test.each([
  ['parentheses', nested('(', ')', 5000)],
  ['lists', nested('[', ']', 5000)],
  ['CASE', nested('CASE WHEN true THEN ', ' END', 5000)],
  ['subqueries', nested('EXISTS { RETURN ', ' }', 5000)],
  ['NOT', nested('NOT ', '', 5000)],
  ['a sum', nested('', ' + 1', 5000)],
  ['properties', nested('', '.a', 5000, '{}')],
  ['FOREACH', `${'FOREACH (x IN [] | '.repeat(5000)}CREATE ()${')'.repeat(5000)}`],
])('deep nesting of %s is refused', async (_, text) => {
  await faultOf(text, 'limits.queryNesting', 'LIMIT_EXCEEDED');
});

test('a short text cannot stand for a vast tree', async () => {
  await faultOf(nested('0 < (', ') < 2', 40), 'chains of comparisons', 'LIMIT_EXCEEDED');
  const names = Array.from({ length: 400 }, (_, at) => `1 AS v${at}`);
  await faultOf(`WITH ${names.join()} ${'WITH * '.repeat(400)}RETURN 1`, 'The *', 'LIMIT_EXCEEDED');
});

test('what is within the limits runs, and long runs of OR do not nest', async () => {
  expect(await briefRows(graph, nested('abs(', ')', 190))).toEqual(['1']);
  expect(await briefRows(graph, nested('', ' OR false', 5000, 'true'))).toEqual(['true']);
});

test('the limits on length and nesting can be set, and the stack is a limit too', async () => {
  const strict = await openGraph([], { limits: { queryLength: 30, queryNesting: 3 } });
  await refused(
    strict.query(`RETURN '${'x'.repeat(30)}'`),
    'LIMIT_EXCEEDED',
    'limits.queryLength is 30',
  );
  await refused(strict.query('RETURN [[[1]]]'), 'LIMIT_EXCEEDED', 'more than 3 levels');
  expect(await briefRows(strict, 'RETURN [[1]]')).toEqual(['[[1]]']);
  const lax = await openGraph([], { limits: { queryNesting: 1_000_000 } });
  await refused(lax.query(nested('(', ')', 10_000)), 'LIMIT_EXCEEDED', 'too deep for the stack');
  expect(await briefRows(lax, 'RETURN 1')).toEqual(['1']);
});

test.each([
  ['WITH 1 AS order, 2 AS start, 3 AS end, 4 AS count RETURN order + start + end + count', '10'],
  ['WITH {match: 1, `a``b`: 2} AS `null` RETURN `null`.match + `null`.`a``b` /* */ // .', '3'],
  [
    'WITH 1 AS x RETURN [x IN [1, 2], 3], [x IN [1, 2]], [(x IN [1, 2])]',
    '[true 3], [1 2], [true]',
  ],
  [
    "RETURN '1' =~ '\\d', -2 ^ 2, 1 < 2 < 3, -9223372036854775808",
    'true, 4, true, -9223372036854775808',
  ],
  ['UNWIND [1, 1, 2] AS n RETURN n + 1 AS n, count(*) ORDER BY n + 1 DESC LIMIT 1', '3, 1'],
  ['WITH 2 AS x RETURN COUNT { UNWIND [1, 2, 3] AS y WITH y WHERE y >= x RETURN y }', '2'],
  ['RETURN 1 AS a, 2 AS b UNION RETURN 2 AS b, 1 AS a', '1, 2'],
])('%s is read as Cypher means it', async (text, row) => {
  expect(await briefRows(graph, text)).toEqual([row]);
});
