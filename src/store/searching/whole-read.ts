import { sql } from 'kysely';
import type { GraphView, Needs } from '../../core/graph-source.js';
import { readText } from '../../core/records.js';
import type { Snapshot } from '../../database/snapshot.js';
import type { Store } from '../store.js';
import { tableBytes } from '../table-bytes.js';
import type { MetNodes } from './met-nodes.js';

/** Reads all of the graph that a search may need into memory. */
export type ReadWhole = (snapshot: Snapshot, needs: Needs) => Promise<GraphView>;

/** What the adjacencies of one search share. */
export interface Search {
  readonly store: Store;
  readonly snapshot: Snapshot;
  readonly needs: Needs;
  readonly nodes: MetNodes;
}

/** Rough costs in microseconds. Only their ratios count. */
const COST = { statement: 150, node: 8, relationship: 1, tableByte: 0.008 };
/** Below this, a search is not worth the statement that asks for the size of the tables. */
const FEWEST_NODES = 1000;
/** Few searches that have cost this share of a scan end before they have cost all of one. */
const SHARE_OF_A_SCAN = 1 / 8;

/**
 * A scan reads a node several times faster than a frontier does. So a search that is on its way
 * through much of the graph has the rest read at once.
 */
export class WholeRead {
  /** The graph in memory, once it is read, and the search's own index for each of its nodes. */
  result: { readonly view: GraphView; readonly indexes: Int32Array } | undefined;
  readonly #search: Search;
  readonly #read: ReadWhole;
  #nodes = 0;
  #spent = 0;
  #tableBytes: number | undefined;

  constructor(search: Search, read: ReadWhole) {
    this.#search = search;
    this.#read = read;
  }

  noteFrontier(nodes: number, relationships: number): void {
    this.#nodes += nodes;
    this.#spent += COST.statement + nodes * COST.node + relationships * COST.relationship;
  }

  /** Reads the graph, if the search has come far enough for that to pay. */
  async consider(): Promise<void> {
    if (this.#nodes < FEWEST_NODES || this.result !== undefined) return;
    const { store, snapshot, needs, nodes } = this.#search;
    const bytes = (this.#tableBytes ??= await this.#measure());
    if (this.#spent < bytes * COST.tableByte * SHARE_OF_A_SCAN) return;
    // Rows take less room in memory than in their tables, but are there twice during the load.
    if (4 * bytes > store.limits.projectionBytes) return;
    const view = await this.#read(snapshot, needs);
    const ids = new Float64Array(view.size).map((_, node) => view.idOf(node));
    const values = (needs.nodeProperties ?? []).map((key) => view.nodeValues(key));
    this.result = { view, indexes: nodes.addAll(ids, values) };
  }

  async #measure(): Promise<number> {
    const { store, snapshot } = this.#search;
    const statement = store.plans.template('table bytes', [], () => {
      const sum = sql`${tableBytes(store, 'node')} + ${tableBytes(store, 'relationship')}`;
      return sql`select (${sum})::text as c0`;
    });
    return Number(readText((await snapshot.run(statement))[0]));
  }
}
