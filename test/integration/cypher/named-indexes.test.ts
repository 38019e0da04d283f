import { Node, NodeEntity, Property } from 'kithgraph';
import { expect, test } from 'vitest';
import { column, table } from '../../support/cypher.js';
import { openGraph } from '../../support/graphs.js';
import { refused } from '../../support/refusals.js';

@Node()
class Film extends NodeEntity {
  @Property('string', { search: 'fulltext' }) title!: string;
}

test('START and the index procedures look in a named index', async () => {
  const graph = await openGraph();
  const [a, b] = [await graph.nodes.create([], { n: 1 }), await graph.nodes.create([], { n: 2 })];
  const link = await graph.relationships.create(a, 'TO', b);
  const films = await graph.indexes.forNodes('films', { type: 'fulltext' });
  await films.addMany([
    [a, 'title', 'The Matrix'],
    [b, 'title', 'The Matrix Reloaded'],
  ]);
  await (await graph.indexes.forRelationships('links')).add(link, 'year', 1999);

  const byQuery = 'START a=node:films({0}) MATCH a<--b RETURN b.n';
  expect(await column(graph, byQuery, ['title:reload*'])).toEqual([1]);
  expect(await column(graph, 'START a=node:films(title = "The Matrix") RETURN a.n')).toEqual([1]);
  expect(await column(graph, 'START r=relationship:links(year = 1999) RETURN type(r)')).toEqual([
    'TO',
  ]);

  const [best] = await films.query('title:matrix');
  const call = "CALL db.index.nodes.query('films', 'title:matrix', {limit: 1}) YIELD node, score";
  expect(await table(graph, `${call} RETURN id(node), score`)).toEqual([
    [best?.entity.id, best?.score],
  ]);
  const links =
    "CALL db.index.relationships.query('links', 'year:[1990 TO 2000]') YIELD relationship";
  expect(await column(graph, `${links} RETURN id(relationship)`)).toEqual([link.id]);

  await refused(
    graph.query('START a=node:none(k = 1) RETURN a'),
    'NOT_FOUND',
    'index named "none"',
  );
  await refused(graph.query("START a=node:films('title:(') RETURN a"), 'INVALID_QUERY');
});

test('every kind of write keeps what is searched in step', async () => {
  const graph = await openGraph([Film]);
  const found = async (text: string) => {
    await graph.query(text);
    return graph.repository(Film).search('title:red').orderBy('title').pluck('title');
  };
  expect(await found("CREATE (:Film {title: 'red a'}), ({title: 'red c'})")).toEqual(['red a']);
  expect(await found("MERGE (:Film {title: 'red b'})")).toEqual(['red a', 'red b']);
  expect(await found("MATCH (f {title: 'red a'}) SET f.title = 'blue'")).toEqual(['red b']);
  expect(await found("MATCH (f {title: 'red c'}) SET f:Film")).toEqual(['red b', 'red c']);
  expect(await found("MATCH (f {title: 'red b'}) REMOVE f.title")).toEqual(['red c']);
  expect(await found("MATCH (f {title: 'red c'}) DELETE f")).toEqual([]);
});

test('a query finds in an automatic index what it has just written', async () => {
  const graph = await openGraph();
  await graph.indexes.setAutomatic('relationship', { keys: ['k'] });
  const text = `CREATE ()-[:NEW {k: 1}]->() WITH 1 AS k
    CALL db.index.relationships.get('relationship_auto_index', 'k', k) YIELD relationship
    RETURN type(relationship)`;
  expect(await column(graph, text)).toEqual(['NEW']);
});
