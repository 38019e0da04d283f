import { expect, test } from 'vitest';
import { column } from '../../support/cypher.js';
import { openGraph } from '../../support/graphs.js';
import { refused } from '../../support/refusals.js';

const ENDLESS = 'UNWIND range(1, 9000000000000) AS n RETURN count(*)';

test('whatever holds rows stops at queryRows, and what streams them does not', async () => {
  const graph = await openGraph([], { limits: { queryRows: 100, valueBytes: 1000 } });
  const many = 'UNWIND range(1, 101) AS n';
  for (const text of [
    `${many} RETURN n`,
    `${many} WITH n ORDER BY n RETURN count(*)`,
    `${many} WITH DISTINCT n RETURN count(*)`,
    `${many} WITH n, count(*) AS c RETURN sum(c)`,
    `${many} RETURN size(collect(n))`,
    `${many} RETURN count(DISTINCT n)`,
    `${many} CREATE ()`,
    'RETURN range(1, 9000000000000)',
    'RETURN reduce(a = [1], n IN range(1, 60) | a + a)',
    'RETURN reduce(a = [], n IN range(1, 60) | [a, a])',
  ]) {
    await refused(graph.query(text), 'LIMIT_EXCEEDED', 'limits.queryRows');
  }
  const doubling = "RETURN reduce(a = 'a', n IN range(1, 60) | a + a)";
  await refused(graph.query(doubling), 'LIMIT_EXCEEDED', 'limits.valueBytes');
  expect(await column(graph, `${many} RETURN sum(n)`)).toEqual([5151]);
  expect(await column(graph, `${many} RETURN n ORDER BY n DESC LIMIT 1`)).toEqual([101]);
  const streamed = [];
  for await (const row of graph.stream(`${many} RETURN n`)) streamed.push(row);
  expect([streamed.length, await graph.nodes.count()]).toEqual([101, 0]);
});

test('a query stops when its time is up or its signal aborts, and writes nothing', async () => {
  const graph = await openGraph();
  const soon = (text: string) => graph.query(text, {}, { timeoutMs: 30 });
  await refused(soon(`CREATE () WITH 1 AS one ${ENDLESS}`), 'LIMIT_EXCEEDED', '30 ms');
  const loops =
    'WITH range(1, 9999) AS l RETURN all(a IN l WHERE all(b IN l WHERE all(c IN l WHERE true)))';
  await refused(soon(loops), 'LIMIT_EXCEEDED', '30 ms');
  await refused(graph.query(ENDLESS, {}, { signal: AbortSignal.timeout(20) }), 'CANCELLED');
  await refused(graph.query('CREATE ()', {}, { signal: AbortSignal.abort() }), 'CANCELLED');
  expect(await graph.nodes.count()).toBe(0);
  await refused(
    graph.query('RETURN 1', {}, { timeout: 1 } as never),
    'INVALID_ARGUMENT',
    'timeout',
  );
});

test('a value that is nested without end gets a typed error', async () => {
  const graph = await openGraph();
  const text = 'RETURN reduce(a = [], n IN range(1, 50000) | [a])';
  await refused(graph.query(text), 'LIMIT_EXCEEDED', 'too deep');
});
