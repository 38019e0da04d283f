import type { GraphSource, GraphView, Needs, OpenView } from '../../core/graph-source.js';
import { joinTypes, type Ways } from '../../core/ways.js';
import { Budget } from '../budget.js';
import { searchOn } from '../traversal/search.js';
import { aStar } from './a-star.js';
import { bounded } from './bounded.js';
import type { Choosing } from './chosen/choosing.js';
import { withExpander } from './chosen/with-expander.js';
import { StoredCosts } from './costs.js';
import { dijkstra } from './dijkstra.js';
import { CoordinateGuide, StoredEstimate } from './estimates.js';
import { JudgedAdjacency, type Judges } from './judged-adjacency.js';
import { kCheapest } from './k-cheapest.js';
import { boundsOf, type Method } from './method.js';
import type { Finding } from './route.js';
import { Search } from './search.js';
import { shortest } from './shortest.js';

/** All that a finder was told. */
export interface Question {
  readonly source: GraphSource;
  readonly method: Method;
  readonly startId: number;
  readonly endId: number;
  /** What is followed, or else offered to the expander. */
  readonly ways: Ways;
  readonly expander?: Omit<Choosing, 'search'> | undefined;
  readonly maxDepth: number;
  /** The most paths that are wanted. */
  readonly limit: number;
  readonly signal: AbortSignal | undefined;
}

/** The user's costs stand where stored ones would, and are checked as they are given. */
const JUDGED = new StoredCosts('', undefined);

export function needsOf({ method, startId, endId, ways, signal }: Question): Needs {
  const cost = 'cost' in method && method.cost instanceof StoredCosts ? method.cost.key : undefined;
  const estimate = 'estimate' in method ? method.estimate : undefined;
  const nodeProperties = estimate instanceof StoredEstimate ? estimate.keys : undefined;
  const types = joinTypes(ways.out, ways.in);
  return { nodes: [startId, endId], types, cost, nodeProperties, signal };
}

export function callsUser({ method, expander }: Question): boolean {
  return expander !== undefined || judgesOf(method) !== undefined;
}

/** Runs the question's finder on a view, which must be an open one if it calls the user's code. */
export function* answer(question: Question, view: GraphView, counting: boolean): Finding {
  const { source, method, ways, expander, endId, maxDepth, signal } = question;
  if (question.limit === 0) return;
  const choosing = expander && { ...expander, search: searchOn(source, view, signal) };
  const judges = choosing ? undefined : judgesOf(method);
  const judged =
    judges &&
    new JudgedAdjacency(source.graph, view as OpenView, view.adjacency(ways), endId, judges);
  const cost = 'cost' in method ? method.cost : undefined;
  const search = new Search({
    view,
    start: view.indexOf(question.startId),
    goal: view.indexOf(endId),
    ways,
    budget: choosing?.search.budget ?? new Budget(source.limits.searchSteps, signal),
    counting,
    costs: typeof cost === 'function' ? JUDGED : cost,
    judged,
  });
  try {
    yield* choosing
      ? withExpander(search, choosing, method, maxDepth)
      : run(search, method, maxDepth, judged);
  } finally {
    search.end();
  }
}

function run(search: Search, method: Method, maxDepth: number, judged?: JudgedAdjacency): Finding {
  switch (method.kind) {
    case 'shortest':
      return shortest(search, maxDepth);
    case 'all':
    case 'simple':
    case 'withLength':
      return bounded(search, boundsOf(method, maxDepth));
    case 'dijkstra':
      return dijkstra(search);
    case 'cheapest':
      return kCheapest(search, method.k);
    case 'aStar': {
      const { estimate } = method;
      if (!(estimate instanceof StoredEstimate)) return aStar(search, judged!);
      return aStar(search, new CoordinateGuide(search.view, estimate, search.goal));
    }
  }
}

function judgesOf(method: Method): Judges | undefined {
  const cost = 'cost' in method && typeof method.cost === 'function' ? method.cost : undefined;
  const estimate =
    'estimate' in method && typeof method.estimate === 'function' ? method.estimate : undefined;
  return (cost ?? estimate) && { cost, estimate };
}
