import type { Adjacency } from '../../core/adjacency.js';
import { show } from '../../core/describe.js';
import { QueryError } from '../../core/errors.js';
import { GraphNode } from '../../core/graph-node.js';
import { GraphRelationship } from '../../core/graph-relationship.js';
import type { OpenView } from '../../core/graph-source.js';
import { GrowingLists } from '../../core/growing-lists.js';
import type { NodeRecord, RelationshipRecord } from '../../core/records.js';
import type { CostFunction } from './costs.js';
import type { EstimateFunction, Guide } from './estimates.js';

/** The user's code that a weighted search calls. */
export interface Judges {
  readonly cost: CostFunction | undefined;
  readonly estimate: EstimateFunction | undefined;
}

/** The relationships whose rows are read ahead at once: at first, and at most. */
const [LEAST_AHEAD, MOST_AHEAD] = [32, 2048];

/**
 * Adjacency with the user's costs, and a guide with the user's estimates. Rows are read ahead, but
 * the user's code is asked only about a node that `has` is asked about, and once about each thing.
 */
export class JudgedAdjacency extends GrowingLists implements Adjacency, Guide {
  readonly #graph: object;
  readonly #view: OpenView;
  readonly #plain: Adjacency;
  readonly #goalId: number;
  readonly #judges: Judges;
  /** The nodes for which all rows were read. */
  readonly #ready = new Set<number>();
  /** By id: a row, until it is judged, and then the answer. */
  readonly #costs = new Map<number, RelationshipRecord | number>();
  readonly #estimates = new Map<number, NodeRecord | number>();
  #goal: GraphNode | undefined;

  constructor(graph: object, view: OpenView, plain: Adjacency, goalId: number, judges: Judges) {
    super(true);
    this.#graph = graph;
    this.#view = view;
    this.#plain = plain;
    this.#goalId = goalId;
    this.#judges = judges;
  }

  has(node: number): boolean {
    if (this.isFilled(node)) return true;
    if (!this.#ready.has(node)) return false;
    const { begin, end, target, relationship, cost } = this.#plain;
    const judge = this.#judges.cost;
    this.start(node, end[node]! - begin[node]!);
    for (let at = begin[node]!; at < end[node]!; at++) {
      const id = relationship[at]!;
      this.push(target[at]!, id, judge === undefined ? cost[at]! : this.#costOf(id, judge));
    }
    this.finish(node);
    return true;
  }

  async load(nodes: Iterable<number>, likely: Iterable<number> = []): Promise<void> {
    const room = Math.min(Math.max(this.length, LEAST_AHEAD), MOST_AHEAD);
    const chosen = new Set(nodes);
    const needed = [...chosen];
    for (const node of likely) {
      if (chosen.size * 4 > room) break;
      if (!this.#ready.has(node)) chosen.add(node);
    }
    await this.#plain.load(needed, chosen);
    const [nodeIds, relationshipIds] = this.#choose(chosen, needed.length, room);
    if (this.#judges.estimate && this.#goal === undefined) nodeIds.add(this.#goalId);
    const rows = await this.#view.read({
      nodes: [...nodeIds],
      relationships: [...relationshipIds],
    });
    for (const [id, row] of rows.relationships) this.#costs.set(id, row);
    for (const [id, row] of rows.nodes) this.#estimates.set(id, row);
    const goal = rows.nodes.get(this.#goalId);
    if (goal !== undefined) this.#goal ??= new GraphNode(this.#graph, goal);
  }

  from(node: number): number {
    const id = this.#view.idOf(node);
    const known = this.#estimates.get(id) ?? Infinity;
    if (typeof known === 'number') return known;
    if (this.#goal === undefined) return Infinity;
    const estimate = judgeEstimate(
      this.#judges.estimate!,
      new GraphNode(this.#graph, known),
      this.#goal,
    );
    this.#estimates.set(id, estimate);
    return estimate;
  }

  /** Goes onward from the chosen nodes while there is room, and gives the ids of the rows. */
  #choose(chosen: Set<number>, needed: number, room: number): [Set<number>, Set<number>] {
    const [nodeIds, relationshipIds] = [new Set<number>(), new Set<number>()];
    const { cost, estimate } = this.#judges;
    for (const node of chosen) {
      const isNeeded = needed-- > 0;
      if (!isNeeded && room <= 0) break;
      if (!this.#plain.has(node)) continue;
      const { begin, end, target, relationship } = this.#plain;
      if (!isNeeded && end[node]! - begin[node]! > room) continue;
      room -= end[node]! - begin[node]!;
      this.#ready.add(node);
      for (let at = begin[node]!; at < end[node]!; at++) {
        const id = this.#view.idOf(target[at]!);
        if (cost && !this.#costs.has(relationship[at]!)) relationshipIds.add(relationship[at]!);
        if (estimate && !this.#estimates.has(id)) nodeIds.add(id);
        if (!this.#ready.has(target[at]!)) chosen.add(target[at]!);
      }
    }
    return [nodeIds, relationshipIds];
  }

  /** A row that has gone, which it can where the state is not pinned, cannot be passed. */
  #costOf(id: number, judge: CostFunction): number {
    const known = this.#costs.get(id) ?? Infinity;
    if (typeof known === 'number') return known;
    const cost = judgeCost(judge, new GraphRelationship(this.#graph, known));
    this.#costs.set(id, cost);
    return cost;
  }
}

export function judgeCost(judge: CostFunction, relationship: GraphRelationship): number {
  const cost: unknown = judge(relationship);
  if (typeof cost === 'number' && cost >= 0) return cost;
  throw new QueryError(
    'INVALID_COST',
    `The cost function gave ${show(cost)} for relationship ${relationship.id}. ` +
      'It must return a number from 0 up.',
  );
}

export function judgeEstimate(judge: EstimateFunction, node: GraphNode, goal: GraphNode): number {
  const estimate: unknown = judge(node, goal);
  if (typeof estimate === 'number' && estimate > -Infinity) return estimate;
  throw new QueryError(
    'INVALID_COST',
    `The estimate function gave ${show(estimate)} for node ${node.id}. It must return a number.`,
  );
}
