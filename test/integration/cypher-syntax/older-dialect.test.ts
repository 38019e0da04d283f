import { cypher, type CypherBuilder, type GraphNode, type Term } from 'kithgraph';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { briefRows } from '../../support/cypher-rows.js';
import { connectBare, discard, type TestGraph } from '../../support/graphs.js';
import { refused } from '../../support/refusals.js';

let graph: TestGraph;
const people: GraphNode[] = [];

// Nodes and relationships have their ids in this order, from 1.
const AGES = { Ann: 38, Bob: 25, Cat: 54, Dan: 41, Eve: 33 };
const LINKS = [
  [3, 'KNOWS', 2],
  [3, 'friends', 4],
  [2, 'BLOCKS', 1],
  [4, 'knows', 1],
  [5, 'friend', 3],
] as const;

beforeAll(async () => {
  await (graph = await connectBare()).migrate();
  for (const [name, age] of Object.entries(AGES))
    people.push(await graph.nodes.create([], { name, age }));
  for (const [from, type, to] of LINKS) await graph.relationships.create(from, type, to);
});
afterAll(() => discard(graph));

const [a, b, c] = [cypher.node(), cypher.node(), cypher.node()];
const r = cypher.relationship();
const fromCat = cypher.start(a, 3);
const toAnn = a.out(r.hops({ max: 3 }), b);
const [oneHop, twoHops, around] = [a.out(b), a.out(b).out(c), a.both(b)];
const older = (node: Term<GraphNode>) => node.get('age').gt(30);

function giving(start: CypherBuilder, path: typeof oneHop): CypherBuilder<object> {
  return start.match(path).return({ path });
}

const maybe = a.out(b).optional();
const maybeLink = r.optional();
const knows = a.out(cypher.relationship('KNOWS').hops({ min: 0, max: 1 }), b);
const blocks = b.out(cypher.relationship('BLOCKS').hops({ min: 0, max: 1 }), c);
const foo = cypher.relationship(['friend', 'knows']).as('foo');
const [x, friend] = [cypher.node().as('x'), cypher.node().as('friend')];
const inward = a.in(b);

/** The examples of Neo4j.rb's pages on START and on functions: the text, the builder, the rows. */
const EXAMPLES: [string, CypherBuilder<object>, string[]][] = [
  ['START v0=node(3) RETURN v0', fromCat.return({ a }), ['Cat']],
  ['START x = node(3) RETURN x', cypher.start(x, 3).return({ x }), ['Cat']],
  [
    'START v1=node(1) MATCH v3 = (v1)--(v2) RETURN v3',
    giving(cypher.start(a, 1), around),
    ['Ann-Bob', 'Ann-Dan'],
  ],
  [
    'START v1=node(1) MATCH v2 = (v1)--(friend) RETURN v2',
    giving(cypher.start(a, 1), a.both(friend)),
    ['Ann-Bob', 'Ann-Dan'],
  ],
  [
    'START v1=node(3) MATCH v2 = (v1)-[?]->(person) RETURN v2',
    fromCat.optionalMatch(maybe).return({ maybe }),
    ['Cat-Bob', 'Cat-Dan'],
  ],
  [
    'START v1=relationship(3,4,5) RETURN v1',
    cypher.start(r, 3, 4, 5).return({ r }),
    ['BLOCKS', 'friend', 'knows'],
  ],
  [
    "START v1=node(3) MATCH v2 = (v1)-[:'friends']->(person) RETURN v2",
    giving(fromCat, a.out('friends')),
    ['Cat-Dan'],
  ],
  [
    'START n0=node(4,5) MATCH (n0)-[:friend|knows]->(bla) RETURN bla',
    cypher
      .start(a, 4, 5)
      .match(a.out(['friend', 'knows'], b))
      .return({ b }),
    ['Ann', 'Cat'],
  ],
  [
    'START v1=node(4) MATCH v2 = (v1)-[foo:friend|knows]->(person) RETURN v2',
    giving(cypher.start(a, 4), a.out(foo)),
    ['Dan-Ann'],
  ],
  ...(
    [
      ['all', ['[Cat Dan Ann]']],
      ['any', ['[Cat Bob Ann]', '[Cat Dan Ann]']],
      ['none', []],
      ['single', []],
    ] as const
  ).map(([word, rows]): (typeof EXAMPLES)[number] => [
    'START v2=node(3),v3=node(1) MATCH v1 = (v2)-[*1..3]->(v3) ' +
      `WHERE ${word}(x in nodes(v1) WHERE x.age > 30) RETURN nodes(v1)`,
    fromCat
      .start(b, 1)
      .match(toAnn)
      .where(toAnn.nodes()[word](older))
      .return({ nodes: toAnn.nodes() }),
    [...rows],
  ]),
  [
    'START a=node(3) MATCH p = a-->b WHERE single(x in nodes(p) WHERE x.age > 30) RETURN b',
    fromCat.match(oneHop).where(oneHop.nodes().single(older)).return({ b }),
    ['Bob'],
  ],
  [
    'START v1=node(3) MATCH v2 = (v1)-->(b)-->(c) RETURN length(v2)',
    fromCat.match(twoHops).return({ length: twoHops.length() }),
    ['2', '2'],
  ],
  [
    'START v1=node(3) MATCH (v1)-[v3?]->(v2) RETURN type(v3)',
    fromCat.optionalMatch(a.out(maybeLink)).return({ type: maybeLink.type() }),
    ['KNOWS', 'friends'],
  ],
  [
    'START v1=node(3,4,5) RETURN ID(v1)',
    cypher.start(a, 3, 4, 5).return({ id: a.id() }),
    ['3', '4', '5'],
  ],
  [
    'START a=node(1) MATCH p = a<--person WHERE all(x in nodes(p) WHERE x.age > 30) RETURN person',
    cypher.start(a, 1).match(inward).where(inward.nodes().all(older)).return({ b }),
    ['Dan'],
  ],
  [
    'START a=node(1) MATCH p = a<--b WHERE not(all(x in nodes(p) WHERE x.age > 30)) RETURN b',
    cypher.start(a, 1).match(inward).whereNot(inward.nodes().all(older)).return({ b }),
    ['Bob'],
  ],
  [
    'START a=node(3) MATCH p = a-->b-->c RETURN extract(n in nodes(p) : n.age)',
    fromCat.match(twoHops).return({ ages: twoHops.nodes().extract((n) => n.get('age')) }),
    ['[54 25 38]', '[54 41 38]'],
  ],
  [
    'START a=node(3) MATCH p = a-->b RETURN filter(n in nodes(p) : n.age > 30), rels(p)',
    fromCat
      .match(oneHop)
      .return({ old: oneHop.nodes().filter(older), links: oneHop.relationships() }),
    ['[Cat Dan], [friends]', '[Cat], [KNOWS]'],
  ],
  [
    'START a=node(5), b=node(2) MATCH p = shortestPath(a-[*]->b) RETURN p',
    giving(cypher.start(a, 5).start(b, 2), a.out(r.hops(), b).shortest()),
    ['Eve-Cat-Bob'],
  ],
  [
    'START a=node(3), b=node(1) MATCH p = allShortestPaths(a-[*..3]->b) RETURN p',
    giving(fromCat.start(b, 1), toAnn.allShortest()),
    ['Cat-Bob-Ann', 'Cat-Dan-Ann'],
  ],
  [
    'START v1=node(3) MATCH v2 = (v1)-->(b) RETURN length(v2)',
    fromCat.match(oneHop).return({ n: oneHop.length() }),
    ['1', '1'],
  ],
  [
    'START a=node(3) MATCH v1 = (a)-[:KNOWS*0..1]->(b),v2 = (b)-[:BLOCKS*0..1]->(c) RETURN a,b,c,length(v1),length(v2)',
    fromCat
      .match(knows, blocks)
      .return({ a, b, c, first: knows.length(), second: blocks.length() }),
    ['Cat, Bob, Ann, 1, 1', 'Cat, Bob, Bob, 1, 0', 'Cat, Cat, Cat, 0, 0'],
  ],
];

test.each(EXAMPLES)('%s gives the same rows as its builder', async (text, built, rows) => {
  expect(await briefRows(graph, text)).toEqual(rows);
  expect(await briefRows(graph, built)).toEqual(rows);
});

test('foreach marks the nodes of a path, as text and as built', async () => {
  const marked = 'MATCH (n) WHERE n.marked REMOVE n.marked RETURN n';
  await graph.query(
    'START a=node(2), b=node(1) MATCH p = a-->b FOREACH (n in nodes(p) : SET n.marked = true)',
  );
  expect(await briefRows(graph, marked)).toEqual(['Ann', 'Bob']);
  const ends = cypher.start(a, 2).start(b, 1).match(oneHop);
  await briefRows(
    graph,
    ends.foreach(oneHop.nodes(), (n) => cypher.set(n, { marked: true })),
  );
  expect(await briefRows(graph, marked)).toEqual(['Ann', 'Bob']);
});

test('a start is an id, an entity or a list of them, or all', async () => {
  const [ann, bob] = people as [GraphNode, GraphNode];
  const text = 'START n=node({0}) RETURN n';
  expect(await briefRows(graph, text, [2])).toEqual(['Bob']);
  expect(await briefRows(graph, text, [ann])).toEqual(['Ann']);
  expect(await briefRows(graph, text, [[bob, 3, 99]])).toEqual(['Bob', 'Cat']);
  expect(await briefRows(graph, cypher.start(a, ann, 3).return({ a }))).toEqual(['Ann', 'Cat']);
  expect(
    await briefRows(graph, 'START n=node(*) WHERE n.age > {age} RETURN n', { age: 50 }),
  ).toEqual(['Cat']);
  expect(await briefRows(graph, 'START r=rel(1) MATCH a-[r]->b RETURN a, b')).toEqual(['Cat, Bob']);
});

test('depth is a parameter, in either form', async () => {
  const text = 'START me=node({0}) MATCH me-[:friend|KNOWS*1..{1}]->friend RETURN friend';
  expect(await briefRows(graph, text, [5, 1])).toEqual(['Cat']);
  expect(await briefRows(graph, text, [5, 2])).toEqual(['Bob', 'Cat']);
  const today = "MATCH ({name: 'Eve'})-[*$least..$hops]->(it) RETURN DISTINCT it";
  expect(await briefRows(graph, today, { least: 2, hops: 3 })).toEqual(['Ann', 'Bob', 'Dan']);
});

describe('an optional relationship', () => {
  test.each([
    [
      'is null where there is none',
      'a=node(1,2) MATCH a-[r?]->b RETURN *',
      ['Ann, null, null', 'Bob, Ann, BLOCKS'],
    ],
    ['may point at the known node', 'a=node(5) MATCH b-[?]->a RETURN a, b', ['Eve, null']],
    [
      'may join two known nodes',
      'a=node(3), b=node(1,2) MATCH a-[r?]->b RETURN b, r',
      ['Ann, null', 'Bob, KNOWS'],
    ],
    [
      'leaves what comes before it required',
      'a=node(1,3) MATCH a-->b-[?:BLOCKS]->c RETURN b, c',
      ['Bob, Ann', 'Dan, null'],
    ],
    [
      'takes what lies behind it along',
      'a=node(3,5) MATCH a-[?]->b-[:BLOCKS]->c RETURN a, b',
      ['Cat, Bob', 'Eve, null'],
    ],
    [
      'may follow another',
      'a=node(1,4) MATCH a-[?]->b-[?]->c RETURN a, b, c',
      ['Ann, null, null', 'Dan, Ann, null'],
    ],
    [
      'makes its whole path null',
      'a=node(3) MATCH p = a-->()-[?:BLOCKS]->() RETURN *',
      ['Cat, Cat-Bob-Ann', 'Cat, null'],
    ],
    ['is not one that the MATCH has used', 'a=node(3) MATCH a-[:KNOWS]-b-[?]-c RETURN c', ['Ann']],
    [
      'is filtered by WHERE afterwards',
      'a=node(*) MATCH a-[r?]->() WHERE r IS NULL RETURN a',
      ['Ann'],
    ],
  ])('%s', async (_, text, rows) => {
    expect(await briefRows(graph, `START ${text}`)).toEqual(rows);
  });

  test('is refused outside MATCH', async () => {
    await refused(graph.query('CREATE (a)-[?:T]->(b)'), 'INVALID_QUERY', 'Expected a ? only in');
  });
});

test('bare names make a pattern in WHERE, and two minus signs stay arithmetic', async () => {
  const text = 'START a=node(*), b=node(1) WHERE a-->b AND not(a-[:BLOCKS]->b) RETURN a';
  expect(await briefRows(graph, text)).toEqual(['Dan']);
  expect(await briefRows(graph, 'WITH 1 AS a, 2 AS b RETURN a--b, a < - -b')).toEqual(['3, true']);
});
