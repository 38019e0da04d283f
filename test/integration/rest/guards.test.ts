import { Hono } from 'hono';
import { createHandler, type HandlerOptions } from 'kithgraph/server';
import { sql } from 'kysely';
import { expect, onTestFinished, test } from 'vitest';
import { planListening } from '../../../src/server/listen.js';
import { connectBare } from '../../support/graphs.js';
import { refused } from '../../support/refusals.js';
import { expectRefusal, restClient, ROOT_URL, sharedRest, TOKEN } from '../../support/rest.js';

const open = sharedRest();
const sending = (headers: Record<string, string>) => ({ headers });
const BEARER = sending({ authorization: `Bearer ${TOKEN}` });

test('only the names of loopback and those that are allowed are served', async () => {
  const { graph, get } = await open({ hosts: ['Graph.Example'] });
  const status = async (host: string) => (await get(`http://${host}/db/data/`)).status;
  for (const host of ['localhost', '127.0.0.1:1', '[::1]:7474', 'graph.example:8080']) {
    expect(await status(host)).toBe(200);
  }
  for (const host of ['other.example', 'localhost.example', '127.0.0.1.example', '192.0.2.1']) {
    expect(await status(host)).toBe(403);
  }
  expectRefusal(await get('', undefined, sending({ host: 'other.example' })), 403, '--allow-host');

  const guarded = restClient(graph, { token: TOKEN });
  expect((await guarded.get('http://192.0.2.1/db/data/', undefined, BEARER)).status).toBe(200);
  expect((await guarded.get('http://other.example/db/data/', undefined, BEARER)).status).toBe(403);
});

test("another site's page can neither write nor read, but may link to the root", async () => {
  const { graph, get, post, sender } = await open();
  const foreign: Record<string, string>[] = [
    { origin: 'http://other.example' },
    { origin: 'http://localhost:3000' },
    { origin: 'null' },
    { 'sec-fetch-site': 'cross-site' },
    { 'sec-fetch-site': 'same-site', 'sec-fetch-dest': 'document' },
  ];
  for (const headers of foreign) {
    for (const send of [post, get, sender('OPTIONS')]) {
      const answer = await send('node', undefined, { headers });
      expectRefusal(answer, 403, 'another origin');
      expect(answer.headers.get('access-control-allow-origin')).toBeNull();
    }
  }
  expect(await graph.nodes.count()).toBe(0);
  const own = sending({ origin: ROOT_URL, 'sec-fetch-site': 'same-origin' });
  expect((await post('node', {}, own)).status).toBe(201);
  const from = (dest: string) =>
    sending({ 'sec-fetch-site': 'cross-site', 'sec-fetch-dest': dest });
  expect((await get('/', undefined, from('document'))).status).toBe(200);
  expect((await get('/', undefined, from('iframe'))).status).toBe(403);
});

test('a token is needed for all but the root and the health route', async () => {
  const { get } = await open({ token: TOKEN });
  const status = async (authorization: string) =>
    (await get('', undefined, sending({ authorization }))).status;
  const basic = (pair: string) => `Basic ${Buffer.from(pair).toString('base64')}`;
  for (const right of [`bearer ${TOKEN}`, basic(`any:${TOKEN}`)]) {
    expect(await status(right)).toBe(200);
  }
  for (const wrong of ['', TOKEN, `Bearer ${TOKEN}x`, `Other ${TOKEN}`, basic(`${TOKEN}:`)]) {
    expect(await status(wrong)).toBe(401);
  }
  for (const path of [
    'node/1',
    '/openapi.json',
    '/explorer/api/x',
    '/health/../db/data',
    '/none',
  ]) {
    expect((await get(path)).headers.get('www-authenticate')).toBe('Bearer');
  }
  for (const path of ['/', '/health']) expect((await get(path)).status).toBe(200);
});

test('an address beyond loopback needs a token', async () => {
  for (const host of ['0.0.0.0', '::', '', '192.0.2.1', 'graph.example', '127.0.0.1.example']) {
    await refused(() => planListening({ host, port: 0 }), 'INVALID_ARGUMENT', 'needs a token');
  }
  expect(planListening({ port: 0 }).host).toBe('127.0.0.1');
  const { settings } = planListening({ host: 'graph.example', port: 0, token: TOKEN });
  expect([...settings.hosts]).toEqual(['graph.example']);
});

test('a read-only server reads by any route, and writes by none', async () => {
  const { graph, get, post, put, remove, rows } = await open({ readOnly: true });
  await graph.nodes.create([], { name: 'Ann' });
  graph.procedures.register('test.sneak', {
    inputs: {},
    outputs: { node: 'node' },
    async *run() {
      yield { node: await graph.nodes.create([]) };
    },
  });
  const writes = [
    post('node'),
    put('node/1/properties/name', '"Bob"'),
    remove('node/1'),
    post('index/node', { name: 'i' }),
    put('index/auto/node/status', true),
    post('cypher', { query: 'CREATE ()' }),
    post('cypher', { query: 'CREATE INDEX FOR (a:A) ON (a.n)' }),
    post('cypher', { query: 'CALL test.sneak()' }),
  ];
  for (const answer of await Promise.all(writes)) expectRefusal(answer, 403, 'only read');
  expectRefusal(await post('batch', [{ method: 'POST', to: '/node' }]), 500, '403');
  expect((await post('batch', [{ method: 'GET', to: '/node/1' }])).status).toBe(200);
  expect((await post('node/1/traverse/node')).status).toBe(200);
  expect((await get('node/1')).status).toBe(200);
  expect(await rows('MATCH (n) RETURN n.name')).toEqual([['Ann']]);
});

test('a body is refused past its limit, whether or not it states its length', async () => {
  const { post } = await open({ limits: { bodyBytes: 10 } });
  expect((await post('node', '{"a":"bc"}')).status).toBe(201);
  expectRefusal(await post('node', '{}', sending({ 'content-length': '11' })), 413, 'bodyBytes');
  const body = new ReadableStream({ pull: (it) => it.enqueue(new Uint8Array(4)) });
  expectRefusal(await post('node', undefined, { body, duplex: 'half' }), 413, 'bodyBytes');
  const latin = Buffer.from('{"a":"é"}', 'latin1');
  expectRefusal(await post('node', undefined, { body: latin }), 400, 'UTF-8');
});

test('time is limited for a body that stalls, a query and a filter', async () => {
  const { graph, post } = await open({ limits: { requestMs: 50 } });
  await graph.nodes.create([]);
  const stalled = await post('node', undefined, { body: new ReadableStream(), duplex: 'half' });
  const endless = 'all(a IN range(1, 99999) WHERE all(b IN range(1, 99999) WHERE a + b > 0))';
  const query = await post('cypher', { query: `CREATE (n) RETURN ${endless}` });
  const filter = { return_filter: { language: 'cypher', body: endless } };
  for (const answer of [stalled, query, await post('node/1/traverse/node', filter)]) {
    expectRefusal(answer, 504, 'requestMs');
  }
  expect(await graph.nodes.count()).toBe(1);
});

test("an error of the database is kept from the client, and given to the server's log", async () => {
  const { graph, post, errors } = await open();
  const table = sql.id(graph.schema, 'node');
  const alter = (change: string) =>
    sql`alter table ${table} ${sql.raw(change)}`.execute(graph.kysely);
  await alter('add constraint hidden_rule check (id < 0)');
  onTestFinished(async () => void (await alter('drop constraint hidden_rule')));
  for (const answer of [
    await post('node'),
    await post('batch', [{ method: 'POST', to: 'node' }]),
  ]) {
    expectRefusal(answer, 500, "server's log");
    expect(answer.text).not.toMatch(/hidden_rule|insert|\.ts/i);
  }
  expect(errors.map(String).join()).toMatch(/hidden_rule.*hidden_rule/);
});

test('health fails while the graph has no tables, and once it is closed', async () => {
  const graph = await connectBare();
  const { get } = restClient(graph);
  expectRefusal(await get('/health'), 503, 'no graph yet');
  await graph.close();
  expectRefusal(await get('/health'), 503, 'cannot be reached');
});

test('mounted under a path and behind a proxy, its links are those that clients see', async () => {
  const { graph } = await open();
  const handler = createHandler(graph, { basePath: '/graph', origin: 'https://app.example' });
  const stripping = new Hono().mount('/graph', handler);
  const root = 'https://app.example/graph';
  const jobs = [
    { method: 'POST', to: '/node', id: 1 },
    { method: 'GET', to: '{1}' },
  ];
  for (const [at, send] of [handler, stripping.fetch].entries()) {
    const init = {
      method: 'POST',
      body: JSON.stringify(jobs),
      headers: { origin: root.slice(0, -6) },
    };
    const response = await send(new Request('http://app.example/graph/db/data/batch', init));
    const self = `${root}/db/data/node/${at + 1}`;
    expect(await response.json()).toMatchObject([{ location: self }, { body: { self } }]);
  }
  const bare = await handler(new Request(`${ROOT_URL}/graph`));
  expect([bare.status, bare.headers.get('location')]).toEqual([308, `${root}/`]);
});

test('faulty options are refused', async () => {
  const { graph } = await open();
  const cases: [object, string][] = [
    [{ token: '' }, '16'],
    [{ readonly: true }, 'readOnly'],
    [{ hosts: ['example.com:80'] }, 'no scheme or port'],
    [{ origin: 'https://example.com/path' }, 'no path'],
    [{ basePath: 'graph"' }, '/graph'],
    [{ limits: { depth: 0 } }, 'limits.depth'],
  ];
  for (const [options, message] of cases) {
    const make = () => createHandler(graph, options as HandlerOptions);
    await refused(make, 'INVALID_ARGUMENT', message);
  }
  await refused(() => createHandler(Promise.resolve(graph) as never), 'INVALID_ARGUMENT', 'graph');
});
