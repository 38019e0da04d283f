import type { Graph } from 'kithgraph';
import type { HandlerOptions } from 'kithgraph/server';
import { expect, onTestFinished, test, vi } from 'vitest';
import { BASE, expectRefusal, idOf, namesOf, sharedRest, type Shape } from '../../support/rest.js';

const emptied = sharedRest();

/** a -X-> b -X-> d -X-> e, a -Y-> c -X-> d, and f -X-> a. The ids follow the names. */
async function open(options?: HandlerOptions<Graph>) {
  const client = await emptied(options);
  const { nodes, relationships } = client.graph;
  for (const name of 'abcdef') await nodes.create([], { name });
  for (const [from, type, to] of ['1X2', '1Y3', '2X4', '3X4', '4X5', '6X1']) {
    await relationships.create(Number(from), type!, Number(to));
  }
  const walk = (body?: object, type = 'node') =>
    client.post<Shape[]>(`node/1/traverse/${type}`, body);
  const page = (query: string, body: object = ALL, type = 'node') =>
    client.post<Shape[]>(`node/1/paged/traverse/${type}${query}`, body);
  return { ...client, walk, page };
}

const OUT = { relationships: { direction: 'out' } };
const ALL = { ...OUT, max_depth: 9, order: 'breadth_first' };
const builtin = (name: string) => ({ language: 'builtin', name });
const cypher = (body: string) => ({ language: 'cypher', body });
const nextOf = ({ headers }: { headers: Headers }) => headers.get('location')!;

test('the fields of a traversal decide its results', async () => {
  const { walk } = await open();
  const [X, Y] = [{ type: 'X', direction: 'out' }, { type: 'Y' }];
  const cases: [object | undefined, string][] = [
    [undefined, 'bcf'],
    [{ max_depth: 0, return_filter: builtin('all') }, 'a'],
    [{ ...OUT, max_depth: 9 }, 'bdec'],
    [{ ...ALL, order: 'Breadth First' }, 'bcde'],
    [{ ...ALL, order: 'breadth', uniqueness: 'node path' }, 'bcddee'],
    [{ ...ALL, uniqueness: 'node' }, 'bcde'],
    [{ ...ALL, uniqueness: 'relationship' }, 'bcdde'],
    [{ ...ALL, uniqueness: { name: 'node_recent', value: 5 } }, 'bcde'],
    [{ relationships: { type: 'X' } }, 'bf'],
    [{ relationships: [{ type: 'X', direction: 'in' }, Y] }, 'fc'],
    [{ relationships: [Y, X], expander: 'order_by_type' }, 'cb'],
    [{ expander: 'order_by_type' }, 'bfc'],
    [{ ...OUT, prune_evaluator: builtin('none') }, 'bdec'],
    [{ ...OUT, prune_evaluator: cypher("node.name = 'd'") }, 'bdc'],
    [{ ...OUT, prune_evaluator: cypher("node.name = 'b'"), max_depth: 2 }, 'bcd'],
    [{ ...ALL, return_filter: cypher('length(position) % 2 = 0') }, 'ad'],
    [{ ...ALL, return_filter: cypher("type(relationship) = 'Y' OR depth = 3") }, 'ce'],
    [{ ...ALL, return_filter: cypher('NOT (node)-->()') }, 'e'],
  ];
  for (const [body, names] of cases) {
    expect(namesOf(await walk(body)).join(''), JSON.stringify(body)).toBe(names);
  }
});

test('each return type has its shape, in one answer and in pages', async () => {
  const { get, walk, page } = await open();
  const body = { relationships: { type: 'Y' }, return_filter: builtin('all') };
  const [a, c, link] = [`${BASE}/node/1`, `${BASE}/node/3`, `${BASE}/relationship/2`];
  const [A, C, LINK] = await Promise.all([a, c, link].map(async (it) => (await get(it)).body));
  const paths = (start: unknown, end: unknown, step: unknown) => [
    { start, end: start, nodes: [start], relationships: [], length: 0 },
    { start, end, nodes: [start, end], relationships: [step], length: 1 },
  ];
  const shapes = {
    node: [A, C],
    relationship: [null, LINK],
    path: paths(a, c, link),
    fullpath: paths(A, C, LINK),
  };
  for (const [type, expected] of Object.entries(shapes)) {
    expect((await walk(body, type)).body).toEqual(expected);
    expect((await page('', body, type)).body).toEqual(expected);
  }
});

test('a script is never run, and the refusal says what to use', async () => {
  const { walk, post } = await open();
  const script = { language: 'javascript', body: 'globalThis.ranScript = true' };
  expectRefusal(await walk({ prune_evaluator: script }), 400, '"language": "cypher"');
  expectRefusal(await walk({ return_filter: { body: script.body } }), 400, 'Cypher condition');
  const gremlin = await post('ext/GremlinPlugin/graphdb/execute_script', { script: 'g.V' });
  expectRefusal(gremlin, 400, 'Cypher');
  expect(globalThis).not.toHaveProperty('ranScript');
});

test('a faulty traversal is refused', async () => {
  const { walk, post } = await open();
  const cases: [object, string][] = [
    [{ order: 'sideways' }, 'depth_first'],
    [{ uniqueness: '' }, 'node_global'],
    [{ uniqueness: { name: 'node_path', value: 2 } }, 'RECENT'],
    [{ max_depth: -1 }, 'from 0 up'],
    [{ maxDepth: 2 }, 'max_depth'],
    [{ relationships: [{ type: 'X', direction: 'up' }] }, 'relationships[0].direction'],
    [{ return_filter: builtin('some') }, 'all_but_start_node'],
    [{ return_filter: cypher('node.name') }, 'oolean'],
    [{ return_filter: cypher('other.name = 1') }, 'other'],
    [{ return_filter: cypher('true DETACH DELETE node') }, 'DETACH'],
  ];
  for (const [body, message] of cases) expectRefusal(await walk(body), 400, message);
  expectRefusal(await walk({}, 'edge'), 400, 'fullpath');
  expect((await post('node/9/traverse/node')).status).toBe(404);
});

test('depth and results are limited, and nothing is cut short silently', async () => {
  const { walk, post, get } = await open({ limits: { depth: 2, results: 2 } });
  expectRefusal(await walk({ max_depth: 3 }), 400, 'limit depth');
  expectRefusal(await post('node/1/path', { to: '5', max_depth: 3 }), 400, 'limit depth');
  const endless = { prune_evaluator: builtin('none'), return_filter: cypher('false') };
  expectRefusal(await walk({ ...endless, uniqueness: 'none' }), 400, 'limit depth');
  expect(namesOf(await walk(OUT))).toEqual(['b', 'c']);
  expectRefusal(await walk(), 400, 'limit results');
  expectRefusal(await get('node/1/relationships/all'), 400, 'limit results');
});

test('pages follow each other until there is none, and skip what was deleted', async () => {
  const { graph, get, page, remove } = await open();
  const first = await page('?pageSize=1');
  expect([first.status, namesOf(first)]).toEqual([201, ['b']]);
  expect(nextOf(first)).toMatch(/\/node\/1\/paged\/traverse\/node\/[0-9a-f]{32}$/);
  await graph.nodes.delete(3);
  await graph.nodes.update(4, { name: 'D' });
  expect(namesOf(await get(nextOf(first)))).toEqual(['D']);
  expect(namesOf(await get(nextOf(first)))).toEqual(['e']);
  expect((await get(nextOf(first))).status).toBe(404);

  const ended = nextOf(await page('?pageSize=1'));
  expect([(await remove(ended)).status, (await remove(ended)).status]).toEqual([200, 404]);
  expect((await page('', { relationships: { type: 'NONE' } })).status).toBe(404);
  expectRefusal(await page('?pageSize=0'), 400, 'pageSize');
  expectRefusal(await page('?leaseTime=0'), 400, 'leaseTime');
  expectRefusal(await page('?leaseTime=3601'), 400, 'leaseSeconds');
});

test('a lease is renewed by each page, and one that runs out frees its place', async () => {
  const { get, page } = await open({ limits: { pagedTraversals: 1 } });
  vi.useFakeTimers({ toFake: ['performance'] });
  onTestFinished(() => void vi.useRealTimers());
  const next = nextOf(await page('?pageSize=1&leaseTime=10'));
  for (const name of 'cd') {
    vi.advanceTimersByTime(9000);
    expect(namesOf(await get(next))).toEqual([name]);
  }
  expectRefusal(await page(''), 429, 'pagedTraversals');
  vi.advanceTimersByTime(10_001);
  expect((await page('')).status).toBe(201);
  expect((await get(next)).status).toBe(404);
});

test('paged traversals share one bound on what they hold, and a refused one holds nothing', async () => {
  const { page, remove } = await open({ limits: { pagedIds: 12 } });
  const first = await page('?pageSize=1');
  expectRefusal(await page('?pageSize=1'), 429, 'pagedIds');
  expect((await page('?pageSize=1', OUT)).status).toBe(201);
  await remove(nextOf(first));
  expect((await page('?pageSize=1')).status).toBe(201);
});

test('each algorithm finds its paths', async () => {
  const { graph, post } = await open();
  await graph.relationships.update(1, { cost: 5 });
  await graph.query('MATCH (n) SET n.x = 0, n.y = 0');
  const routes = async (body: object) => {
    const found = await post<{ nodes: string[] }[]>('node/1/paths', { to: 'node/4', ...body });
    return found.body.map(({ nodes }) => nodes.map(idOf).join('')).sort();
  };
  expect(await routes({})).toEqual([]);
  expect(await routes({ max_depth: 5 })).toEqual(['124', '134']);
  expect(await routes({ max_depth: 5, relationships: { type: 'X' } })).toEqual(['124']);
  const round = { to: 'node/2', max_depth: 5 };
  expect(await routes({ ...round, algorithm: 'allSimplePaths' })).toEqual(['12', '1342']);
  expect(await routes({ ...round, to: '1', algorithm: 'allPaths' })).toEqual([
    '1',
    '12431',
    '13421',
  ]);
  const costs = { cost_property: 'cost', default_cost: 1 };
  expect(await routes({ ...costs, algorithm: 'dijkstra' })).toEqual(['134']);
  for (const estimate of [
    { x: 'x', y: 'y' },
    { latitude: 'x', longitude: 'y' },
  ]) {
    const one = await post('node/1/path', { ...costs, to: '2', algorithm: 'aStar', estimate });
    expect(one.text).toContain('"length":3,"weight":3.0');
  }
});

test('what keeps a path from being found is 404 for one path, and 400 for all', async () => {
  const { post } = await open();
  const statuses = async (body: object, from = 1) => [
    (await post(`node/${from}/path`, { to: 'node/4', ...body })).status,
    (await post(`node/${from}/paths`, { to: 'node/4', ...body })).status,
  ];
  expect(await statuses({})).toEqual([404, 200]);
  expect(await statuses({}, 9)).toEqual([404, 404]);
  expect(await statuses({ to: 'node/9' })).toEqual([404, 400]);
  expect(await statuses({ algorithm: 'dijkstra', cost_property: 'none' })).toEqual([404, 400]);
  expect(await statuses({ algorithm: 'dijkstra' })).toEqual([400, 400]);
  expect(await statuses({ algorithm: 'aStar', cost_property: 'c' })).toEqual([400, 400]);
  expect(await statuses({ algorithm: 'guess' })).toEqual([400, 400]);
  expect(await statuses({ to: null })).toEqual([400, 400]);
});
