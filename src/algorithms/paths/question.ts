import type { GraphSource, GraphView, Needs, OpenView } from '../../core/graph-source.js';
import { joinTypes, type Ways } from '../../core/ways.js';
import { Budget } from '../budget.js';
import { aStar } from './a-star.js';
import { bounded } from './bounded.js';
import { StoredCosts, type CostFunction } from './costs.js';
import { dijkstra } from './dijkstra.js';
import { CoordinateGuide, StoredEstimate, type Estimate } from './estimates.js';
import { JudgedAdjacency, type Judges } from './judged-adjacency.js';
import { kCheapest } from './k-cheapest.js';
import type { Finding } from './route.js';
import { Search } from './search.js';
import { shortest } from './shortest.js';

/** Which paths a finder looks for. */
export type Method =
  | { readonly kind: 'shortest' | 'all' | 'simple' }
  | { readonly kind: 'withLength'; readonly length: number }
  | { readonly kind: 'dijkstra'; readonly cost: StoredCosts | CostFunction }
  | { readonly kind: 'cheapest'; readonly cost: StoredCosts | CostFunction; readonly k: number }
  | {
      readonly kind: 'aStar';
      readonly cost: StoredCosts | CostFunction;
      readonly estimate: Estimate;
    };

/** All that a finder was told. */
export interface Question {
  readonly source: GraphSource;
  readonly method: Method;
  readonly startId: number;
  readonly endId: number;
  readonly ways: Ways;
  readonly maxDepth: number;
  /** The most paths that are wanted. */
  readonly limit: number;
  readonly signal: AbortSignal | undefined;
}

/** The user's costs stand where stored ones would, and need no mending. */
const JUDGED = new StoredCosts('', undefined);

export function needsOf({ method, startId, endId, ways, signal }: Question): Needs {
  const cost = 'cost' in method && method.cost instanceof StoredCosts ? method.cost.key : undefined;
  const estimate = 'estimate' in method ? method.estimate : undefined;
  const nodeProperties = estimate instanceof StoredEstimate ? estimate.keys : undefined;
  const types = joinTypes(ways.out, ways.in);
  return { nodes: [startId, endId], types, cost, nodeProperties, signal };
}

/** The user's code that the method calls, if any. */
export function judgesOf(method: Method): Judges | undefined {
  const cost = 'cost' in method && typeof method.cost === 'function' ? method.cost : undefined;
  const estimate =
    'estimate' in method && typeof method.estimate === 'function' ? method.estimate : undefined;
  return (cost ?? estimate) && { cost, estimate };
}

/** Runs the question's finder on a view, which must be an open one if there are judges. */
export function* answer(question: Question, view: GraphView, counting: boolean): Finding {
  const { source, method, ways, endId } = question;
  const judges = judgesOf(method);
  const judged =
    judges &&
    new JudgedAdjacency(source.graph, view as OpenView, view.adjacency(ways), endId, judges);
  const search = new Search({
    view,
    start: view.indexOf(question.startId),
    goal: view.indexOf(endId),
    ways,
    budget: new Budget(source.limits.searchSteps, question.signal),
    counting,
    costs:
      'cost' in method ? (method.cost instanceof StoredCosts ? method.cost : JUDGED) : undefined,
    judged,
  });
  try {
    if (question.limit > 0) yield* run(question, search, judged);
  } finally {
    search.end();
  }
}

function run(question: Question, search: Search, judged: JudgedAdjacency | undefined): Finding {
  const { method, maxDepth, limit } = question;
  switch (method.kind) {
    case 'shortest':
      return shortest(search, maxDepth);
    case 'all':
    case 'simple':
      return bounded(search, { least: 0, most: maxDepth, trails: method.kind === 'all' });
    case 'withLength': {
      const most = Math.min(method.length, maxDepth);
      return bounded(search, { least: method.length, most, trails: false });
    }
    case 'dijkstra':
      return dijkstra(search);
    case 'cheapest':
      return kCheapest(search, Math.min(method.k, limit));
    case 'aStar': {
      const { estimate } = method;
      if (!(estimate instanceof StoredEstimate)) return aStar(search, judged!);
      return aStar(search, new CoordinateGuide(search.view, estimate, search.goal));
    }
  }
}
