import { createHandler, type HandlerOptions } from 'kithgraph/server';
import { sql } from 'kysely';
import { describe, expect, test } from 'vitest';
import { readOverview } from '../../../src/server/explorer/reads/overview.js';
import { STRETCH } from '../../../src/server/explorer/reads/search.js';
import type { Calls } from '../../../src/server/explorer/wire.js';
import { openGraph, type TestGraph } from '../../support/graphs.js';
import { rowsScanned } from '../../support/rows-scanned.js';
import { sharedGraph } from '../../support/shared-graph.js';

const emptyGraph = sharedGraph();

function explorerOf(graph: TestGraph, options?: HandlerOptions) {
  const handler = createHandler(graph, options);
  const post = (name: string, body: unknown) => {
    const request = { method: 'POST', body: JSON.stringify(body) };
    return handler(new Request(`http://localhost/explorer/api/${name}`, request));
  };
  const call = async <Name extends keyof Calls>(name: Name, body: Calls[Name][0]) => {
    const response = await post(name, body);
    expect(response.status, await response.clone().text()).toBe(200);
    return (await response.json()) as Calls[Name][1];
  };
  return { graph, post, call };
}

async function exploring(creation: string, options?: HandlerOptions) {
  const graph = await emptyGraph();
  await graph.query(creation);
  return explorerOf(graph, options);
}

async function withManyNodes(count: number) {
  const graph = await openGraph();
  await sql`insert into ${sql.id(graph.schema, 'node')} (labels)
    select ':Many:' from generate_series(1, ${count}::int)`.execute(graph.kysely);
  return explorerOf(graph);
}

describe('the overview', () => {
  test('counts labels and types, the most first', async () => {
    const { call } = await exploring('CREATE (:A:B)-[:R]->(b:B), (b)-[:S]->(c), (b)-[:S]->(c)');
    const { nodes, relationships } = await call('overview', {});
    expect(nodes).toEqual({
      total: 3,
      names: [
        ['B', 2],
        ['A', 1],
      ],
      unlisted: 0,
      estimated: false,
    });
    expect(relationships).toMatchObject({
      total: 3,
      names: [
        ['S', 2],
        ['R', 1],
      ],
    });
  });

  test('estimates a table that is larger than it may read, and says so', async () => {
    const { graph } = await withManyNodes(20_000);
    const { signal } = new AbortController();
    const { nodes, relationships } = await readOverview(graph.store, 600_000, signal);
    expect([nodes.estimated, relationships.estimated]).toEqual([true, false]);
    expect(nodes.total).not.toBe(20_000);
    expect(Math.abs(nodes.total - 20_000)).toBeLessThan(5000);
    expect(nodes.names).toEqual([['Many', nodes.total]]);
  });
});

describe('search', () => {
  const PEOPLE = `CREATE ({name: 'Renée'}), ({name: 'Éex'}), ({name: 'Bo', nick: 'ÉE', note: 'ée too'}),
    ({name: '100%', tags: ['a_b'], size: 4711, née: true})`;

  test('ignores case, and ranks a whole value before a beginning before a part', async () => {
    const { call } = await exploring(PEOPLE);
    const { hits, matched, next } = await call('search', { text: 'ée' });
    const found = hits.map((it) => `${it.node.caption} ${it.key} ${it.excerpt}`);
    expect(found).toEqual(['Bo nick ÉE', 'Éex name Éex', 'Renée name Renée']);
    expect([matched, next]).toEqual([3, null]);
  });

  test.each(['%', '_', '471', '#4'])('takes %s as it is', async (text) => {
    const { call } = await exploring(PEOPLE);
    expect((await call('search', { text })).hits.map((it) => it.node.caption)).toEqual(['100%']);
  });

  test('reads one stretch of a large graph, and says where to go on', async () => {
    const { graph, call } = await withManyNodes(STRETCH);
    await graph.nodes.create([], { name: 'Last' });
    const first = await call('search', { text: 'last' });
    expect(first).toEqual({ hits: [], matched: 0, read: STRETCH, next: STRETCH });
    const second = await call('search', { text: 'last', after: STRETCH });
    expect(second).toMatchObject({ matched: 1, read: 1, next: null });
  });
});

describe('neighbours', () => {
  test('come as samples that miss no type, until all are drawn', async () => {
    const { call } = await exploring(`CREATE (hub)-[:LOOP]->(hub), (hub)<-[:RARE]-()
      FOREACH (i IN range(1, 40) | CREATE (hub)-[:COMMON]->())`);
    const first = await call('neighbours', { id: 1 });
    expect(first.degree).toMatchObject({ total: 42, capped: false });
    expect(first.relationships).toHaveLength(25);
    expect(new Set(first.relationships.map((it) => it.type)).size).toBe(3);
    expect(first.nodes).toHaveLength(25);
    const except = first.relationships.map((it) => it.id);
    const second = await call('neighbours', { id: 1, except });
    expect(second.relationships).toHaveLength(17);
    expect(new Set([...except, ...second.relationships.map((it) => it.id)]).size).toBe(42);
    const rare = await call('neighbours', { id: 1, group: { type: 'RARE', direction: 'in' } });
    expect(rare.relationships).toMatchObject([{ type: 'RARE', endId: 1 }]);
  });

  test('of a lone node are none', async () => {
    const { call } = await exploring('CREATE ()');
    const degree = { groups: [], total: 0, capped: false };
    expect(await call('neighbours', { id: 1 })).toEqual({ nodes: [], relationships: [], degree });
  });

  test('of a huge node are counted up to a cap, and sampled without reading them all', async () => {
    const { graph, call } = await withManyNodes(2);
    const table = sql.id(graph.schema, 'relationship');
    await sql`insert into ${table} (start_id, end_id, type, start_labels, end_labels)
      select 1, 2, 'HUGE', ':Many:', ':Many:' from generate_series(1, 12000) union all
      select a, 3 - a, 'T' || t, ':Many:', ':Many:'
      from generate_series(1, 60) t, generate_series(1, 2) a`.execute(graph.kysely);
    await sql`analyze ${table}`.execute(graph.kysely);
    const { degree } = await call('neighbours', { id: 1 });
    expect(degree.groups).toHaveLength(100);
    expect(degree.groups[0]).toEqual({
      type: 'HUGE',
      direction: 'out',
      count: 10_000,
      capped: true,
    });
    expect(degree.capped).toBe(true);
    for (const part of ['with recursive', 'row_number']) {
      const { sql: text, parameters } = graph.log.findLast((it) => it.sql.includes(part))!;
      expect(await rowsScanned(graph, text, parameters)).toBeLessThan(2000);
    }
  });
});

test('a path may be held to one type, and to the way that relationships point', async () => {
  const { call } = await exploring('CREATE (a), (b), (c), (a)-[:R]->(b)-[:R]->(c)-[:S]->(a)');
  const idsOf = async (body: Calls['path'][0]) =>
    (await call('path', body))?.nodes.map((it) => it.id);
  expect(await idsOf({ from: 1, to: 3 })).toEqual([1, 3]);
  expect(await idsOf({ from: 1, to: 3, directed: true })).toEqual([1, 2, 3]);
  expect(await idsOf({ from: 3, to: 1, type: 'R' })).toEqual([3, 2, 1]);
  expect(await call('path', { from: 3, to: 1, type: 'R', directed: true })).toBeNull();
});

test('properties keep what JSON would lose, and a long one is cut', async () => {
  const { graph, call } = await exploring(
    'CREATE ({f: 3.0, i: 3, big: 9007199254740993})-[:R {w: [1.0]}]->()',
  );
  await graph.nodes.update(1, { long: `x${'😀'.repeat(4000)}`, when: new Date(0) });
  const { properties } = await call('details', { of: 'node', id: 1 });
  expect(Object.fromEntries(properties.map(([key, { text }]) => [key, text]))).toEqual({
    big: '9007199254740993',
    f: '3.0',
    i: '3',
    long: `x${'😀'.repeat(2499)}…`,
    when: '1970-01-01T00:00:00.000Z',
  });
  const ofRelationship = await call('details', { of: 'relationship', id: 1 });
  expect(ofRelationship.properties).toEqual([['w', { kind: 'other', text: '[1.0]' }]]);
});

describe('a query', () => {
  const PAIR = "CREATE (:A {code: 'x', name: 'Ann'})-[:R]->({size: 1})";

  test('shows each kind of value', async () => {
    const { call } = await exploring(PAIR);
    const text = `MATCH p = (b)<-[r]-(a) RETURN p, a, r, null, 0.0 / 0.0,
      {nodes: [], relationships: [], length: 0, text: 'q"'}`;
    expect((await call('query', { text })).rows[0]!.map((it) => it.text)).toEqual([
      '(#2)<-[:R]-(Ann :A)',
      '(Ann :A)',
      '[:R]',
      'null',
      'NaN',
      '{nodes: [], relationships: [], length: 0, text: "q\\""}',
    ]);
  });

  test('draws what lies deep in its values, with the ends of a relationship', async () => {
    const { call } = await exploring(PAIR);
    const { subgraph } = await call('query', { text: 'MATCH ()-[r]->() RETURN [{it: r}]' });
    expect(subgraph.relationships).toEqual([{ id: 1, type: 'R', startId: 1, endId: 2 }]);
    expect(subgraph.nodes.map((it) => it.caption).sort()).toEqual(['#2', 'Ann']);
  });

  test('with no LIMIT stops at a full table and a full drawing', async () => {
    const { call } = await withManyNodes(2000);
    const answer = await call('query', { text: 'MATCH (a), (b) RETURN a, b' });
    expect([answer.rows.length, answer.subgraph.nodes.length]).toEqual([1000, 500]);
    expect(answer).toMatchObject({ moreRows: true, moreToDraw: true });
  });

  test('loses no row of a UNION to that stop', async () => {
    const { call } = await exploring(PAIR);
    const text = 'UNWIND range(1, 3000) AS i RETURN i / 2000 AS n UNION RETURN 0 AS n';
    expect((await call('query', { text })).rows).toHaveLength(2);
  });

  test('writes all of its rows, unless the server is read-only', async () => {
    const { graph, call } = await exploring(PAIR);
    const text = 'UNWIND range(1, 1100) AS i CREATE (n) RETURN i';
    expect((await explorerOf(graph, { readOnly: true }).post('query', { text })).status).toBe(403);
    expect((await call('query', { text })).changes).toEqual({ nodesCreated: 1100 });
    expect(await graph.nodes.count()).toBe(1102);
  });
});

test.each([
  ['search', { text: '' }, 400],
  ['search', { text: 'a\0' }, 400],
  ['search', { text: 'a', limit: 5 }, 400],
  ['details', { of: 'table', id: 1 }, 400],
  ['details', { of: 'node', id: 99 }, 404],
  ['neighbours', { id: 99 }, 404],
  ['neighbours', { id: 1, except: ['1}'] }, 400],
  ['neighbours', { id: 1, except: Array(2001).fill(1) }, 400],
  ['neighbours', { id: 1, group: { type: '', direction: 'in' } }, 400],
  ['path', { from: 1 }, 400],
  ['query', { text: 'RETURN m' }, 400],
  ['query', null, 400],
])('%s refuses bad body %# with a message', async (name, body, status) => {
  const response = await (await exploring('CREATE ()')).post(name, body);
  expect(response.status).toBe(status);
  expect(await response.json()).toMatchObject({ message: expect.stringMatching(/\w/) });
});

test('no call is answered without the token', async () => {
  const { post } = await exploring('CREATE ()', { token: 'a-token-that-is-long-enough' });
  expect((await post('overview', {})).status).toBe(401);
});
