import type { Adjacency } from '../../core/adjacency.js';
import type { ElementIds, Needs, OpenView, Records } from '../../core/graph-source.js';
import type { Ways } from '../../core/ways.js';
import type { Snapshot } from '../../database/snapshot.js';
import { arrayText } from '../../database/statement.js';
import { notFound } from '../read-records.js';
import type { Store } from '../store.js';
import { DatabaseAdjacency } from './database-adjacency.js';
import { given, nodeColumns } from './frontier-query.js';
import { MetNodes } from './met-nodes.js';
import { readElements } from './read-elements.js';
import { WholeRead, type ReadWhole, type Search } from './whole-read.js';

/** The graph as one snapshot of the database has it, read as far as the search goes. */
export class DatabaseView implements OpenView {
  readonly #search: Search;
  readonly #whole: WholeRead;
  readonly #adjacencies = new Map<string, Adjacency>();

  private constructor(search: Search, readWhole: ReadWhole) {
    this.#whole = new WholeRead(search, readWhole);
    this.#search = search;
  }

  /** Takes over the snapshot, and closes it if a node that the search needs is missing. */
  static async open(
    store: Store,
    snapshot: Snapshot,
    needs: Needs,
    readWhole: ReadWhole,
  ): Promise<DatabaseView> {
    const nodes = new MetNodes(needs.nodeProperties?.length ?? 0);
    const view = new DatabaseView({ store, snapshot, needs, nodes }, readWhole);
    try {
      await view.#locate();
      return view;
    } catch (error) {
      await snapshot.close();
      throw error;
    }
  }

  get size(): number {
    return this.#search.nodes.size;
  }

  indexOf(id: number): number {
    return this.#search.nodes.indexOf(id);
  }

  idOf(node: number): number {
    return this.#search.nodes.idOf(node);
  }

  adjacency(ways: Ways): Adjacency {
    const key = JSON.stringify([ways.out, ways.in, ways.labels]);
    let adjacency = this.#adjacencies.get(key);
    if (adjacency === undefined) {
      this.#adjacencies.set(
        key,
        (adjacency = new DatabaseAdjacency(this.#search, this.#whole, ways)),
      );
    }
    return adjacency;
  }

  nodeValues(key: string): Float64Array {
    const { needs, nodes } = this.#search;
    return nodes.values[needs.nodeProperties!.indexOf(key)]!;
  }

  read(ids: ElementIds): Promise<Records> {
    return readElements(this.#search.store, this.#search.snapshot, ids);
  }

  close(): Promise<void> {
    return this.#search.snapshot.close();
  }

  async #locate(): Promise<void> {
    const { store, snapshot, needs, nodes } = this.#search;
    const keys = needs.nodeProperties ?? [];
    const values = [arrayText(needs.nodes)];
    const statement = store.plans.template(`locate ${JSON.stringify(keys)}`, values, () =>
      nodeColumns(store, given(), keys),
    );
    const [row = []] = await snapshot.run(statement);
    nodes.addColumns(row);
    const missing = needs.nodes.find((id) => nodes.indexOf(id) === -1);
    if (missing !== undefined) throw notFound('node', missing);
  }
}
