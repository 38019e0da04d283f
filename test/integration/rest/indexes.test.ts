import { expect, test } from 'vitest';
import { BASE, expectRefusal, idOf, namesOf, sharedRest, type Shape } from '../../support/rest.js';

const emptied = sharedRest();

/** Three nodes and three relationships, named alike, and no index. */
async function open() {
  const client = await emptied();
  const { indexes, nodes, relationships } = client.graph;
  for (const kind of ['node', 'relationship'] as const) {
    for (const index of await indexes.list(kind)) if (index.writable) await index.delete();
  }
  for (const name of ['Ann', 'Bob', 'Cat']) {
    await relationships.create(await nodes.create([], { name }), 'T', 1, { name });
  }
  return client;
}

const KINDS = ['node', 'relationship'];

test.each(KINDS)('an index of %ss is created, listed and deleted', async (kind) => {
  const { get, post, remove } = await open();
  const all = `index/${kind}`;
  const template = `${BASE}/${all}/a%20b/{key}/{value}`;
  expect((await get(all)).status).toBe(204);
  const config = { type: 'fulltext', provider: 'lucene' };
  const made = await post(`${all}/`, { name: 'a b', config });
  expect([made.status, made.body]).toEqual([201, { template, ...config }]);
  expect(made.headers.get('location')).toBe(`${BASE}/${all}/a%20b/`);
  expect(await post(all, { name: 'a b' })).toMatchObject({ status: 201, body: { template } });
  expect((await get(all)).body).toEqual({ 'a b': { template, ...config, to_lower_case: 'true' } });
  expectRefusal(await post(all, { name: 'a b', config: { type: 'exact' } }), 400, 'fulltext');
  expectRefusal(await post(all, { name: '' }), 400, 'empty');
  expectRefusal(await post(all, { name: 'c', config: { analyzer: 'org.Any' } }), 400, 'analyzer');
  expect((await remove(`${all}/a%20b`)).status).toBe(204);
  expect((await remove(`${all}/a%20b`)).status).toBe(404);
});

test.each(KINDS)('%ss are indexed, found and taken out', async (kind) => {
  const { get, post, remove } = await open();
  const index = `index/${kind}/people`;
  const add = (id: number, key: string, value: unknown) =>
    post(index, { key, value, uri: `${BASE}/${kind}/${id}` });
  const added = await add(1, 'a/b', 'c d%');
  const indexed = `${BASE}/${index}/a%2Fb/c%20d%25/1`;
  expect([added.status, added.headers.get('location')]).toEqual([201, indexed]);
  expect(added.body).toMatchObject({ indexed, data: { name: 'Ann' } });
  expect((await get(indexed)).body).toEqual(added.body);
  expect((await get(`${index}/a%2Fb/c%20d%25`)).body).toEqual([added.body]);
  expect((await get(indexed.replace(/1$/, '2'))).status).toBe(404);
  expect((await get(String((await add(1, 'empty', '')).body.indexed))).status).toBe(200);

  for (const id of [1, 2, 3]) for (const value of [7, true]) await add(id, 'k', value);
  for (const entries of ['k/7/1', 'k/2', '3', 'k/absent/1']) {
    expect((await remove(`${index}/${entries}`)).status).toBe(204);
  }
  expect(namesOf(await get(`${index}/k/7`))).toEqual([]);
  expect(namesOf(await get(`${index}/k/true`))).toEqual(['Ann']);
  expect((await remove(`${index}/9`)).status).toBe(404);
  expectRefusal(await add(9, 'k', 'v'), 500, 'id 9');
  expectRefusal(await post(index, { key: 'k', uri: '1' }), 400, 'value is missing');
  expectRefusal(await post(index, { key: 'k', value: 'v' }), 400, 'uri is missing');
});

test('no read, removal or failed addition creates an index', async () => {
  const { get, post, remove } = await open();
  expect((await get('index/node/none/k/v')).status).toBe(404);
  expect((await get('index/node/none?query=k:v')).status).toBe(404);
  expect((await remove('index/node/none/1')).status).toBe(204);
  await post('index/node/none', { key: 'k', value: 'v', uri: 'node/9' });
  expect((await get('index/node')).status).toBe(204);
});

test('an index is searched, with scores if an order is asked for', async () => {
  const { get, post } = await open();
  await post('index/node', { name: 'text', config: { type: 'fulltext' } });
  for (const [at, value] of ['Red fox', 'red red hen', 'blue'].entries()) {
    await post('index/node/text', { key: 'k', value, uri: `node/${at + 1}` });
  }
  const search = (rest: string) => get<Shape[]>(`index/node/text${rest}`);
  expect((await search('')).body).toEqual([]);
  expect((await search('?query=k:bl*')).body.map((it) => it.score)).toEqual([undefined]);
  expect(namesOf(await search('/k?query=red hen&order=index'))).toEqual(['Ann', 'Bob']);
  const best = await search('/k?query=red hen&order=score');
  expect(namesOf(best)).toEqual(['Bob', 'Ann']);
  expect(best.body[0]!.score).toBeGreaterThan(Number(best.body[1]!.score));
  expectRefusal(await search('?query=k:(red'), 500, ')');
  expectRefusal(await search('?query=k:red&order=size'), 400, 'relevance');
});

test('unique creation makes a node once, and then gives or refuses it', async () => {
  const { graph, post } = await open();
  const unique = (query: string, body: object) =>
    post(`index/node/u?${query}`, { key: 'code', value: 7, ...body });
  const made = await unique('uniqueness=get_or_create', {});
  expect([made.status, made.body.data]).toEqual([201, { code: 7 }]);
  expect(made.headers.get('location')).toBe(`${BASE}/index/node/u/code/7/4`);
  const properties = { other: 1 };
  expect(await unique('unique', { properties })).toMatchObject({ status: 200, text: made.text });
  for (const body of [{ properties }, { uri: 'node/1' }]) {
    const again = await unique('uniqueness=create_or_fail', body);
    expect(again).toMatchObject({ status: 409, text: made.text });
  }
  expect((await unique('unique', { value: 8, properties })).body.data).toEqual(properties);
  expect((await unique('uniqueness=create_or_fail', { value: 9, uri: '1' })).status).toBe(201);
  expect((await unique('uniqueness=unknown', { value: 9, uri: '2' })).status).toBe(201);
  expectRefusal(await unique('unique', { uri: 'node/1', properties }), 400, 'both');
  expect(await graph.nodes.count()).toBe(5);
});

test('unique creation makes a relationship from its ends and type', async () => {
  const { post } = await open();
  const body = { key: 'k', value: 'v', start: 'node/2', end: 'node/3', type: 'NEW' };
  const unique = (more?: object) => post('index/relationship/u?unique', { ...body, ...more });
  expectRefusal(await unique({ end: 'node/9' }), 400, '9');
  const made = await unique();
  expect(made).toMatchObject({ status: 201, body: { type: 'NEW', data: { k: 'v' } } });
  expect([made.body.start, made.body.end].map(idOf)).toEqual([2, 3]);
  expect(await unique()).toMatchObject({ status: 200, text: made.text });
  expectRefusal(await unique({ uri: 'relationship/1' }), 400, 'both');
});

test.each(KINDS)('the automatic index of %ss follows its keys while it is on', async (kind) => {
  const { get, post, put, remove } = await open();
  const auto = `index/auto/${kind}`;
  expect((await get(`${auto}/status`)).body).toBe(false);
  expect((await get(`${auto}/name/Ann`)).body).toEqual([]);
  const added = await Promise.all(['name', '"age"'].map((it) => post(`${auto}/properties`, it)));
  expect(added.map(({ status }) => status)).toEqual([204, 204]);
  expect((await get<string[]>(`${auto}/properties`)).body.sort()).toEqual(['age', 'name']);
  expect((await get(`${auto}?query=name:Ann`)).body).toEqual([]);
  expect((await put(`${auto}/status`, true)).status).toBe(204);
  await put(`${kind}/2/properties/name`, '"Abe"');
  expect(namesOf(await get(`${auto}/?query=name:A*&order=index`))).toEqual(['Ann', 'Abe']);
  expect(namesOf(await get(`${auto}/name/Abe`))).toEqual(['Abe']);

  const byName = `index/${kind}/${kind}_auto_index`;
  expect((await remove(byName)).status).toBe(405);
  expect((await remove(`${byName}/1`)).status).toBe(405);
  expect((await post(byName, { key: 'k', value: 'v', uri: '1' })).status).toBe(405);
  expect((await remove(`${auto}/properties/name`)).status).toBe(204);
  expect((await get(`${auto}/name/Abe`)).body).toEqual([]);
  expectRefusal(await put(`${auto}/status`, '"maybe"'), 400, 'true or false');
});
