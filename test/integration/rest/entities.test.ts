import { Node, NodeEntity, Property } from 'kithgraph';
import { expect, test } from 'vitest';
import { BASE, expectRefusal, idOf, ROOT_URL, sharedRest, type Shape } from '../../support/rest.js';

@Node()
class Member extends NodeEntity {
  @Property('string', { unique: true }) email!: string;
  @Property('date', { timestamp: 'created' }) joined!: Date;
}

const open = sharedRest([Member]);

test('the roots lead to every service', async () => {
  const { get } = await open();
  const { body: root } = await get<Record<string, string>>('/');
  expect(root).toEqual({ management: `${ROOT_URL}/db/manage/`, data: `${BASE}/` });
  expect((await get(root.data!)).body).toEqual({
    node: `${BASE}/node`,
    node_index: `${BASE}/index/node`,
    relationship_index: `${BASE}/index/relationship`,
    extensions_info: `${BASE}/ext`,
    relationship_types: `${BASE}/relationship/types`,
    batch: `${BASE}/batch`,
    cypher: `${BASE}/cypher`,
    neo4j_version: '1.9',
    extensions: {},
  });
  const { body } = await get<{ services: { health: string } }>(root.management!);
  expect((await get(body.services.health)).body).toEqual({ status: 'ok' });
});

test('a node is created, read and deleted', async () => {
  const { get, post, remove } = await open();
  const made = await post('node', { name: 'Ann' });
  const self = `${BASE}/node/1`;
  expect([made.status, made.headers.get('location')]).toEqual([201, self]);
  expect(made.body).toEqual({
    self,
    data: { name: 'Ann' },
    extensions: {},
    properties: `${self}/properties`,
    property: `${self}/properties/{key}`,
    create_relationship: `${self}/relationships`,
    all_relationships: `${self}/relationships/all`,
    incoming_relationships: `${self}/relationships/in`,
    outgoing_relationships: `${self}/relationships/out`,
    all_typed_relationships: `${self}/relationships/all/{-list|&|types}`,
    incoming_typed_relationships: `${self}/relationships/in/{-list|&|types}`,
    outgoing_typed_relationships: `${self}/relationships/out/{-list|&|types}`,
    traverse: `${self}/traverse/{returnType}`,
    paged_traverse: `${self}/paged/traverse/{returnType}{?pageSize,leaseTime}`,
  });
  expect((await get(self)).body).toEqual(made.body);
  expect((await post('node')).body.data).toEqual({});
  expect((await remove(self)).status).toBe(204);
  expect((await remove(self)).status).toBe(404);
  expect((await get(self)).body).toEqual({
    message: 'There is no node with the id 1.',
    exception: 'NotFoundError',
    fullname: 'kithgraph.NotFoundError',
    stacktrace: [],
    code: 'NOT_FOUND',
  });
});

test('a relationship is created, and keeps its nodes until it is deleted', async () => {
  const { get, post, remove } = await open();
  await post('node');
  await post('node');
  const to = 'http://elsewhere.invalid/any/2';
  const made = await post('node/1/relationships', { to, type: 'A "b"', data: { since: 1 } });
  const self = `${BASE}/relationship/1`;
  expect([made.status, made.headers.get('location')]).toEqual([201, self]);
  expect((await get(self)).body).toEqual({
    self,
    start: `${BASE}/node/1`,
    end: `${BASE}/node/2`,
    type: 'A "b"',
    data: { since: 1 },
    properties: `${self}/properties`,
    property: `${self}/properties/{key}`,
    extensions: {},
  });
  expect((await get('relationship/types')).body).toEqual(['A "b"']);
  expectRefusal(await remove('node/2'), 409, 'still has relationships');
  expect((await remove(self)).status).toBe(204);
  expect((await remove(self)).status).toBe(404);
  expect((await remove('node/2')).status).toBe(204);
});

test('a missing start is 404, and any other fault of a new relationship 400', async () => {
  const { graph, post } = await open();
  await post('node');
  const link = (from: number, body: object) => post(`node/${from}/relationships`, body);
  expectRefusal(await link(9, { to: 'node/1', type: 'T' }), 404, 'id 9');
  expectRefusal(await link(1, { to: 'node/9', type: 'T' }), 400, '9');
  expectRefusal(await link(1, { to: 'node/x', type: 'T' }), 400, 'ends in an id');
  expectRefusal(await link(1, { to: 'node/1' }), 400, 'type is missing');
  expectRefusal(await link(1, { to: 'node/1', type: '' }), 400, 'empty');
  expectRefusal(await link(1, { to: 'node/1', type: 'T', data: { a: null } }), 400, 'null');
  expectRefusal(await link(1, { to: 'node/1', type: 'T', date: {} }), 400, 'no field "date"');
  expect(await graph.relationships.count()).toBe(0);
});

test("a node's relationships are listed by direction and types, a loop once", async () => {
  const { graph, get } = await open();
  const [a, b] = [await graph.nodes.create([]), await graph.nodes.create([])];
  await graph.relationships.create(a, 'X', b);
  await graph.relationships.create(b, 'Y/é', a);
  await graph.relationships.create(a, 'Z', a);
  await graph.relationships.create(a, 'X', b);
  const ids = async (rest: string) =>
    (await get<Shape[]>(`node/1/relationships/${rest}`)).body.map(({ self }) => idOf(self));
  expect(await ids('all')).toEqual([1, 2, 3, 4]);
  expect(await ids('out')).toEqual([1, 3, 4]);
  expect(await ids('in')).toEqual([2, 3]);
  expect(await ids('all/Z&Y%2F%C3%A9')).toEqual([2, 3]);
  expect(await ids('out/X%26Z')).toEqual([1, 3, 4]);
  expect(await ids('in/NONE')).toEqual([]);
  expect((await get('node/9/relationships/all')).status).toBe(404);
  expectRefusal(await get('node/1/relationships/up'), 400, 'all, in, out');
});

test.each(['node/1', 'relationship/1'])('the properties of %s', async (entity) => {
  const { graph, get, put, remove } = await open();
  const node = await graph.nodes.create([]);
  await graph.relationships.create(node, 'T', node);
  const all = `${entity}/properties`;
  expect((await get(all)).status).toBe(204);
  expect((await put(all, { a: 1, b: 'x' })).status).toBe(204);
  expect((await put(all, { b: 'y', c: [true] })).status).toBe(204);
  expect((await put(`${all}/d%2F%20e`, '"z"')).status).toBe(204);
  expect((await get(all)).body).toEqual({ b: 'y', c: [true], 'd/ e': 'z' });
  expect((await get(`${all}/b`)).text).toBe('"y"');
  expect((await remove(`${all}/b`)).status).toBe(204);
  expectRefusal(await remove(`${all}/b`), 404, 'no property "b"');
  expectRefusal(await get(`${all}/constructor`), 404, 'no property');
  expectRefusal(await put(all), 400, 'missing');
  expectRefusal(await put(`${all}/c`), 400, 'missing');
  expect((await remove(all)).status).toBe(204);
  expect((await get(all)).status).toBe(204);
  expect((await put(all.replace('1', '9'), {})).status).toBe(404);
});

test('the rules that models declare hold, and a replacement keeps declared timestamps', async () => {
  const { graph, get, put } = await open();
  const members = graph.repository(Member);
  const { joined } = await members.create({ email: 'a' });
  await members.create({ email: 'b' });
  expectRefusal(await put('node/1/properties/email', '"b"'), 409, 'duplicate');
  await put('node/1/properties', { email: 'c' });
  expect((await get('node/1')).body.data).toEqual({
    email: 'c',
    joined: { $date: joined.toISOString() },
  });
});

test('an unknown route is 404, and a wrong method 405 with those that are right', async () => {
  const { get, put, sender } = await open();
  expectRefusal(await get('nodes'), 404, 'no route');
  expectRefusal(await get('node/one'), 404, 'no route');
  expectRefusal(await get('node/99999999999999999999'), 404, 'no node');
  expectRefusal(await get('index/node/%E9'), 400, 'percent-encoded');
  const wrong = await put('node/1');
  expect([wrong.status, wrong.headers.get('allow')]).toEqual([405, 'GET, DELETE']);
  expect(await sender('HEAD')('')).toMatchObject({ status: 200, text: '' });
});
