import { messageOf } from '../core/describe.js';
import { LimitError } from '../core/errors.js';
import type { ElementIds, Records } from '../core/graph-source.js';
import { unlessAborted } from '../database/signals.js';
import { openSnapshot, type Snapshot } from '../database/snapshot.js';
import { sqlState } from '../database/translate-error.js';
import { openLog, setLog } from '../store/schema/projection-log.js';
import type { Store } from '../store/store.js';
import type { Content } from './content.js';
import { seesAllOf, type Horizon } from './horizon.js';
import { checkSize, loadTopology } from './load-topology.js';
import { changesIn, changesStatement, type Changes } from './read-changes.js';
import { TopologyEditor } from './topology-editor.js';
import type { Topology } from './topology.js';

/** A topology, and the snapshot of the database that it equals. */
export interface State {
  readonly topology: Topology;
  readonly horizon: Horizon;
  readonly epoch: string | null;
  /** Changes whenever the topology does. */
  readonly revision: number;
}

/** What a check found. */
export interface Checked {
  readonly records: Records;
  /** The revision that equals the graph as the check saw it, if that is known. */
  readonly revision: number | undefined;
}

export const NO_ELEMENTS: ElementIds = { nodes: [], relationships: [] };
export const NOTHING_UNSEEN: Horizon = { xmax: Number.MAX_SAFE_INTEGER, running: [] };
/** A missing function, table or schema. */
export const LOG_IS_GONE = ['42883', '42P01', '3F000'];

/** Keeps one topology up with the database, by the log of changes. */
export class Follower {
  /** Absent until it is loaded, once it must be loaded anew, and after it has ended. */
  state: State | undefined;
  ended = false;
  readonly counts = { searches: 0, catchUps: 0, loads: 0 };
  readonly #store: Store;
  #revisions = 0;
  #loading: Promise<void> | undefined;

  constructor(
    store: Store,
    readonly content: Content,
  ) {
    this.#store = store;
  }

  async load(signal?: AbortSignal): Promise<void> {
    const store = this.#store;
    if (this.counts.loads === 0) await setLog(store, true, signal);
    await openLog(store, signal);
    const snapshot = await openSnapshot(store.database, { signal, yielding: false });
    try {
      const { horizon, epoch } = await this.#read(snapshot, NOTHING_UNSEEN, NO_ELEMENTS);
      const topology = await loadTopology({ store, snapshot, content: this.content }, signal);
      this.counts.loads++;
      if (!this.ended) this.state = { topology, horizon, epoch, revision: ++this.#revisions };
    } finally {
      await snapshot.close();
    }
  }

  /** Loads anew if that is due. All who come meanwhile share the load, so no signal stops it. */
  async ready(signal: AbortSignal | undefined): Promise<void> {
    if (this.state !== undefined || this.ended) return;
    this.#loading ??= this.load()
      .catch((error: unknown) => this.#endBy(error))
      .finally(() => (this.#loading = undefined));
    await (signal === undefined ? this.#loading : unlessAborted(this.#loading, signal));
  }

  /** Reads some rows and, in the same statement, takes in all that has changed since a state. */
  async check(
    reader: Pick<Snapshot, 'run'>,
    since: State,
    ids: ElementIds,
  ): Promise<Checked | undefined> {
    try {
      const changes = await this.#read(reader, since.horizon, ids);
      return { records: changes.records, revision: this.#takeIn(changes, since) };
    } catch (error) {
      this.#endBy(error);
      return undefined;
    }
  }

  end(): void {
    this.ended = true;
    this.state = undefined;
  }

  async #read(reader: Pick<Snapshot, 'run'>, since: Horizon, ids: ElementIds): Promise<Changes> {
    return changesIn(await reader.run(changesStatement(this.#store, this.content, since, ids)));
  }

  /** Checks may come back in any order. What one brings holds for any state between its two ends. */
  #takeIn(changes: Changes, since: State): number | undefined {
    const { state } = this;
    const { horizon, epoch, nodes, relationships } = changes;
    if (epoch === null) return this.#giveUp('A trigger of its log is missing or switched off.');
    // Each load makes an index of its own.
    const isSameLoad = state?.topology.index === since.topology.index;
    if (changes.reload || epoch !== since.epoch) {
      if (isSameLoad) this.state = undefined;
      return undefined;
    }
    if (!isSameLoad || !seesAllOf(horizon, state.horizon)) {
      return nodes.length + relationships.length === 0 ? since.revision : undefined;
    }
    const editor = new TopologyEditor(state.topology);
    this.state = undefined;
    for (const node of nodes) editor.setNode(node);
    for (const relationship of relationships) {
      if (editor.exhausted) return undefined;
      editor.setRelationship(relationship);
    }
    const { topology, changed } = editor;
    if (changed) {
      // The indexes of deleted nodes come free only in a new load.
      if (topology.size > 1024 + 2 * topology.nodeCount) return undefined;
      checkSize(this.#store, topology.bytes, topology.nodeCount, topology.relationshipCount);
      this.counts.catchUps++;
    }
    this.state = {
      topology,
      horizon,
      epoch,
      revision: changed ? ++this.#revisions : state.revision,
    };
    return this.state.revision;
  }

  /** Throws an error that may pass, such as a lost connection. */
  #endBy(error: unknown): void {
    if (error instanceof LimitError) this.#giveUp(messageOf(error));
    else if (LOG_IS_GONE.includes(sqlState(error) ?? '')) this.#giveUp('Its log was removed.');
    else throw error;
  }

  #giveUp(reason: string): undefined {
    const message = `A projection has ended, and searches now read the database. ${reason}`;
    if (!this.ended) process.emitWarning(message, 'KithgraphWarning');
    this.end();
    return undefined;
  }
}
