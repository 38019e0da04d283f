import { expect, test } from 'vitest';
import { BASE, expectRefusal, sharedRest, type Shape } from '../../support/rest.js';

const open = sharedRest();
const STREAM = { headers: { 'X-Stream': 'true' } };
const NEW_NODE = { method: 'POST', to: '/node', id: 0 };

test('jobs run in order, and name the locations of earlier ones', async () => {
  const { post } = await open();
  const { status, body } = await post<Shape[]>('batch', [
    { ...NEW_NODE, body: { name: 'Ann' } },
    { method: 'POST', to: 'node', id: 1, body: { friend: 'at {0}, not {7}' } },
    { method: 'POST', to: '{0}/relationships', id: 2, body: { to: '{1}', type: 'KNOWS' } },
    { method: 'put', to: '{2}/properties/since', body: 1999 },
    { method: 'POST', to: `${BASE}/index/node/n?unique`, body: { key: 'k', value: 1, uri: '{0}' } },
    { method: 'POST', to: '/cypher', body: { query: 'MATCH ()-[r]->() RETURN r.since' } },
    { method: 'POST', to: '/db/data/node/1/traverse/node' },
  ]);
  expect(status).toBe(200);
  expect(body).toMatchObject([
    { id: 0, from: '/node', location: `${BASE}/node/1`, body: { data: { name: 'Ann' } } },
    { id: 1, from: 'node' },
    { from: `${BASE}/node/1/relationships`, body: { end: `${BASE}/node/2` } },
    {},
    { location: `${BASE}/index/node/n/k/1/1` },
    { body: { data: [[1999]] } },
    { body: [{ data: { friend: `at ${BASE}/node/1, not {7}` } }] },
  ]);
  expect(body[3]).toEqual({ from: `${BASE}/relationship/1/properties/since` });
  expect((await post('batch', [])).body).toEqual([]);
});

test.each([
  [{ method: 'GET', to: '/node/9' }, 404],
  [{ method: 'PATCH', to: '{0}' }, 405],
  [{ method: 'POST', to: '/cypher', body: { query: 'RETURN 1 / 0' } }, 400],
  [{ method: 'POST', to: '/batch', body: [] }, 400],
  [{ method: 'GET', to: '/../../health' }, 404],
])('the failure of %j undoes the batch', async (job, status) => {
  const { graph, post } = await open();
  const jobs = [NEW_NODE, job, NEW_NODE];
  expectRefusal(await post('batch', jobs), 500, `Job 1 gave ${status}: {"message"`);
  const streamed = await post('batch', jobs, STREAM);
  expect([streamed.status, streamed.body]).toMatchObject([
    200,
    [{ status: 201 }, { status, message: expect.stringContaining('Job 1') as string }],
  ]);
  expect(await graph.nodes.count()).toBe(0);
});

test('a rolled-back batch leaves the automatic index as it was', async () => {
  const { get, post } = await open();
  await post('batch', [
    { method: 'POST', to: '/index/auto/node/properties', body: 'name' },
    { method: 'PUT', to: '/index/auto/node/status', body: true },
    { method: 'GET', to: '/node/9' },
  ]);
  expect((await post('node', { name: 'Ann' })).status).toBe(201);
  expect((await get('index/auto/node/status')).body).toBe(false);
});

test('a batch that is malformed or past a limit is refused whole', async () => {
  const { graph, post } = await open({ limits: { batchJobs: 2, bodyBytes: 1000 } });
  expectRefusal(await post('batch', NEW_NODE), 400, 'must be a list');
  expectRefusal(await post('batch', [NEW_NODE, { to: '/node' }]), 400, 'jobs[1].method');
  expectRefusal(await post('batch', [{ ...NEW_NODE, id: 'a' }]), 400, 'jobs[0].id');
  expectRefusal(await post('batch', [NEW_NODE, NEW_NODE, NEW_NODE]), 413, 'batchJobs');
  const growing = { ...NEW_NODE, body: { text: '{0}'.repeat(100) } };
  expectRefusal(await post('batch', [NEW_NODE, growing]), 413, 'bodyBytes');
  expect(await graph.nodes.count()).toBe(0);
});
