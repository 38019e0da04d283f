import { overBudget } from '../../algorithms/budget.js';
import type { Adjacency } from '../../core/adjacency.js';
import { GrowingLists } from '../../core/growing-lists.js';
import type { Row } from '../../core/records.js';
import type { Ways } from '../../core/ways.js';
import { arrayText } from '../../database/statement.js';
import { readIds, readNumbers } from './columns.js';
import { frontierQuery, MOST_AHEAD_PER_NODE, type FrontierShape } from './frontier-query.js';
import type { Search, WholeRead } from './whole-read.js';

const MOST_NODES_PER_STATEMENT = 8192;
const MOST_AHEAD = 1024;
/** A short search ends within this many statements, and gains little by guessing. */
const EARLY_LOADS = 8;
const MOST_AHEAD_EARLY = 3;
/** A statement's own cost is about that of reading this many nodes. */
const WORTH_A_STATEMENT = 32;

/**
 * Adjacency that is read from the database as a search goes, one frontier per statement. It reads
 * ahead by at most as many nodes as it has read, so a short search stays cheap.
 */
export class DatabaseAdjacency extends GrowingLists implements Adjacency {
  readonly #search: Search;
  readonly #whole: WholeRead;
  readonly #ways: Ways;
  #inMemory: Adjacency | undefined;
  #loads = 0;
  #nodesRead = 0;
  #stepsNeeded = 0;
  #lastRead: readonly number[] = [];

  constructor(search: Search, whole: WholeRead, ways: Ways) {
    super(search.needs.cost !== undefined);
    this.#search = search;
    this.#whole = whole;
    this.#ways = ways;
  }

  has(node: number): boolean {
    return this.isFilled(node) || this.#copy(node);
  }

  async load(nodes: Iterable<number>, likely: Iterable<number> = []): Promise<void> {
    await this.#whole.consider();
    const wanted = new Set<number>();
    for (const node of nodes) if (!this.has(node)) wanted.add(node);
    const needed = wanted.size;
    if (needed === 0) return;
    const early = ++this.#loads <= EARLY_LOADS;
    const ahead = Math.min(this.#nodesRead, early ? MOST_AHEAD_EARLY : MOST_AHEAD);
    let looked = 0;
    for (const node of likely) {
      if (wanted.size >= needed + ahead || ++looked > 4 * ahead) break;
      if (!this.has(node)) wanted.add(node);
    }
    const ids = Array.from(wanted, (node) => this.#search.nodes.idOf(node));
    const narrow = !early && ids.length < WORTH_A_STATEMENT;
    if (narrow) return this.#read(ids, needed, ids.length + (ahead >> 2));
    for (let at = 0; at < ids.length; at += MOST_NODES_PER_STATEMENT) {
      await this.#read(ids.slice(at, at + MOST_NODES_PER_STATEMENT), needed - at);
    }
  }

  /** @param total How many nodes to read, by going onward from those that are given. */
  async #read(ids: readonly number[], needed: number, total?: number): Promise<void> {
    const { store, snapshot, needs, nodes } = this.#search;
    const { cost, nodeProperties = [] } = needs;
    const onward = total !== undefined;
    const shape: FrontierShape = { ways: this.#ways, cost, nodeProperties, onward };
    const values = [arrayText(ids), needed, total, onward && arrayText(this.#lastRead)];
    const statement = store.plans.template(`frontier ${JSON.stringify(shape)}`, values, () =>
      frontierQuery(store, shape),
    );
    const [row = []] = await snapshot.run(statement);
    this.#lastRead = onward ? [...readIds(row[0])] : ids;
    this.#add(this.#lastRead, needed, row);
    if (nodeProperties.length > 0) nodes.addColumns(row.slice(5));
    if (this.#stepsNeeded > store.limits.searchSteps) throw overBudget(store.limits.searchSteps);
  }

  #add(frontier: readonly number[], needed: number, row: Row): void {
    const { nodes } = this.#search;
    const [places, fars, ids] = [readIds(row[1]), readIds(row[2]), readIds(row[3])];
    const costs = readNumbers(row[4]);
    // By node, then outgoing, loops and incoming, then id.
    const ranks = places.map((place, at) => {
      const near = Math.abs(place) - 1;
      return 3 * near + (fars[at] === frontier[near] ? 1 : place > 0 ? 0 : 2);
    });
    const order = Array.from(ids.keys()).sort((a, b) => ranks[a]! - ranks[b]! || ids[a]! - ids[b]!);
    nodes.reserve(nodes.size + order.length);
    for (let near = 0, begin = 0, end = 0; near < frontier.length; near++, begin = end) {
      while (end < order.length && ranks[order[end]!]! < 3 * (near + 1)) end++;
      const node = nodes.add(frontier[near]!);
      if (this.isFilled(node) || (near >= needed && end - begin >= MOST_AHEAD_PER_NODE)) continue;
      this.start(node, end - begin);
      for (let at = begin; at < end; at++) {
        const entry = order[at]!;
        // A loop that is followed both ways has come twice.
        if (at > begin && ids[entry] === ids[order[at - 1]!]) continue;
        this.push(nodes.add(fars[entry]!), ids[entry]!, costs.length > 0 ? costs[entry]! : NaN);
      }
      this.finish(node);
      this.#nodesRead++;
      if (near < needed) this.#stepsNeeded += this.length - this.begin[node]!;
    }
    this.#whole.noteFrontier(frontier.length, order.length);
  }

  /** Fills a node in from memory, if the whole graph has been read. */
  #copy(node: number): boolean {
    if (this.#whole.result === undefined) return false;
    const { view, indexes } = this.#whole.result;
    const lists = (this.#inMemory ??= view.adjacency(this.#ways));
    const from = view.indexOf(this.#search.nodes.idOf(node));
    const isThere = from !== -1 && lists.has(from);
    const begin = isThere ? lists.begin[from]! : 0;
    const end = isThere ? lists.end[from]! : 0;
    const { target, relationship, cost } = lists;
    this.start(node, end - begin);
    for (let at = begin; at < end; at++) {
      this.push(indexes[target[at]!]!, relationship[at]!, cost.length > 0 ? cost[at]! : NaN);
    }
    this.finish(node);
    return true;
  }
}
