import { describe, expect, test } from 'vitest';
import { openGraph, serverUrl } from '../support/graphs.js';
import { failureOf, hold } from '../support/interleaving.js';
import { Proxy } from './proxy.js';
import { expectWhole } from './whole.js';

test('an exhausted pool fails each kind of call with a message, and then serves again', async () => {
  const graph = await openGraph([], { poolSize: 2, limits: { connectionWaitMs: 2000 } });
  const node = await graph.nodes.create([]);
  const held = [await hold(graph, async () => 1), await hold(graph, async () => 2)];
  const calls = [
    graph.nodes.create([]),
    graph.transaction(() => graph.nodes.create([])),
    graph.bulk((load) => load.node('Late')),
    graph.query('CREATE ()'),
    graph.stream('MATCH (n) RETURN n').next(),
    graph.paths.shortest(node, node).first(),
    graph.kysely.selectNoFrom((it) => it.val(1).as('one')).execute(),
    graph.migrate(),
  ];
  for (const error of await Promise.all(calls.map(failureOf))) {
    expect(error).toMatchObject({
      code: 'POOL_TIMEOUT',
      message: expect.stringMatching(/in 2000 ms; the pool has 2\. .* raise poolSize/),
    });
  }
  await Promise.all(held.map((it) => it.commit()));
  expect(await Promise.all([graph.nodes.count(), graph.nodes.count()])).toEqual([1, 1]);
  await expectWhole(graph);
});

describe('a connection that goes silent is given up once the signal aborts', () => {
  test.each([
    ['at the start of a transaction', 1],
    ['at a statement', 2],
  ])('%s', async (_, at) => {
    const proxy = await Proxy.to(serverUrl);
    const graph = await openGraph([], { url: proxy.url, poolSize: 1 });
    const stop = new AbortController();
    proxy.arm({ at, cut: 'silence' });
    const write = failureOf(
      graph.transaction(() => graph.nodes.create([]), { signal: stop.signal }),
    );
    await expect.poll(() => proxy.requests, { timeout: 30_000 }).toBe(at);
    stop.abort();
    expect(await write).toMatchObject({ code: 'CONNECTION_LOST' });
    expect(await graph.nodes.count()).toBe(0);
    await expectWhole(graph);
  });
});

test('a read whose answer is lost is not in doubt, whatever its labels are called', async () => {
  const proxy = await Proxy.to(serverUrl);
  const graph = await openGraph([], { url: proxy.url, poolSize: 1 });
  const reads = [
    () => graph.nodes.count("it's an update"),
    () => graph.transaction(() => graph.nodes.count(), { readOnly: true }),
  ];
  for (const read of reads) {
    proxy.arm();
    await read();
    proxy.arm({ at: proxy.requests, cut: 'after' });
    await expect(read()).rejects.toMatchObject({ code: 'CONNECTION_LOST' });
    proxy.arm();
    await expectWhole(graph);
  }
});
