import { sqlState } from './translate-error.js';

/** Opens a span for each statement. */
export interface Tracer {
  /** Gives the function that ends the span, or `undefined` if nobody records it. */
  start(sql: string): ((error?: unknown) => void) | undefined;
}

/** Where the OpenTelemetry API keeps what an application registered. */
const REGISTRY = Symbol.for('opentelemetry.js.api.1');

/** A tracer on the OpenTelemetry API, or `undefined` where that is not installed. */
export async function loadTracer(schema: string): Promise<Tracer | undefined> {
  const api = await import('@opentelemetry/api').catch(() => undefined);
  if (api === undefined) return undefined;
  const globals = globalThis as { [REGISTRY]?: { trace?: unknown } };
  return {
    start(sql) {
      if (globals[REGISTRY]?.trace === undefined) return undefined;
      const operation = /\w+/.exec(sql)?.[0].toUpperCase() ?? '';
      // Parameters and the server's messages are left out, since they may hold users' data.
      const span = api.trace.getTracer('kithgraph').startSpan(`${operation} ${schema}`, {
        kind: api.SpanKind.CLIENT,
        attributes: {
          'db.system.name': 'postgresql',
          'db.namespace': schema,
          'db.operation.name': operation,
          'db.query.text': sql,
        },
      });
      return (error) => {
        if (error !== undefined) {
          span.setStatus({ code: api.SpanStatusCode.ERROR });
          span.setAttribute('error.type', sqlState(error) ?? '_OTHER');
        }
        span.end();
      };
    },
  };
}
