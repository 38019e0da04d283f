import { overBudget } from '../../algorithms/budget.js';
import type { Adjacency } from '../../core/adjacency.js';
import type { Needs } from '../../core/graph-source.js';
import { GrowingLists } from '../../core/growing-lists.js';
import { readId, type Row } from '../../core/records.js';
import type { Ways } from '../../core/ways.js';
import type { Snapshot } from '../../database/snapshot.js';
import { arrayText } from '../../database/statement.js';
import type { Store } from '../store.js';
import { frontierQuery, MOST_AHEAD_PER_NODE, type FrontierShape } from './frontier-query.js';
import type { MetNodes } from './met-nodes.js';
import { PackedNumbers } from './packed-numbers.js';

/** What the adjacencies of one search share. */
export interface Search {
  readonly store: Store;
  readonly snapshot: Snapshot;
  readonly needs: Needs;
  readonly nodes: MetNodes;
}

interface Entry {
  readonly target: number;
  readonly id: number;
  readonly cost: number;
  /** 0 if outgoing, 1 if a loop, 2 if incoming. */
  readonly side: number;
}

const MOST_NODES_PER_STATEMENT = 8192;
const MOST_AHEAD = 1024;
/** A search of a shallow graph ends within this many statements, and gains nothing by guessing. */
const LOADS_BEFORE_GOING_ONWARD = 8;
/** A statement's own cost is about that of reading this many nodes. */
const WORTH_A_STATEMENT = 32;

/**
 * Adjacency that is read from the database as a search goes, one frontier per statement. It reads
 * ahead by at most as many nodes as it has read, so a short search stays cheap.
 */
export class DatabaseAdjacency extends GrowingLists implements Adjacency {
  readonly #search: Search;
  readonly #ways: Ways;
  #loads = 0;
  #nodesRead = 0;
  #stepsNeeded = 0;
  #lastRead: readonly number[] = [];

  constructor(search: Search, ways: Ways) {
    super(search.needs.cost !== undefined);
    this.#search = search;
    this.#ways = ways;
  }

  has(node: number): boolean {
    return this.isFilled(node);
  }

  async load(nodes: Iterable<number>, likely: Iterable<number> = []): Promise<void> {
    const wanted = new Set<number>();
    for (const node of nodes) if (!this.has(node)) wanted.add(node);
    const needed = wanted.size;
    if (needed === 0) return;
    const ahead = Math.min(this.#nodesRead, MOST_AHEAD);
    let looked = 0;
    for (const node of likely) {
      if (wanted.size >= needed + ahead || ++looked > 4 * ahead) break;
      if (!this.has(node)) wanted.add(node);
    }
    const ids = Array.from(wanted, (node) => this.#search.nodes.idOf(node));
    const narrow = ++this.#loads > LOADS_BEFORE_GOING_ONWARD && ids.length < WORTH_A_STATEMENT;
    if (narrow) return this.#read(ids, needed, ids.length + (ahead >> 2));
    for (let at = 0; at < ids.length; at += MOST_NODES_PER_STATEMENT) {
      await this.#read(ids.slice(at, at + MOST_NODES_PER_STATEMENT), needed - at);
    }
  }

  /** @param total How many nodes to read, by going onward from those that are given. */
  async #read(ids: readonly number[], needed: number, total?: number): Promise<void> {
    const { store, snapshot, needs } = this.#search;
    const { cost, nodeProperties = [] } = needs;
    const onward = total !== undefined;
    const shape: FrontierShape = { ways: this.#ways, cost, nodeProperties, onward };
    const values = [arrayText(ids), needed, total, onward && arrayText(this.#lastRead)];
    const statement = store.plans.template(`frontier ${JSON.stringify(shape)}`, values, () =>
      frontierQuery(store, shape),
    );
    const rows = await snapshot.run(statement);
    this.#lastRead = rows.map((row, at) => this.#add(row, at < needed));
  }

  /** @returns The node's id. */
  #add(row: Row, needed: boolean): number {
    const { store, nodes } = this.#search;
    const id = readId(row[0]);
    const node = nodes.add(id);
    if (this.has(node)) return id;
    const entries: Entry[] = [];
    const most = Math.max(
      this.#unpack(row[1], node, 0, entries),
      this.#unpack(row[2], node, 2, entries),
    );
    if (!needed && most >= MOST_AHEAD_PER_NODE) return id;
    entries.sort((a, b) => a.side - b.side || a.id - b.id);
    this.start(node, entries.length);
    // A loop that is followed both ways has come twice.
    entries.forEach((entry, at) => {
      if (entry.id !== entries[at - 1]?.id) this.push(entry.target, entry.id, entry.cost);
    });
    this.finish(node);
    this.#nodesRead++;
    if (needed) this.#stepsNeeded += this.length - this.begin[node]!;
    if (this.#stepsNeeded > store.limits.searchSteps) throw overBudget(store.limits.searchSteps);
    return id;
  }

  /** @returns How many entries it added. */
  #unpack(text: Row[number] | undefined, node: number, side: number, entries: Entry[]): number {
    if (!text) return 0;
    const { needs, nodes } = this.#search;
    const before = entries.length;
    for (const numbers = new PackedNumbers(text); numbers.left > 0;) {
      const target = nodes.add(numbers.integer());
      const id = numbers.integer();
      const cost = needs.cost === undefined ? NaN : numbers.float();
      nodes.readValues(target, numbers);
      entries.push({ target, id, cost, side: target === node ? 1 : side });
    }
    return entries.length - before;
  }
}
