import { Node, NodeEntity, Property, type Graph } from 'kithgraph';
import { createHandler, type Extensions } from 'kithgraph/server';
import { expect, test } from 'vitest';
import { refused } from '../../support/refusals.js';
import { BASE, expectRefusal, sharedRest } from '../../support/rest.js';

@Node()
class Tag extends NodeEntity {
  @Property('string') name!: string;
}

const extensions: Extensions<Graph> = {
  Tools: {
    echo: {
      extends: 'graphdb',
      parameters: {
        count: { type: 'integer' },
        at: { type: 'date', optional: true },
        map: { type: 'map', optional: true },
        links: { type: 'relationship[]', optional: true },
      },
      run: ({ parameters }) => parameters,
    },
    tag: {
      extends: 'graphdb',
      writes: true,
      parameters: { fail: { type: 'boolean' } },
      async run({ graph, parameters }) {
        const tag = await graph.repository(Tag).create({ name: 'new' });
        if (parameters.fail) throw new Error('select secret from vault');
        return tag;
      },
    },
    sneak: { extends: 'graphdb', run: ({ graph }) => graph.nodes.create([]) },
    hang: { extends: 'graphdb', run: () => new Promise(() => undefined) },
    count: {
      extends: 'graphdb',
      *run() {
        for (let count = 0; ; count++) yield count;
      },
    },
    paths: {
      extends: 'node',
      description: 'The shortest paths',
      parameters: { to: { type: 'node', description: 'The other end' } },
      run: ({ graph, node, parameters }) => graph.paths.shortest(node, parameters.to as Tag),
    },
    nothing: { extends: 'relationship', run: () => undefined },
  },
};

const emptied = sharedRest([Tag]);

async function open(limits = {}) {
  const client = await emptied({ extensions, limits });
  await client.rows('CREATE ()-[:T]->()');
  return client;
}

test('extensions describe themselves, and are listed where they apply', async () => {
  const { get } = await open();
  const tools = `${BASE}/ext/Tools`;
  const paths = {
    name: 'paths',
    description: 'The shortest paths',
    extends: 'node',
    parameters: [{ name: 'to', type: 'node', optional: false, description: 'The other end' }],
  };
  expect((await get('ext')).body).toEqual({ Tools: tools });
  expect((await get(tools)).body).toMatchObject({
    graphdb: { length: 5 },
    node: [paths],
    relationship: [{ name: 'nothing' }],
  });
  expect((await get(`${tools}/node/1/paths`)).body).toEqual(paths);
  expect((await get('')).body.extensions).toMatchObject({ Tools: { tag: `${tools}/graphdb/tag` } });
  expect((await get('node/2')).body.extensions).toEqual({
    Tools: { paths: `${tools}/node/2/paths` },
  });
  expect((await get('relationship/1')).body.extensions).toEqual({
    Tools: { nothing: `${tools}/relationship/1/nothing` },
  });
});

test('a method gets typed parameters, and may give values, entities, paths or nothing', async () => {
  const { post } = await open();
  const at = { $date: '2024-01-01T00:00:00.000Z' };
  const sent = { count: 2, at: at.$date, map: { a: [1.5], at }, links: ['relationship/1'] };
  const { body } = await post('ext/Tools/graphdb/echo', sent);
  expect(body).toMatchObject({ ...sent, at, links: [{ type: 'T' }] });
  expect((await post('ext/Tools/node/1/paths', { to: 'node/2' })).body).toMatchObject([
    { end: `${BASE}/node/2`, length: 1 },
  ]);
  expect((await post('ext/Tools/graphdb/tag', { fail: false })).body.data).toEqual({ name: 'new' });
  expect((await post('ext/Tools/relationship/1/nothing')).status).toBe(204);
});

test('bad parameters are 400, and what does not exist 404', async () => {
  const { post } = await open();
  expectRefusal(await post('ext/Tools/graphdb/echo'), 400, 'count is missing');
  expectRefusal(await post('ext/Tools/graphdb/echo', { count: 1.5 }), 400, 'whole');
  expectRefusal(await post('ext/Tools/graphdb/echo', { count: 1, other: 1 }), 400, 'other');
  expectRefusal(await post('ext/Tools/graphdb/echo', { count: 1, at: 'noon' }), 400, 'ISO');
  expectRefusal(await post('ext/Tools/node/1/paths', { to: 'node/9' }), 400, 'id 9');
  for (const path of ['None/graphdb/echo', 'Tools/graphdb/paths', 'Tools/node/9/paths']) {
    expect((await post(`ext/${path}`, { to: '1' })).status).toBe(404);
  }
});

test('a method that fails is undone, and only the server learns why', async () => {
  const { graph, post, errors } = await open({ results: 10 });
  const failed = await post('ext/Tools/graphdb/tag', { fail: true });
  expectRefusal(failed, 500, "server's log");
  expect(failed.text).not.toMatch(/secret|\.ts/);
  expect(errors).toMatchObject([{ message: 'select secret from vault' }]);
  expectRefusal(await post('ext/Tools/graphdb/sneak'), 403, 'only read');
  expectRefusal(await post('ext/Tools/graphdb/count'), 400, 'limit results');
  expect(await graph.nodes.count()).toBe(2);
});

test('a method that only reads leaves the rest of a batch free to write', async () => {
  const { graph, post } = await open();
  const jobs = ['/ext/Tools/relationship/1/nothing', '/node'].map((to) => ({ method: 'POST', to }));
  expect((await post('batch', jobs)).status).toBe(200);
  expect(await graph.nodes.count()).toBe(3);
});

test('a method that never ends loses its transaction when the time is up', async () => {
  const { graph, post } = await emptied({ extensions, limits: { requestMs: 20 } });
  expectRefusal(await post('ext/Tools/graphdb/hang'), 504, 'requestMs');
  expect(await graph.nodes.count()).toBe(0);
});

test('a faulty extension is refused when the handler is made', async () => {
  const { graph } = await emptied();
  const run = () => 1;
  const cases: [unknown, string][] = [
    [{ 'a/b': {} }, '"a/b"'],
    [{ A: { m: { extends: 'graph', run } } }, 'extensions.A.m.extends'],
    [{ A: { m: { extends: 'node' } } }, 'extensions.A.m.run'],
    [{ A: { m: { extends: 'node', run, parameters: { p: { type: 'text' } } } } }, 'p.type'],
  ];
  for (const [given, message] of cases) {
    const options = { extensions: given as Extensions };
    await refused(() => createHandler(graph, options), 'INVALID_ARGUMENT', message);
  }
});
