import type { Adjacency } from '../../core/adjacency.js';
import type { GraphView } from '../../core/graph-source.js';
import { reverseWays, type Ways } from '../../core/ways.js';
import type { Budget } from '../budget.js';
import { StoredCosts } from './costs.js';
import type { Route, Waiting } from './route.js';
import { SearchTree } from './search-tree.js';

/** How many relationships an inner loop follows before it reports to the budget. */
export const STEPS_PER_RUN = 4096;

/** What one run of a finder is about. */
export interface Setting {
  readonly view: GraphView;
  readonly start: number;
  readonly goal: number;
  readonly ways: Ways;
  readonly budget: Budget;
  /** Whether only the number of routes is wanted. */
  readonly counting: boolean;
  readonly costs: StoredCosts | undefined;
  /** Stands for the view's own adjacency where the user's code judges what is followed. */
  readonly judged: Adjacency | undefined;
}

const NO_COSTS = new StoredCosts('', undefined);

/** One run of a finder, with the trees that it has borrowed. It must be ended. */
export class Search {
  readonly view: GraphView;
  readonly start: number;
  readonly goal: number;
  readonly ways: Ways;
  readonly budget: Budget;
  readonly counting: boolean;
  readonly costs: StoredCosts;
  readonly forward: Adjacency;
  /** The user's code is asked only about what lies on the way from the start. */
  readonly oneWay: boolean;
  readonly #weighted: boolean;
  readonly #trees: SearchTree[] = [];
  #backward: Adjacency | undefined;

  constructor({ view, start, goal, ways, budget, counting, costs, judged }: Setting) {
    this.view = view;
    this.start = start;
    this.goal = goal;
    this.ways = ways;
    this.budget = budget;
    this.counting = counting;
    this.costs = costs ?? NO_COSTS;
    this.forward = judged ?? view.adjacency(ways);
    this.oneWay = judged !== undefined;
    this.#weighted = costs !== undefined;
  }

  get backward(): Adjacency {
    return (this.#backward ??= this.view.adjacency(reverseWays(this.ways)));
  }

  /** An empty tree, which always has room for every node of the view. */
  tree(): SearchTree {
    const tree = SearchTree.borrow();
    tree.fit(this.view.size);
    this.#trees.push(tree);
    return tree;
  }

  async load(
    adjacency: Adjacency,
    nodes: Iterable<number>,
    likely?: Iterable<number>,
  ): Promise<void> {
    await adjacency.load(nodes, likely);
    for (const tree of this.#trees) tree.fit(this.view.size);
  }

  *spend(steps: number): Waiting {
    if (this.budget.spend(steps)) yield this.budget.pause();
  }

  /** The way from the root of `ahead` to a node, and on from there to the root of `behind`. */
  route(node: number, ahead: SearchTree, behind?: SearchTree): Route {
    const [nodes, relationships, costs] = [[node], [] as number[], [] as number[]];
    const climb = ({ parent, place }: SearchTree, { relationship, cost }: Adjacency): void => {
      for (let at = node; parent[at] !== -1; at = parent[at]!) {
        const id = relationship[place[at]!]!;
        nodes.push(parent[at]!);
        relationships.push(id);
        if (this.#weighted) costs.push(this.costs.of(cost[place[at]!]!, id));
      }
    };
    climb(ahead, this.forward);
    for (const list of [nodes, relationships, costs]) list.reverse();
    if (behind !== undefined && node !== this.goal) climb(behind, this.backward);
    return { nodes, relationships, costs };
  }

  end(): void {
    for (const tree of this.#trees.splice(0)) tree.giveBack();
  }
}
