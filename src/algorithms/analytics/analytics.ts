import { checkName } from '../../core/arguments.js';
import type { GraphSource, WholeGraph } from '../../core/graph-source.js';
import { idOf, type Reference } from '../../core/reference.js';
import { betweenness } from './betweenness.js';
import { choiceOf, everyNode } from './choice.js';
import { barycenter, closeness, distanceCentrality, type Measure } from './closeness.js';
import { checkMapSize } from './column-map.js';
import { degree } from './degree.js';
import { Distances } from './distances.js';
import { findCycle, type Cycle } from './find-cycle.js';
import { GraphologyExport, type GraphologyData } from './graphology.js';
import { labelPropagation } from './label-propagation.js';
import type {
  AnalyticsOptions,
  BetweennessOptions,
  ClosenessOptions,
  DirectedOptions,
  GraphologyOptions,
  LabelPropagationOptions,
  PageRankOptions,
  RandomWalkOptions,
  WeightedOptions,
} from './options.js';
import { pageRank } from './page-rank.js';
import { randomWalks } from './random-walks.js';
import { COMMON, DIRECTED, PART, Request, WEIGHTED } from './request.js';
import { Runner } from './runner.js';
import type { AnalyticsStorage, Column } from './storage.js';
import { strongComponents } from './strong-components.js';
import { topologicalOrder } from './topological-order.js';
import { clusteringCoefficient, triangles } from './triangles.js';
import { weakComponents } from './weak-components.js';

const BOTH_FIRST = ['both', 'out', 'in'] as const;

/**
 * Algorithms on the whole graph, or on some of its labels and types. They run in this process, on
 * a projection if one covers them. A `Map` goes from node id to value, in the order of ids.
 */
export class Analytics {
  readonly #runner: Runner;
  readonly #source: GraphSource;

  /** @internal */
  constructor(source: GraphSource, storage: AnalyticsStorage) {
    this.#runner = new Runner(source, storage);
    this.#source = source;
  }

  /** Each node's PageRank. The ranks add up to 1: a node that leads nowhere shares with all. */
  async pageRank(options: PageRankOptions = {}): Promise<Map<number, number>> {
    const known = [...WEIGHTED, 'damping', 'iterations', 'tolerance'];
    const request = new Request('pageRank()', options, { known });
    const { damping = 0.85, iterations = 20, tolerance = 0 } = options;
    const settings = {
      direction: request.direction,
      damping: request.fraction(damping, 'damping'),
      iterations: request.count(iterations, 'iterations'),
      tolerance: request.fraction(tolerance, 'tolerance'),
    };
    return this.#runner.everyNode(request, 'float', (graph, work) =>
      pageRank(graph, settings, work),
    );
  }

  /**
   * The number of each node's relationships, or the sum of their weights. The direction is
   * `'both'` unless given. A loop counts once.
   */
  async degree(options: WeightedOptions = {}): Promise<Map<number, number>> {
    const request = new Request('degree()', options, { known: WEIGHTED, directions: BOTH_FIRST });
    return this.#runner.everyNode(request, sumType(request), (graph, work) =>
      degree(graph, request.direction, work),
    );
  }

  /**
   * 1 over each node's mean distance to the nodes that it reaches, times the share of the others
   * that it reaches. It searches from every node, unless given `nodes` or `sample`.
   */
  async closeness(options: ClosenessOptions = {}): Promise<Map<number, number>> {
    return this.#byDistance('closeness()', options, closeness);
  }

  /**
   * 1 over the sum of each node's distances to the nodes that it reaches. It searches from every
   * node, unless given `nodes` or `sample`.
   */
  async barycenter(options: ClosenessOptions = {}): Promise<Map<number, number>> {
    return this.#byDistance('barycenter()', options, barycenter);
  }

  /**
   * For each node, the share of shortest paths that pass through it, summed over all pairs of other
   * nodes. It searches from every node, unless given `from` or `sample`. No weight may be 0.
   */
  async betweenness(options: BetweennessOptions = {}): Promise<Map<number, number>> {
    const known = [...WEIGHTED, 'from', 'sample', 'seed'];
    const request = new Request('betweenness()', options, { known, allowsZero: false });
    const choice = choiceOf(request, options, 'from', this.#source.graph);
    return this.#runner.everyNode(request, 'float', (graph, work) =>
      betweenness(graph, request.direction, choice, work),
    );
  }

  /** For each node, the lowest id of the nodes that it is connected to, in any direction. */
  async weakComponents(options: AnalyticsOptions = {}): Promise<Map<number, number>> {
    const request = new Request('weakComponents()', options, { known: COMMON });
    return this.#runner.everyNode(request, 'integer', weakComponents);
  }

  /** For each node, the lowest id of the nodes that it both reaches and is reached from. */
  async strongComponents(options: AnalyticsOptions = {}): Promise<Map<number, number>> {
    const request = new Request('strongComponents()', options, { known: COMMON });
    return this.#runner.everyNode(request, 'integer', strongComponents);
  }

  /**
   * Each node's community, named by a node's id. In each round, every node takes the one that is
   * most common among its neighbours, or the lowest of those. The direction is `'both'` unless
   * given.
   */
  async labelPropagation(options: LabelPropagationOptions = {}): Promise<Map<number, number>> {
    const rules = { known: [...WEIGHTED, 'iterations'], directions: BOTH_FIRST };
    const request = new Request('labelPropagation()', options, rules);
    const { iterations = 10 } = options;
    request.count(iterations, 'iterations');
    return this.#runner.everyNode(request, 'integer', (graph, work) =>
      labelPropagation(graph, request.direction, iterations, work),
    );
  }

  /**
   * For each node, the share of the possible links between its neighbours that exist. A pair can be
   * linked each way, so give `direction: 'both'` where one relationship stands for both.
   */
  async clusteringCoefficient(options: DirectedOptions = {}): Promise<Map<number, number>> {
    const request = new Request('clusteringCoefficient()', options, { known: DIRECTED });
    return this.#runner.everyNode(request, 'float', (graph, work) =>
      clusteringCoefficient(graph, request.direction !== 'both', work),
    );
  }

  /** How many triangles each node is a corner of, whatever the directions of their sides. */
  async triangles(options: AnalyticsOptions = {}): Promise<Map<number, number>> {
    const request = new Request('triangles()', options, { known: COMMON });
    return this.#runner.everyNode(request, 'integer', triangles);
  }

  /** The least weight of a path from `start` to each node. One that is not reached is left out. */
  async distances(start: Reference, options: WeightedOptions = {}): Promise<Map<number, number>> {
    const request = new Request('distances()', options, { known: WEIGHTED });
    const id = idOf(start, 'node', this.#source.graph, request.call);
    return this.#runner.someNodes(request, async (graph, work) => {
      const distances = new Distances(graph.size, graph[request.direction]);
      await distances.from(request.locate(graph, id), work, 1);
      return { ids: graph.ids, values: distances.values, type: sumType(request) };
    });
  }

  /**
   * The ids of all nodes, each before those that it leads to, and else the lowest first. It gives
   * `null` if there is a cycle, which `findCycle()` then shows. `write` stores each position.
   */
  async topologicalOrder(options: DirectedOptions<'out' | 'in'> = {}): Promise<number[] | null> {
    const rules = { known: DIRECTED, directions: ['out', 'in'] } as const;
    const request = new Request('topologicalOrder()', options, rules);
    return this.#runner.run(request, async (graph, work) => {
      const result = await topologicalOrder(graph, request.direction, work);
      return { result, column: result === null ? undefined : positions(graph, result) };
    });
  }

  /** One cycle, or `null` if there is none. `write` stores the position of each node on it. */
  async findCycle(options: DirectedOptions = {}): Promise<Cycle | null> {
    const request = new Request('findCycle()', options, { known: DIRECTED });
    return this.#runner.run(request, async (graph, work) => {
      const result = await findCycle(graph, request.direction, work);
      return { result, column: positions(graph, result?.nodes ?? []) };
    });
  }

  /**
   * Walks as lists of ids, each from its start. A step takes a relationship with a chance in
   * proportion to its weight, and a walk ends early where there is none. `write` stores how often
   * each node was visited.
   */
  async randomWalks(options: RandomWalkOptions = {}): Promise<number[][]> {
    const known = [...WEIGHTED, 'from', 'length', 'walksPerNode', 'seed'];
    const request = new Request('randomWalks()', options, { known });
    const { from, length = 10, walksPerNode = 1, seed } = options;
    const ids = from === undefined ? from : request.ids(from, 'from', this.#source.graph);
    const settings = {
      direction: request.direction,
      length: request.count(length, 'length'),
      walksPerNode: request.count(walksPerNode, 'walksPerNode'),
      random: request.random(seed),
      limit: this.#source.limits.searchSteps,
    };
    return this.#runner.run(request, (graph, work) => {
      const given = ids && Int32Array.from(ids, (id) => request.locate(graph, id));
      return randomWalks(graph, { ...settings, starts: given ?? everyNode(graph.size) }, work);
    });
  }

  /** A copy of the graph with all properties, for graphology's `Graph.from()`. */
  async toGraphology(options: GraphologyOptions = {}): Promise<GraphologyData> {
    const known = [...PART, 'direction', 'labelsAttribute', 'typeAttribute'];
    const { call, part, direction, progress } = new Request('toGraphology()', options, { known });
    const { labelsAttribute = '@labels', typeAttribute = '@type' } = options;
    const copy = new GraphologyExport(direction, {
      labelsAttribute: checkName(labelsAttribute, `The option labelsAttribute of ${call}`),
      typeAttribute: checkName(typeAttribute, `The option typeAttribute of ${call}`),
    });
    await this.#runner.storage.readRows(part, copy, progress);
    return copy.data;
  }

  #byDistance(
    call: string,
    options: ClosenessOptions,
    measure: Measure,
  ): Promise<Map<number, number>> {
    const request = new Request(call, options, { known: [...WEIGHTED, 'nodes', 'sample', 'seed'] });
    const choice = choiceOf(request, options, 'nodes', this.#source.graph);
    return this.#runner.someNodes(request, (graph, work) => {
      if (choice.kind !== 'given') checkMapSize(graph.size, call);
      return distanceCentrality(graph, { direction: request.direction, choice, measure }, work);
    });
  }
}

/** With no weights, a sum of them is a count. */
function sumType({ weighting }: Request): Column['type'] {
  return weighting === undefined ? 'integer' : 'float';
}

function positions(graph: WholeGraph, ids: readonly number[]): Column {
  const values = new Float64Array(graph.size).fill(NaN);
  ids.forEach((id, position) => (values[graph.indexOf(id)] = position));
  return { ids: graph.ids, values, type: 'integer' };
}
