import { Validator } from '@seriousme/openapi-schema-validator';
import type { Extensions } from 'kithgraph/server';
import { expect, test } from 'vitest';
import { describedIn, faultsIn, openApiOf, sharedRest } from '../../support/rest.js';

const open = sharedRest();
const run = () => 'done';
const extensions: Extensions = {
  E: {
    g: { extends: 'graphdb', run },
    n: { extends: 'node', run },
    r: { extends: 'relationship', run },
  },
};

type Step = readonly [request: string, body?: unknown];

const both = (steps: (kind: string) => Step[]) => ['relationship', 'node'].flatMap(steps);
const gets = (...paths: string[]) => paths.map((path): Step => [`GET ${path}`]);
const deletes = (...paths: string[]) => paths.map((path): Step => [`DELETE ${path}`]);

/** A request for each route that the server is known to have. NEXT is the last Location. */
const TOUR: Step[] = [
  ...gets('/', '/db/manage/', '/health', '/openapi.json', '/db/data/', 'ext', 'ext/E'),
  ['POST node', { a: 1 }],
  ['POST batch', [{ method: 'POST', to: '/node', body: {}, id: 1 }]],
  ['POST node/1/relationships', { to: 'node/2', type: 'T', data: { a: 1 } }],
  ...gets('node/1/relationships/all', 'node/1/relationships/out/T', 'relationship/types'),
  ['POST cypher', { query: 'RETURN $a', params: { a: 1 } }],
  ['POST node/1/path', { to: 'node/2', algorithm: 'dijkstra', cost_property: 'a' }],
  ['POST node/1/paths', { to: 'node/2', relationships: [{ type: 'T', direction: 'out' }] }],
  ['POST node/1/traverse/fullpath', { order: 'breadth_first', max_depth: 2 }],
  [
    'POST node/1/paged/traverse/node?pageSize=1',
    { uniqueness: 'none', max_depth: 1, return_filter: { language: 'builtin', name: 'all' } },
  ],
  ['GET NEXT'],
  [
    'POST node/1/paged/traverse/node?pageSize=1',
    { return_filter: { language: 'cypher', body: 'true' } },
  ],
  ['DELETE NEXT'],
  ...['graphdb/g', 'node/1/n', 'relationship/1/r'].flatMap((method): Step[] => [
    [`GET ext/E/${method}`],
    [`POST ext/E/${method}`, {}],
  ]),
  ...both((kind) => [
    [`POST index/${kind}`, { name: 'i', config: { type: 'exact' } }],
    [`POST index/${kind}/i`, { key: 'k', value: 'v', uri: `${kind}/1` }],
    ...gets(
      ...['', '/i?query=k:v', '/i/k?query=v', '/i/k/v', '/i/k/v/1'].map(
        (it) => `index/${kind}${it}`,
      ),
    ),
    ...deletes(...['/k/v/1', '/k/1', '/1', ''].map((it) => `index/${kind}/i${it}`)),
    [`PUT index/auto/${kind}/status`, true],
    [`POST index/auto/${kind}/properties`, 'a'],
    ...gets(
      ...['/status', '/properties', '?query=a:1', '/a/1'].map((it) => `index/auto/${kind}${it}`),
    ),
    [`DELETE index/auto/${kind}/properties/a`],
    [`PUT ${kind}/1/properties`, { b: [1] }],
    [`PUT ${kind}/1/properties/c`, 1],
    ...gets(`${kind}/1`, `${kind}/1/properties`, `${kind}/1/properties/c`),
    ...deletes(`${kind}/1/properties/c`, `${kind}/1/properties`, `${kind}/1`),
  ]),
];

test('the document is valid OpenAPI, and no two of its paths or operations are alike', async () => {
  const api = await openApiOf((await open()).graph);
  expect(await new Validator().validate({ ...structuredClone(api) })).toEqual({ valid: true });
  const forms = Object.keys(api.paths).map((path) => path.replace(/\{\w+\}/g, '{}'));
  expect(forms).toEqual([...new Set(forms)]);
});

test('the routes that answer are just those in the document, with its bodies', async () => {
  const { graph, sender } = await open({ extensions });
  const api = await openApiOf(graph);
  const visited = new Set<string>();
  let location = '';
  for (const [request, body] of TOUR) {
    const [method, to] = request.replace('NEXT', location).split(' ') as [string, string];
    const answer = await sender(method)(to, body);
    expect(answer.status, `${request}: ${answer.text}`).toBeLessThan(300);
    location = answer.headers.get('location') ?? location;
    const operation = describedIn(api, method, new URL(to, 'http://localhost/db/data/').pathname);
    if (!operation) expect.unreachable(`${request} is not in the document.`);
    expect(faultsIn(api, operation.requestBody, body), request).toEqual([]);
    visited.add(operation.operationId);
  }
  const described = Object.values(api.paths).flatMap((methods) => Object.values(methods));
  expect([...visited].sort()).toEqual(described.map((it) => it.operationId).sort());
});

test('a method that the document does not give a path is refused there', async () => {
  const { graph, sender } = await open();
  const api = await openApiOf(graph);
  for (const path of Object.keys(api.paths).map((it) => it.replace(/\{\w+\}/g, '1'))) {
    const { status, headers } = await sender('PATCH')(path);
    const described = ['delete', 'get', 'post', 'put'].filter((it) => describedIn(api, it, path));
    const allowed = headers.get('allow')?.toLowerCase().split(', ').sort();
    expect([path, status, allowed]).toEqual([path, 405, described]);
  }
});
