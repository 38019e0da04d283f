import { Ajv2020, type ValidateFunction } from 'ajv/dist/2020.js';
import type { ConnectOptions, Graph } from 'kithgraph';
import { createHandler, type HandlerOptions } from 'kithgraph/server';
import { expect, onTestFinished } from 'vitest';
import { listen, type ListenOptions } from '../../src/server/listen.js';
import { sharedGraph } from './shared-graph.js';

/** Requests to it are handed to a handler, and never reach a socket. */
export const ROOT_URL = 'http://localhost:7474';
export const BASE = `${ROOT_URL}/db/data`;
export const TOKEN = 'a-token-only-for-tests';

/** The fields that tests read of any answer. */
export interface Shape {
  readonly self: string;
  readonly data: Record<string, unknown>;
  readonly message: string;
  readonly [field: string]: unknown;
}

export interface Answer<T = Shape> {
  readonly status: number;
  readonly headers: Headers;
  readonly text: string;
  readonly body: T;
}

export interface OpenApi {
  readonly paths: Record<string, Record<string, Described>>;
  readonly components: object;
}

interface Described {
  readonly operationId: string;
  readonly requestBody?: Content;
  readonly responses: Record<string, Content | undefined>;
}

interface Content {
  readonly content?: { readonly 'application/json': { readonly schema: object } };
}

type Send = <T = Shape>(path: string, body?: unknown, init?: RequestInit) => Promise<Answer<T>>;

/** A client of a handler. A body that is a string is sent as it is. */
export function restClient(graph: Graph, options: HandlerOptions<Graph> = {}) {
  const errors: unknown[] = [];
  const handler = createHandler(graph, { onError: (error) => errors.push(error), ...options });
  const sender =
    (method: string): Send =>
    async (path, sent, init) => {
      const url = new URL(path, `${BASE}/`);
      const body = typeof sent === 'string' ? sent : JSON.stringify(sent);
      const response = await handler(new Request(url, { method, body, ...init }));
      const { status, headers } = response;
      const text = await response.text();
      const answer = {
        status,
        headers,
        text,
        body: (text ? JSON.parse(text) : undefined) as never,
      };
      await expectDescribed(graph, method, url.pathname, answer);
      return answer;
    };
  const [get, post, put, remove] = [sender('GET'), sender('POST'), sender('PUT'), sender('DELETE')];
  const rows = async (query: string, params?: object) => {
    const { body } = await post<{ data: unknown[][] }>('cypher', { query, params });
    return body.data;
  };
  return { graph, handler, errors, sender, get, post, put, remove, rows };
}

/** Each call gives a client of a new handler, on one file's graph, emptied. */
export function sharedRest(models?: ConnectOptions['models']) {
  const emptyGraph = sharedGraph(models);
  return async (options?: HandlerOptions<Graph>) => restClient(await emptyGraph(), options);
}

/** A server on a free port of loopback, until the test ends. */
export async function listening(graph: Graph, options: Partial<ListenOptions> = {}) {
  const server = await listen(graph, { port: 0, ...options });
  onTestFinished(() => server.close());
  return server;
}

export function expectRefusal(answer: Answer<unknown>, status: number, text: string): void {
  expect([answer.status, answer.body]).toMatchObject([
    status,
    { message: expect.stringContaining(text) as string },
  ]);
}

export const namesOf = ({ body }: Answer<unknown>) => (body as Shape[]).map((it) => it.data.name);
export const idOf = (url: unknown) => Number(String(url).split('/').at(-1));

let document: OpenApi | undefined;
const ajv = new Ajv2020({ strict: false, validateSchema: false, inlineRefs: false });
const compiled = new Map<string, ValidateFunction>();

export async function openApiOf(graph: Graph): Promise<OpenApi> {
  const request = new Request(`${ROOT_URL}/openapi.json`);
  return (document ??= (await (await createHandler(graph)(request)).json()) as OpenApi);
}

/** What the document says of a request. */
export function describedIn({ paths }: OpenApi, method: string, path: string) {
  const fits = (template: string) => {
    const pattern = template.replaceAll('{id}', '\\d+').replace(/\{\w+\}/g, '[^/]*');
    return new RegExp(`^${pattern.replace(/\/$/, '')}$`).test(path.replace(/\/$/, ''));
  };
  return Object.entries(paths)
    .map(([template, methods]) => fits(template) && methods[method.toLowerCase()])
    .find((it) => it);
}

/** What is wrong with a body, by the document. */
export function faultsIn({ components }: OpenApi, described: Content | undefined, body: unknown) {
  const schema = described?.content?.['application/json'].schema;
  if (schema === undefined) return body === undefined ? [] : ['It is described as having no body.'];
  const text = JSON.stringify(schema).replaceAll('"#/', '"api#/');
  if (!ajv.getSchema('api')) ajv.addSchema({ components }, 'api');
  if (!compiled.has(text)) compiled.set(text, ajv.compile(JSON.parse(text) as object));
  const validate = compiled.get(text)!;
  return validate(body) ? [] : [ajv.errorsText(validate.errors)];
}

/** Every answer in every test must have a status and a body that the document describes. */
async function expectDescribed(graph: Graph, method: string, path: string, it: Answer<unknown>) {
  const api = await openApiOf(graph);
  const operation = describedIn(api, method, path);
  if (!operation) return;
  const response = operation.responses[it.status] ?? operation.responses.default;
  const listed = it.status in operation.responses || it.status >= 499;
  expect(listed, `${operation.operationId} gave ${it.status}: ${it.text}`).toBe(true);
  expect(faultsIn(api, response, it.body), it.text).toEqual([]);
}
