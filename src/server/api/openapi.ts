import { PUBLIC_PATH } from '../guards.js';
import { ok } from '../reply.js';
import { DIRECTIONS } from './entities.js';
import { DATA, type Operation } from './operation.js';
import { INTEGER, LINK, named, oneOf, SCHEMAS, TEXT, type Schema } from './schemas.js';
import { RETURN_TYPES } from './traverse.js';

/** The parts of paths that are more than text. */
const PARTS: Readonly<Record<string, Schema>> = {
  id: INTEGER,
  direction: oneOf(...DIRECTIONS),
  returnType: oneOf(...RETURN_TYPES),
  types: { ...TEXT, description: 'With & between them' },
  keyOrId: { ...TEXT, description: 'A key for GET, and an id for DELETE' },
  valueOrId: { ...TEXT, description: 'A value for GET, and an id for DELETE' },
};

/** What any route may answer. */
const COMMON: Operation['answers'] = {
  400: 'The request is at fault, or past a limit',
  401: 'The token is missing or wrong',
  403: 'The host or origin is refused, or the request may not write',
  503: 'The database is busy, or cannot be reached',
  504: 'The request took too long, and is undone',
};

/** The route of the document, which describes these operations and itself. */
export function openApi(operations: readonly Operation[]): Operation {
  const own: Operation = {
    method: 'GET',
    path: '/openapi.json',
    name: 'getOpenApi',
    summary: 'Read this document',
    transaction: 'own',
    answers: { 200: ['The document', { type: 'object' }] },
    run: ({ exchange: { root, settings } }) =>
      ok(JSON.stringify(documentOf([...operations, own], root, settings.token !== undefined))),
  };
  return own;
}

function documentOf(operations: readonly Operation[], url: string, hasToken: boolean): object {
  const paths: Record<string, Record<string, object>> = {};
  for (const operation of operations) {
    (paths[operation.path] ??= {})[operation.method.toLowerCase()] = describe(operation);
  }
  return {
    openapi: '3.1.0',
    info: { title: 'kithgraph', version: '1' },
    servers: [{ url }],
    security: hasToken ? [{ token: [] }] : [],
    paths,
    components: {
      schemas: SCHEMAS,
      securitySchemes: { token: { type: 'http', scheme: 'bearer' } },
    },
  };
}

function describe(operation: Operation): object {
  const { path, name, summary, query = {}, headers = {}, body, method } = operation;
  const parts = Array.from(path.matchAll(/\{(\w+)\}/g), ([, part = '']) => part);
  const answers = {
    ...COMMON,
    ...(parts.length > 0 && { 404: 'Something that the path names does not exist' }),
    ...(method !== 'GET' && { 409: 'The write breaks a rule, or collided with another' }),
    ...(body && { 413: 'The body is past a limit' }),
    ...operation.answers,
  };
  return {
    operationId: name,
    summary,
    tags: [(path.startsWith(DATA) && path.split('/')[3]) || 'server'],
    ...(PUBLIC_PATH.test(path) && { security: [] }),
    parameters: [
      ...parts.map((name) => ({ name, in: 'path', required: true, schema: PARTS[name] ?? TEXT })),
      ...Object.entries(query).map(([name, schema]) => ({ name, in: 'query', schema })),
      ...Object.entries(headers).map(([name, schema]) => ({ name, in: 'header', schema })),
    ],
    requestBody: body && { content: json(body) },
    responses: {
      ...Object.fromEntries(
        Object.entries(answers).map(([status, answer]) => [status, response(+status, answer)]),
      ),
      default: response(500, 'The request failed'),
    },
  };
}

function response(status: number, answer: string | readonly [string, Schema]): object {
  const [description, schema] =
    typeof answer === 'string' ? [answer, status >= 400 ? named('Error') : undefined] : answer;
  const headers = status === 201 ? { Location: { schema: LINK } } : undefined;
  return { description, headers, content: schema && json(schema) };
}

function json(schema: Schema): object {
  return { 'application/json': { schema } };
}
