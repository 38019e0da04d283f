import { quote } from '../../core/describe.js';
import { badRequest, HttpError, missing, readOnly } from '../http-error.js';
import type { Reply } from '../reply.js';
import { RETRIES, type Call, type Dispatch, type Job, type Operation } from './operation.js';
import { Shapes } from './shapes.js';

/**
 * Finds a job's operation, the first that fits, and runs it in its transaction. A job of a batch is
 * no `Request`, and an indexed value may be empty, so Hono's router would not serve.
 */
export function dispatcher(operations: readonly Operation[]): Dispatch {
  const routes = operations.map((operation) => ({ operation, parts: split(operation.path) }));
  return async (exchange, job) => {
    const given = split(job.path);
    const route = routes.find((it) => it.operation.method === job.method && fits(it.parts, given));
    if (route === undefined) {
      const others = routes.filter(({ parts }) => fits(parts, given));
      throw noRoute(job, new Set(others.map(({ operation }) => operation.method)));
    }
    const { graph, signal } = exchange;
    const part = (name: string): string => decode(given[route.parts.indexOf(`{${name}}`)] ?? '');
    const { method, path, query, body, inBatch } = job;
    const shapes = new Shapes(exchange);
    const call = { method, path, query, body, inBatch, exchange, graph, signal, shapes, part };
    return perform(route.operation, call);
  };
}

function noRoute({ method, path }: Job, allowed: ReadonlySet<string>): HttpError {
  if (allowed.size === 0) return missing(`There is no route ${quote(path)}.`);
  const allow = [...allowed].join(', ');
  const message = `${quote(path)} takes ${allow}, not ${quote(method)}.`;
  return new HttpError(405, 'METHOD_NOT_ALLOWED', message, { allow });
}

function perform(operation: Operation, call: Call): Promise<Reply> {
  const { exchange, inBatch } = call;
  const { transaction } = operation;
  // The answer is made before the commit, so that one past a limit undoes the request.
  const run = async (): Promise<Reply> => call.shapes.checked(await operation.run(call));
  if (transaction === 'write' && exchange.settings.readOnly) throw readOnly();
  if (transaction === 'own' || inBatch) return run();
  return transaction === 'read' ? exchange.reading(run) : exchange.writing(run, RETRIES);
}

function split(path: string): string[] {
  return (path.endsWith('/') ? path.slice(0, -1) : path).split('/');
}

function fits(parts: readonly string[], given: readonly string[]): boolean {
  return (
    parts.length === given.length &&
    parts.every((part, at) => {
      if (part === '{id}') return /^\d+$/.test(given[at] ?? '');
      return part === given[at] || part.startsWith('{');
    })
  );
}

function decode(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    throw badRequest(`${quote(part)} in the path is not percent-encoded UTF-8.`);
  }
}
