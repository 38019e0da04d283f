import type { Graph } from 'kithgraph';
import { beginTest, testGraphs } from 'kithgraph/testing';
import { schoolModels as models, Student } from '../../../docs/examples/school.js';
import { format, summarize } from '../measure.js';

const TESTS = 200;

/** What keeping tests apart costs, around a test that writes 20 nodes and 10 relationships. */
export async function testing(serverUrl: string): Promise<void> {
  for (const [engine, url] of Object.entries({ PostgreSQL: serverUrl, PGlite: 'memory:' })) {
    const began = performance.now();
    const graphs = await testGraphs({ url, models });
    console.log(
      `\nTest graphs on ${engine}: the first took ${format(performance.now() - began)} ms`,
    );

    await measure('fresh() and close()', async () => {
      const graph = await graphs.fresh();
      return { graph, end: () => graph.close() };
    });
    const graph = await graphs.fresh();
    await measure('beginTest() and its rollback', async () => ({
      graph,
      end: await beginTest(graph),
    }));
    await graphs.close();
  }
}

async function measure(
  what: string,
  begin: () => Promise<{ graph: Graph; end: () => Promise<void> }>,
): Promise<void> {
  const samples: number[] = [];
  for (let round = 0; round < TESTS; round++) {
    const began = performance.now();
    const { graph, end } = await begin();
    const ready = performance.now();
    for (let at = 0; at < 10; at++) {
      const student = await graph.repository(Student).create({ name: `Student ${at}` });
      await student.friends.create({ name: `Friend ${at}` });
    }
    const done = performance.now();
    await end();
    samples.push(ready - began + performance.now() - done);
  }
  const { median, p99 } = summarize(samples);
  console.log(`  ${what.padEnd(34)}${format(median)} ms, p99 ${format(p99)} (${TESTS} runs)`);
}
