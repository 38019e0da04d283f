import { createRequire } from 'node:module';
import { promisify } from 'node:util';
import type { Extensions } from 'kithgraph/server';
import { expect, test } from 'vitest';
import { openGraph } from '../../support/graphs.js';
import { BASE, idOf, listening, restClient, TOKEN } from '../../support/rest.js';

interface Entity {
  readonly id: number;
  readonly data: Record<string, unknown>;
}

interface Client {
  createNode(data: object): Entity;
}

const { GraphDatabase } = createRequire(import.meta.url)('neo4j') as {
  GraphDatabase: new (options: { url: string; proxy: false }) => Client;
};

/** Calls one of the client's methods, which all take a callback. */
function call<T = Entity>(target: object, method: string, ...args: unknown[]): Promise<T> {
  const run = Reflect.get(target, method) as (...args: unknown[]) => void;
  return promisify(run).apply(target, args as []) as Promise<T>;
}

const names = (entities: Entity[]) => entities.map(({ data }) => data.name);

test('neo4j@1.1.1 creates, indexes, finds paths, runs Cypher and deletes', async () => {
  const graph = await openGraph();
  const { url } = await listening(graph, { token: TOKEN });
  const db = new GraphDatabase({ url: url.replace('//', `//any:${TOKEN}@`), proxy: false });
  const save = (name: string) => call(db.createNode({ name }), 'save');
  const [ann, bob, cat] = [await save('Ann'), await save('Bob Bé'), await save('Cat')];
  const knows = await call(ann, 'createRelationshipTo', bob, 'KNOWS', { since: 2001 });
  await call(cat, 'createRelationshipFrom', bob, 'KNOWS', {});
  ann.data.age = 40;
  await call(ann, 'save');
  expect((await call(db, 'getNodeById', ann.id)).data).toEqual({ name: 'Ann', age: 40 });
  expect((await call(db, 'getRelationshipById', knows.id)).data).toEqual({ since: 2001 });
  expect(await call(bob, 'all', ['KNOWS', 'LIKES'])).toHaveLength(2);
  expect(names(await call(bob, 'getRelationshipNodes', 'KNOWS'))).toEqual(['Ann', 'Cat']);

  await call(db, 'createNodeIndex', 'people', { type: 'fulltext', provider: 'lucene' });
  for (const node of [ann, bob, cat]) await call(node, 'index', 'people', 'name', node.data.name);
  await call(knows, 'index', 'links', 'since', 2001);
  await call(cat, 'unindex', 'people');
  expect([...(await call<string[]>(db, 'getNodeIndexes'))]).toEqual(['people']);
  expect((await call(db, 'getIndexedNode', 'people', 'name', 'Bob Bé')).id).toBe(bob.id);
  expect(names(await call(db, 'queryNodeIndex', 'people', 'name:(an* cat)'))).toEqual(['Ann']);
  expect((await call(db, 'getIndexedRelationship', 'links', 'since', 2001)).id).toBe(knows.id);

  const path = await call<{ nodes: Entity[] }>(ann, 'path', cat, 'KNOWS', 'out', 3, 'shortestPath');
  expect(path.nodes.map(({ id }) => id)).toEqual([ann.id, bob.id, cat.id]);
  expect(await call(cat, 'path', ann, 'KNOWS', 'out', 3, 'shortestPath')).toBeNull();

  const query = 'START a=node({id}) MATCH p = (a)-[r:KNOWS]->(b) RETURN b, r, p, b.name AS name';
  expect(await call(db, 'query', query, { id: ann.id })).toMatchObject([
    { b: { id: bob.id }, r: { type: 'KNOWS' }, p: { length: 1 }, name: 'Bob Bé' },
  ]);
  const byIndex = 'START n=node:people(name = {name}) RETURN n.age AS age';
  expect(await call(db, 'query', byIndex, { name: 'Ann' })).toEqual([{ age: 40 }]);
  await expect(call(db, 'query', 'RETURN nobody', {})).rejects.toThrow('nobody');

  await expect(call(ann, 'delete')).rejects.toThrow('still has relationships');
  await call(knows, 'delete');
  await call(ann, 'delete');
  await call(db, 'deleteNodeIndex', 'people');
  expect([await graph.nodes.count(), await graph.indexes.list('node')]).toEqual([2, []]);
});

test('a request for the cheapest path, as books on the older API print it', async () => {
  const { post, rows } = restClient(await openGraph());
  const [ids] = await rows(`CREATE (a)-[:to {cost: 20.0}]->(c)-[:to {cost: 30.0}]->(b),
    (a)-[:to {cost: 100.0}]->(b), (b)-[:to {cost: 1}]->(a) RETURN id(a), id(c), id(b)`);
  const [from, , to] = ids as number[];
  const { body } = await post<{ nodes: string[]; weight: number }>(
    `${BASE}/node/${from}/path`,
    {
      to: `${BASE}/node/${to}`,
      cost_property: 'cost',
      relationships: { type: 'to', direction: 'out' },
      algorithm: 'dijkstra',
    },
    { headers: { accept: 'application/json; charset=UTF-8', 'content-type': 'application/json' } },
  );
  expect([body.nodes.map(idOf), body.weight]).toEqual([ids, 50]);
});

test('a walkthrough of a movie graph: its indexes, and an extension that lists names', async () => {
  const extensions: Extensions = {
    ListNames: {
      list_all_names: {
        extends: 'graphdb',
        description: 'List all the node names',
        async *run({ graph }) {
          for await (const { name } of graph.stream(
            'MATCH (n) RETURN n.name AS name ORDER BY id(n)',
          )) {
            yield name ?? '';
          }
        },
      },
    },
  };
  const { get, post, rows } = restClient(await openGraph(), { extensions });
  await rows("CREATE (), ({name: 'Leif Andrée'})-[:ACTED_IN]->({name: 'A film'})");
  const entry = { uri: `${BASE}/relationship/1`, key: 'date', value: '1916-11-28' };
  expect((await post('index/relationship/published', entry)).body.indexed).toBe(
    `${BASE}/index/relationship/published/date/1916-11-28/1`,
  );
  const listed = (name: string) => {
    return {
      template: `${BASE}/index/node/${name}/{key}/{value}`,
      provider: 'lucene',
      type: 'exact',
    };
  };
  for (const name of ['movies', 'actors']) await post('index/node', { name });
  expect((await get('index/node/')).body).toEqual({
    movies: listed('movies'),
    actors: listed('actors'),
  });

  const method = `${BASE}/ext/ListNames/graphdb/list_all_names`;
  expect((await get(`${BASE}/`)).body.extensions).toEqual({
    ListNames: { list_all_names: method },
  });
  expect((await get(method)).body).toEqual({
    extends: 'graphdb',
    description: 'List all the node names',
    name: 'list_all_names',
    parameters: [],
  });
  expect((await post(method)).body).toEqual(['', 'Leif Andrée', 'A film']);
});
