import { quote } from '../../core/describe.js';
import { EXTENDED, type ExtensionMethod } from '../extension.js';
import { badRequest, missing, pastLimit } from '../http-error.js';
import { NO_CONTENT, ok, type Reply } from '../reply.js';
import { entityIn } from './entities.js';
import { parametersOf } from './extension-parameters.js';
import { DATA, titleOf, type Call, type Operation } from './operation.js';
import { ANYTHING, FLAG, LINK, listOf, mapOf, objectOf, oneOf, TEXT } from './schemas.js';

type Extended = ExtensionMethod['extends'];

const METHOD = objectOf({
  name: TEXT,
  description: TEXT,
  extends: oneOf(...EXTENDED),
  parameters: listOf(objectOf({ name: TEXT, type: TEXT, optional: FLAG, description: TEXT })),
});

export const EXTENSIONS: readonly Operation[] = [
  {
    method: 'GET',
    path: `${DATA}/ext`,
    name: 'listExtensions',
    summary: 'List the extensions',
    transaction: 'own',
    answers: { 200: ['Their URLs by name', mapOf(LINK)] },
    run({ exchange, shapes }) {
      const names = [...exchange.settings.extensions.keys()];
      const urls = names.map((name) => [name, `${shapes.base}/ext/${name}`]);
      return ok(JSON.stringify(Object.fromEntries(urls)));
    },
  },
  {
    method: 'GET',
    path: `${DATA}/ext/{extension}`,
    name: 'describeExtension',
    summary: "Describe an extension's methods",
    transaction: 'own',
    answers: { 200: ['The methods, by what they extend', mapOf(listOf(METHOD))] },
    run(call) {
      const methods = Array.from(methodsIn(call), ([name, method]) => describe(name, method));
      const groups = EXTENDED.map((it) => [it, methods.filter((each) => each.extends === it)]);
      return ok(JSON.stringify(Object.fromEntries(groups)));
    },
  },
  ...EXTENDED.flatMap(methodRoutes),
];

function methodRoutes(extended: Extended): Operation[] {
  const whole = extended === 'graphdb';
  const path = `${DATA}/ext/{extension}/${extended}${whole ? '' : '/{id}'}/{method}`;
  const [title, subject] = whole ? ['Graph', 'the graph'] : [titleOf(extended), `a ${extended}`];
  return [
    {
      method: 'GET',
      path,
      name: `describe${title}Method`,
      summary: `Describe a method on ${subject}`,
      transaction: 'own',
      answers: { 200: ['The method', METHOD] },
      run: (call) => ok(JSON.stringify(describe(call.part('method'), methodIn(call, extended)))),
    },
    {
      method: 'POST',
      path,
      name: `call${title}Method`,
      summary: `Call a method on ${subject}`,
      transaction: 'own',
      body: mapOf(ANYTHING),
      answers: { 200: ['Its result', ANYTHING], 204: 'It gave none', 500: 'It failed' },
      run(call) {
        const { exchange } = call;
        const method = methodIn(call, extended);
        // A method that ignores its signal must not keep the transaction open.
        const run = (): Promise<Reply> => exchange.unlessStopped(invoke(method, call));
        return method.writes ? exchange.writing(run) : exchange.reading(run);
      },
    },
  ];
}

async function invoke(method: ExtensionMethod, call: Call): Promise<Reply> {
  const { graph, shapes, signal } = call;
  const subject = method.extends !== 'graphdb' && {
    [method.extends]: await entityIn(call, method.extends),
  };
  const parameters = await parametersOf(method, call);
  // It is given the subject that it extends, which the compiler cannot tie to its type.
  const result = await method.run({ graph, parameters, signal, ...subject } as never);
  if (result === undefined || result === null) return NO_CONTENT;
  const shapeOf = (value: unknown): string => shapes.value(value, false);
  const text = isList(result) ? shapes.list(await gather(result, call), shapeOf) : shapeOf(result);
  return shapes.checked(ok(text));
}

function isList(value: object): value is Iterable<unknown> | AsyncIterable<unknown> {
  if (typeof value !== 'object' || value instanceof Map) return false;
  return Symbol.iterator in value || Symbol.asyncIterator in value;
}

async function gather(
  items: Iterable<unknown> | AsyncIterable<unknown>,
  { exchange }: Call,
): Promise<unknown[]> {
  const { limits } = exchange.settings;
  const all: unknown[] = [];
  for await (const item of items) {
    exchange.throwIfStopped();
    if (all.push(item) > limits.results) throw pastLimit(limits, 'results');
  }
  return all;
}

function methodsIn({ exchange, part, method }: Call): ReadonlyMap<string, ExtensionMethod> {
  const name = part('extension');
  const methods = exchange.settings.extensions.get(name);
  if (methods !== undefined) return methods;
  if (name === 'GremlinPlugin' && method === 'POST') {
    throw badRequest(`Scripts are never run. Send Cypher to ${DATA}/cypher, or add an extension.`);
  }
  throw missing(`There is no extension ${quote(name)}.`);
}

function methodIn(call: Call, extended: Extended): ExtensionMethod {
  const name = call.part('method');
  const method = methodsIn(call).get(name);
  if (method?.extends === extended) return method;
  throw missing(`The extension has no method ${quote(name)} that extends ${extended}.`);
}

function describe(name: string, method: ExtensionMethod): Record<string, unknown> {
  const parameters = Object.entries(method.parameters ?? {}).map(
    ([name, { type, optional = false, description = '' }]) => {
      return { name, type, optional, description };
    },
  );
  return { name, description: method.description ?? '', extends: method.extends, parameters };
}
