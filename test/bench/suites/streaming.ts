import { strictEqual } from 'node:assert';
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { connect } from 'kithgraph';
import { format, target } from '../measure.js';
import { KNOWN_BY_EACH, loadSocialGraph, PEOPLE, Person } from '../social-graph.js';

const thisFile = fileURLToPath(import.meta.url);

/** Memory while streaming, in a process of its own, whose heap no other suite has grown. */
export async function streaming(url: string): Promise<void> {
  await loadSocialGraph(url);
  execFileSync(process.execPath, [...process.execArgv, thisFile, url], { stdio: 'inherit' });
}

async function streamAll(url: string): Promise<void> {
  const graph = await connect({ url, models: [Person] });
  const before = process.memoryUsage.rss();
  const began = performance.now();
  let [count, peak] = [0, before];
  for await (const person of graph.repository(Person).knows) {
    if (person.age > 0 && ++count % 1000 === 0) peak = Math.max(peak, process.memoryUsage.rss());
  }
  strictEqual(count, PEOPLE * KNOWN_BY_EACH);
  console.log(`\nStreaming ${count} entities took ${format((performance.now() - began) / 1000)} s`);
  target('the growth of resident memory in MB', (peak - before) / 1e6, 'at most', 100);
  await graph.close();
}

if (process.argv[1] === thisFile) await streamAll(process.argv[2]!);
