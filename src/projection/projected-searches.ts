import type {
  ElementIds,
  Findings,
  GraphView,
  Needs,
  OpenView,
  Records,
} from '../core/graph-source.js';
import { openSnapshot, type Snapshot } from '../database/snapshot.js';
import { holdsAll, readElements } from '../store/searching/read-elements.js';
import type { Store } from '../store/store.js';
import { NO_ELEMENTS, type Follower } from './follower.js';
import { MemoryView } from './memory-view.js';
import type { Topology } from './topology.js';

/*
 * The three ways to run on a projection. Each gives `undefined` if it cannot get a state that it
 * knows to be right, and the caller then turns to the database, which is only slower.
 */

const ATTEMPTS = 4;

type Outcome<T> = { readonly found: T } | { readonly error: unknown };

/** Searches first, and then checks in the statement that reads the result. */
export async function findProjected<T extends ElementIds>(
  store: Store,
  follower: Follower,
  needs: Needs,
  search: (view: GraphView) => Promise<T>,
): Promise<Findings<T> | undefined> {
  const reader = pooled(store, needs.signal);
  let last: { records: Records; revision: number | undefined } | undefined;
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    if (follower.state === undefined) await follower.ready(needs.signal);
    const { state } = follower;
    if (state === undefined) continue;
    const outcome = await searchOnce(state.topology, needs, search);
    const ids = 'found' in outcome ? outcome.found : NO_ELEMENTS;
    // After a catch-up the result is often the same, and its rows are then in hand.
    if (last?.revision !== state.revision || !holdsAll(last.records, ids)) {
      last = await follower.check(reader, state, ids);
    }
    if (last?.revision !== state.revision || !holdsAll(last.records, ids)) continue;
    follower.counts.searches++;
    if ('error' in outcome) throw outcome.error;
    return { found: outcome.found, records: last.records };
  }
  return undefined;
}

/** An error counts only once the state that gave it has proved fresh. */
async function searchOnce<T>(
  topology: Topology,
  needs: Needs,
  search: (view: GraphView) => Promise<T>,
): Promise<Outcome<T>> {
  const release = topology.hold();
  try {
    return { found: await search(new MemoryView(topology, needs)) };
  } catch (error) {
    return { error };
  } finally {
    release();
  }
}

/** Checks first, in the snapshot from which the search goes on to read its rows. */
export async function openProjected(
  store: Store,
  follower: Follower,
  needs: Needs,
): Promise<OpenView | undefined> {
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    await follower.ready(needs.signal);
    if (follower.ended) break;
    const snapshot = await openSnapshot(store.database, { signal: needs.signal, yielding: true });
    let view: OpenView | undefined;
    try {
      const checked =
        follower.state && (await follower.check(snapshot, follower.state, NO_ELEMENTS));
      const { state } = follower;
      if (state === undefined || checked?.revision !== state.revision) continue;
      follower.counts.searches++;
      return (view = new OpenMemoryView(store, snapshot, state.topology, needs));
    } finally {
      if (view === undefined) await snapshot.close();
    }
  }
  return undefined;
}

/** Checks first, and reads no rows. The caller releases the topology. */
export async function holdProjected(
  store: Store,
  follower: Follower,
  signal: AbortSignal | undefined,
): Promise<{ topology: Topology; release: () => void } | undefined> {
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    await follower.ready(signal);
    const since = follower.state;
    const checked = since && (await follower.check(pooled(store, signal), since, NO_ELEMENTS));
    const topology = follower.state?.topology;
    if (topology === undefined || checked?.revision === undefined) continue;
    if (follower.state!.revision !== checked.revision) continue;
    follower.counts.searches++;
    return { topology, release: topology.hold() };
  }
  return undefined;
}

function pooled({ database }: Store, signal: AbortSignal | undefined): Pick<Snapshot, 'run'> {
  return { run: (statement) => database.run(statement, { signal }) };
}

class OpenMemoryView extends MemoryView implements OpenView {
  readonly #store: Store;
  readonly #snapshot: Snapshot;
  readonly #release: () => void;

  constructor(store: Store, snapshot: Snapshot, topology: Topology, needs: Needs) {
    super(topology, needs);
    this.#store = store;
    this.#snapshot = snapshot;
    this.#release = topology.hold();
  }

  read(ids: ElementIds): Promise<Records> {
    return readElements(this.#store, this.#snapshot, ids);
  }

  close(): Promise<void> {
    this.#release();
    return this.#snapshot.close();
  }
}
