import { TransactionError } from '../core/errors.js';
import type {
  ElementIds,
  Findings,
  GraphSource,
  GraphView,
  Needs,
  OpenView,
  Part,
  WholeGraph,
} from '../core/graph-source.js';
import type { Limits } from '../core/limits.js';
import { openSnapshot } from '../database/snapshot.js';
import { DatabaseSource } from '../store/searching/database-source.js';
import type { Store } from '../store/store.js';
import { contentFor, contentOf, covers, type ProjectionOptions } from './content.js';
import { Follower } from './follower.js';
import { loadTopology } from './load-topology.js';
import { MemoryView } from './memory-view.js';
import { findProjected, holdProjected, openProjected } from './projected-searches.js';
import { Projection } from './projection.js';
import type { Topology } from './topology.js';
import { wholeGraph } from './whole-graph.js';

/** Gives each search the smallest projection that covers it, or else the database. */
export class Sources implements GraphSource {
  readonly graph: Store;
  readonly limits: Limits;
  readonly #database: DatabaseSource;
  #followers: Follower[] = [];

  constructor(store: Store) {
    this.graph = store;
    this.limits = store.limits;
    this.#database = new DatabaseSource(store, async (snapshot, needs) => {
      const topology = await loadTopology(
        { store, snapshot, content: contentFor(needs) },
        needs.signal,
      );
      return new MemoryView(topology, { ...needs, nodes: [] });
    });
  }

  async project(options: ProjectionOptions | undefined): Promise<Projection> {
    const { database } = this.graph;
    const follower = new Follower(this.graph, contentOf(options));
    if (database.inTransaction) {
      const message = 'project() reads what is committed, so it cannot run inside a transaction.';
      throw new TransactionError('INVALID_TRANSACTION', message);
    }
    // In a test that is rolled back, no search would use it, and nothing may be loaded.
    if (database.level === undefined) {
      const load = (): Promise<void> => follower.load(options?.signal);
      await database.connections.keepOpenFor(() => this.#onPrimary(load));
    }
    this.#followers = [...this.#followers.filter(({ ended }) => !ended), follower];
    return new Projection(follower);
  }

  dropAll(): void {
    for (const follower of this.#followers.splice(0)) follower.end();
  }

  async find<T extends ElementIds>(
    needs: Needs,
    search: (view: GraphView) => Promise<T>,
  ): Promise<Findings<T>> {
    const follower = this.#covering(needs);
    const findings =
      follower && (await this.#onPrimary(() => findProjected(this.graph, follower, needs, search)));
    return findings ?? this.#repeatable(needs.signal, () => this.#database.find(needs, search));
  }

  async open(needs: Needs): Promise<OpenView> {
    const follower = this.#covering(needs);
    const view =
      follower && (await this.#onPrimary(() => openProjected(this.graph, follower, needs)));
    return view ?? this.#database.open(needs);
  }

  async analyse<T>(part: Part, analysis: (graph: WholeGraph) => Promise<T>): Promise<T> {
    const follower = this.#covering(part);
    const held =
      follower && (await this.#onPrimary(() => holdProjected(this.graph, follower, part.signal)));
    try {
      const topology =
        held?.topology ?? (await this.#repeatable(part.signal, () => this.#loadOnce(part)));
      return await analysis(await wholeGraph(topology, part));
    } finally {
      held?.release();
    }
  }

  /** A projection follows the primary: a standby has no log, and calls open transactions old. */
  #onPrimary<T>(work: () => Promise<T>): Promise<T> {
    return this.graph.database.routes.onPrimary(work);
  }

  /** Work that calls none of the user's code can begin again, should a standby fail it midway. */
  #repeatable<T>(signal: AbortSignal | undefined, work: () => Promise<T>): Promise<T> {
    const { level, routes } = this.graph.database;
    return level === undefined ? routes.read(signal, work) : work();
  }

  /** None inside a transaction, whose own rows only the database has. */
  #covering(needs: Omit<Needs, 'nodes'>): Follower | undefined {
    if (this.#followers.length === 0 || this.graph.database.level !== undefined) return undefined;
    const size = ({ state }: Follower): number => state?.topology.length ?? Number.MAX_VALUE;
    return this.#followers
      .filter(({ ended, content }) => !ended && covers(content, needs))
      .sort((a, b) => size(a) - size(b))[0];
  }

  async #loadOnce(part: Part): Promise<Topology> {
    const [store, content, { signal }] = [this.graph, contentFor(part), part];
    const snapshot = await openSnapshot(store.database, { signal, yielding: false });
    try {
      return await loadTopology({ store, snapshot, content }, signal);
    } finally {
      await snapshot.close();
    }
  }
}
