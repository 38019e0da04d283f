import { cypher, type CypherBuilder } from 'kithgraph';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { briefRows } from '../../support/cypher-rows.js';
import { connectBare, discard, type TestGraph } from '../../support/graphs.js';
import { refused } from '../../support/refusals.js';

let graph: TestGraph;

beforeAll(async () => {
  await (graph = await connectBare()).migrate();
  const ann = await graph.nodes.create(['Person'], { name: 'Ann' });
  const abe = await graph.nodes.create(['Dog'], { name: 'Abe' });
  const nodes = await graph.indexes.forNodes('myindex');
  await nodes.addMany([
    [ann, 'desc', 'A'],
    [ann, 'name', 'Ann'],
    [abe, 'name', 'A'],
  ]);
  const relationships = await graph.indexes.forRelationships('links');
  await relationships.add(await graph.relationships.create(ann, 'OWNS', abe), 'since', 2001);
});
afterAll(() => discard(graph));

const [n, r, person] = [cypher.node(), cypher.relationship(), cypher.node('Person')];

test.each<[string, CypherBuilder<object>, string[]]>([
  [
    'START n0=node:myindex(desc="A") RETURN n0',
    cypher.lookup(n, 'myindex', 'desc', 'A').return({ n }),
    ['Ann'],
  ],
  [
    'START n0=node:myindex(name:A) RETURN n0',
    cypher.search(n, 'myindex', 'name:A').return({ n }),
    ['Abe'],
  ],
  [
    "START n=node:myindex('name:A*') WHERE n:Person RETURN n",
    cypher.search(person, 'myindex', 'name:A*').return({ person }),
    ['Ann'],
  ],
  [
    'START r=relationship:links(since = 2001) RETURN r',
    cypher.lookup(r, 'links', 'since', 2001).return({ r }),
    ['OWNS'],
  ],
  [
    'START r=rel:links(since:[2000 TO 2002]) MATCH ()-[r]->n RETURN n',
    cypher.search(r, 'links', 'since:[2000 TO 2002]').match(cypher.node().out(r, n)).return({ n }),
    ['Abe'],
  ],
])('%s gives the same rows as its builder', async (text, built, rows) => {
  expect(await briefRows(graph, text)).toEqual(rows);
  expect(await briefRows(graph, built)).toEqual(rows);
});

test('the value or the query of an index may be a parameter', async () => {
  const text = 'START a=node:myindex(name = {0}), b=node:myindex({1}) RETURN a, b';
  expect(await briefRows(graph, text, ['Ann', 'name:A'])).toEqual(['Ann, Abe']);
});

test('an index that does not exist is named', async () => {
  await refused(graph.query("START n=node:nope(a = 'b') RETURN n"), 'NOT_FOUND', '"nope"');
});
