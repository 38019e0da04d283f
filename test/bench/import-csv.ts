import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { connect, type Graph } from 'kithgraph';

/** As a program, given URL SCHEMA FOLDER, it imports and prints its counts and peak memory. */
export const IMPORT_PROGRAM = fileURLToPath(import.meta.url);

export function importCsv(graph: Graph, folder: string) {
  return graph.import([
    { nodes: join(folder, 'nodes.csv') },
    { relationships: join(folder, 'links.csv') },
  ]);
}

if (process.argv[1] === IMPORT_PROGRAM) {
  const [url, schema, folder] = process.argv.slice(2);
  const graph = await connect({ url, schema });
  // A child inherits its parent's maxRSS, so the peak is sampled instead.
  let bytes = 0;
  const sampler = setInterval(() => (bytes = Math.max(bytes, process.memoryUsage.rss())), 10);
  const { nodes, relationships } = await importCsv(graph, folder!);
  clearInterval(sampler);
  await graph.close();
  console.log(JSON.stringify({ nodes, relationships, bytes }));
}
