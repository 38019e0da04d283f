import { context, SpanKind, SpanStatusCode, trace } from '@opentelemetry/api';
import { AsyncLocalStorageContextManager } from '@opentelemetry/context-async-hooks';
import {
  BasicTracerProvider,
  InMemorySpanExporter,
  SimpleSpanProcessor,
} from '@opentelemetry/sdk-trace-base';
import { sql } from 'kysely';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { Account, namesIn, sharedBank } from '../../support/bank.js';
import { openGraph } from '../../support/graphs.js';
import { failureOf } from '../../support/interleaving.js';

const openBank = sharedBank();

describe('onQuery', () => {
  test("is told of every statement, the caller's own too, with values apart", async () => {
    const graph = await openBank();
    const chain = graph.repository(Account).where({ name: 'secret' });
    await graph.transaction(async () => {
      await chain.toArray();
      await sql`select ${7}::int`.execute(graph.kysely);
    });
    const durationMs = expect.any(Number);
    expect(graph.log).toEqual([
      { sql: 'begin', parameters: [], durationMs },
      { sql: chain.toSql().sql, parameters: ['secret'], durationMs },
      { sql: 'select $1::int', parameters: [7], durationMs },
      { sql: 'commit', parameters: [], durationMs },
    ]);
    expect(graph.log[1]?.sql).not.toContain('secret');
  });

  test('is told of a failure', async () => {
    const graph = await openBank();
    await failureOf(graph.repository(Account).createMany([{ name: 'a' }, { name: 'a' }]));
    expect(graph.log).toMatchObject([{ error: { code: '23505' } }]);
  });

  test.each([
    [
      'throws',
      (error: Error) => {
        throw error;
      },
    ],
    ['rejects', (error: Error) => Promise.reject(error)],
  ])('only warns when it %s', async (_, fail) => {
    let armed = false;
    const onQuery = () => armed && ((armed = false), fail(new Error('bad logger')));
    const graph = await openBank({ onQuery });
    const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => undefined);
    onTestFinished(() => warn.mockRestore());
    armed = true;
    await graph.repository(Account).create({ name: 'ada' });
    expect(warn.mock.calls).toEqual([['onQuery threw: bad logger', 'KithgraphWarning']]);
    expect(await namesIn(graph)).toEqual(['ada']);
  });
});

describe('a span', () => {
  function record(): InMemorySpanExporter {
    const exporter = new InMemorySpanExporter();
    const spanProcessors = [new SimpleSpanProcessor(exporter)];
    trace.setGlobalTracerProvider(new BasicTracerProvider({ spanProcessors }));
    context.setGlobalContextManager(new AsyncLocalStorageContextManager().enable());
    onTestFinished(() => (trace.disable(), context.disable()));
    return exporter;
  }

  test('is made per statement under the active span, also when tracing starts late', async () => {
    const graph = await openGraph([], { poolSize: 1 });
    const exporter = record();
    const request = (name: string) =>
      trace.getTracer('app').startActiveSpan(name, async (span) => {
        await graph.transaction(() => graph.nodes.create([]));
        return span.spanContext().spanId;
      });
    const parents = await Promise.all([request('one'), request('two')]);
    const spans = exporter.getFinishedSpans();
    expect(spans.map((span) => [span.name, span.parentSpanContext?.spanId])).toEqual(
      parents.flatMap((id) =>
        ['BEGIN', 'INSERT', 'COMMIT'].map((it) => [`${it} ${graph.schema}`, id]),
      ),
    );
    expect(spans[1]).toMatchObject({
      kind: SpanKind.CLIENT,
      attributes: { 'db.system.name': 'postgresql', 'db.query.text': graph.log[1]?.sql },
    });
  });

  test('marks a failure, and holds no values', async () => {
    const graph = await openBank();
    const exporter = record();
    await failureOf(graph.repository(Account).createMany([{ name: 'secret' }, { name: 'secret' }]));
    const spans = exporter
      .getFinishedSpans()
      .map(({ status, attributes, events }) => ({ status, attributes, events }));
    expect(spans).toMatchObject([
      { status: { code: SpanStatusCode.ERROR }, attributes: { 'error.type': '23505' } },
    ]);
    expect(JSON.stringify(spans)).not.toContain('secret');
  });
});
