import { DirectedGraph } from 'graphology';
import { connectedComponents } from 'graphology-components';
import pagerank from 'graphology-metrics/centrality/pagerank.js';
import { connect } from 'kithgraph';
import { race, target, type Contender } from '../measure.js';
import { loadSocialGraph, PEOPLE, socialLinks } from '../social-graph.js';

const [OURS, THEIRS] = ['kithgraph, projection', 'graphology'];
const types = ['KNOWS'];

/** PageRank and weak components, with the graph in memory on both sides. */
export async function analytics(url: string): Promise<void> {
  await loadSocialGraph(url);
  const graph = await connect({ url });
  await graph.project({ types });
  const theirs = new DirectedGraph();
  for (let id = 1; id <= PEOPLE; id++) theirs.addNode(id);
  const { starts, ends } = socialLinks(PEOPLE);
  starts.forEach((start, at) => theirs.addEdge(start, ends[at]));

  // graphology runs until its ranks settle, so ours runs for as many rounds as that takes.
  const rank = (maxIterations: number) =>
    pagerank(theirs, { alpha: 0.85, maxIterations, tolerance: 1e-12, getEdgeWeight: null });
  let iterations = 1;
  while (!succeeds(() => rank(iterations))) iterations++;
  const digits = (value: number) => value.toPrecision(6);
  await compare(`PageRank, ${iterations} iterations`, [
    {
      name: OURS,
      run: () => graph.analytics.pageRank({ types, damping: 0.85, iterations }),
      answer: (ranks: Map<number, number>) => [...ranks.values()].map(digits),
    },
    {
      name: THEIRS,
      run: () => rank(iterations),
      answer: (ranks: Record<string, number>) => Object.values(ranks).map(digits),
    },
  ]);

  await compare('Weak components', [
    {
      name: OURS,
      run: () => graph.analytics.weakComponents({ types }),
      answer: (components: Map<number, number>) => [
        components.size,
        new Set(components.values()).size,
      ],
    },
    {
      name: THEIRS,
      run: () => connectedComponents(theirs),
      answer: (components: string[][]) => [components.flat().length, components.length],
    },
  ]);
  await graph.close();
}

async function compare(title: string, contenders: Contender<number>[]): Promise<void> {
  const timing = await race({ title, contenders, inputs: Array(13).fill(0), warmUp: 2 });
  target('graphology over ours', timing(THEIRS).median / timing(OURS).median, 'at least', 5);
}

function succeeds(work: () => unknown): boolean {
  try {
    work();
    return true;
  } catch {
    return false;
  }
}
