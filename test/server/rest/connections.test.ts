import { once } from 'node:events';
import { request, type IncomingMessage } from 'node:http';
import { text } from 'node:stream/consumers';
import { sql } from 'kysely';
import pg from 'pg';
import { expect, onTestFinished, test } from 'vitest';
import { keepOnCoordinator } from '../../support/citus.js';
import { openGraph, serverUrl } from '../../support/graphs.js';
import { behind, failureOf, hold, openWatched, untilBlocked } from '../../support/interleaving.js';
import { expectRefusal, listening, restClient } from '../../support/rest.js';

/** A graph whose one node can be neither read nor written until `held` ends. */
async function locked() {
  const graph = await openWatched();
  await graph.nodes.create([], { a: 1 });
  const lock = sql`lock table ${sql.id(graph.schema, 'node')}`;
  return { graph, held: await hold(graph, () => lock.execute(graph.kysely)) };
}

const REQUESTS = [
  ['GET', 'node/1', undefined],
  ['PUT', 'node/1/properties/a', '2'],
  ['POST', 'node/1/traverse/node', '{}'],
  ['POST', 'cypher', '{"query": "MATCH (n) SET n.a = 2"}'],
  ['POST', 'batch', '[{"method": "DELETE", "to": "node/1"}]'],
] as const;

test('a client that drops its connection cancels its statement', async () => {
  const { graph, held } = await locked();
  const errors: unknown[] = [];
  const { url } = await listening(graph, { onError: (error) => errors.push(error) });
  for (const [method, path, body] of REQUESTS) {
    const leave = new AbortController();
    const sent = failureOf(fetch(`${url}db/data/${path}`, { method, body, signal: leave.signal }));
    await untilBlocked(graph);
    leave.abort();
    await sent;
    await untilBlocked(graph, 0);
  }
  await held.commit();
  expect([(await graph.nodes.get(1)).properties, errors]).toEqual([{ a: 1 }, []]);
});

test("a handler's work is cancelled by the request's signal, and by the time limit", async () => {
  const { graph } = await locked();
  const leave = new AbortController();
  const answer = restClient(graph).get('node/1', undefined, { signal: leave.signal });
  await untilBlocked(graph);
  leave.abort();
  expect((await answer).status).toBe(499);
  const { sender } = restClient(graph, { limits: { requestMs: 30 } });
  for (const [method, path, body] of REQUESTS) {
    expectRefusal(await sender(method)(path, body), 504, 'requestMs');
  }
  await untilBlocked(graph, 0);
});

test('closing cancels what outlasts its grace', async () => {
  const { graph } = await locked();
  const server = await listening(graph);
  const sent = failureOf(fetch(`${server.url}db/data/node/1`));
  await untilBlocked(graph);
  await server.close(1);
  expect(await sent).toBeInstanceOf(TypeError);
  await untilBlocked(graph, 0);
});

test('closing waits for a client that is still reading its answer', async () => {
  const long = { extends: 'graphdb', run: () => 'x'.repeat(12_000_000) } as const;
  const server = await listening(await openGraph(), { extensions: { Text: { long } } });
  const sent = request(`${server.url}db/data/ext/Text/graphdb/long`, { method: 'POST' }).end();
  const [response] = (await once(sent, 'response')) as [IncomingMessage];
  const closed = server.close(60_000);
  expect((await text(response)).length).toBe(12_000_002);
  await closed;
});

test('a body past the limit gets its answer over a socket too', async () => {
  const { url } = await listening(await openGraph(), { limits: { bodyBytes: 1000 } });
  const body = new Blob(['x'.repeat(5000)]);
  for (const init of [{ body }, { body: body.stream(), duplex: 'half' as const }]) {
    expect((await fetch(`${url}db/data/node`, { method: 'POST', ...init })).status).toBe(413);
  }
});

test('a replacement and a deletion see what commits while they wait', async () => {
  const graph = await openWatched();
  const { put, remove } = restClient(graph);
  await graph.nodes.create([]);
  const adding = await hold(graph, () => graph.nodes.update(1, { late: 1 }));
  await behind(graph, adding, () => put('node/1/properties', { only: 1 }));
  expect((await graph.nodes.get(1)).properties).toEqual({ only: 1 });
  const linking = await hold(graph, () => graph.relationships.create(1, 'T', 1));
  expect((await behind(graph, linking, () => remove('node/1'))).status).toBe(409);
});

test('of clients that race to create one node, one does and all get it', async () => {
  const graph = await openGraph();
  const { post } = restClient(graph);
  const create = () => post('index/node/u?unique', { key: 'k', value: 'v' });
  const answers = await Promise.all(Array.from({ length: 8 }, create));
  expect(answers.filter(({ status }) => status !== 200)).toMatchObject([{ status: 201 }]);
  expect(new Set(answers.map(({ text }) => text)).size).toBe(1);
  expect(await graph.nodes.count()).toBe(1);
});

test('200 clients share a pool of 1, while a paged traversal is open', async () => {
  const pool = new pg.Pool({ connectionString: serverUrl, max: 1 });
  onTestFinished(() => pool.end());
  const { get, post, rows } = restClient(await openGraph([], { pool }));
  await rows('CREATE ()-[:T]->()-[:T]->()');
  const filter = { return_filter: { language: 'cypher', body: '(node)--()' } };
  const paged = await post('node/1/paged/traverse/node?pageSize=1', filter);
  const answers = await Promise.all(Array.from({ length: 200 }, () => get('node/1')));
  expect(answers.filter(({ status }) => status !== 200)).toEqual([]);
  expect((await get(paged.headers.get('location')!)).status).toBe(200);
});

test('paths and traversals use a projection', async () => {
  const graph = await openGraph();
  await keepOnCoordinator(graph);
  const { post, rows } = restClient(graph);
  await rows('CREATE (a)-[:T]->()-[:T]->()-[:T]->()-[:T]->()');
  const statements = async () => {
    graph.log.length = 0;
    const found = await post('node/1/path', { to: '5', max_depth: 9 });
    const sent = graph.log.length;
    const walked = await post('node/1/traverse/node', { max_depth: 9 });
    return { sent: [sent, graph.log.length - sent], answers: [found.text, walked.text] };
  };
  const before = await statements();
  await graph.project();
  const after = await statements();
  expect(after.answers).toEqual(before.answers);
  for (const at of [0, 1]) expect(after.sent[at]).toBeLessThan(before.sent[at]! / 2);
});
