import { TransactionError } from '../../core/errors.js';
import type { ElementIds, Findings, GraphView, Needs, OpenView } from '../../core/graph-source.js';
import { openSnapshot } from '../../database/snapshot.js';
import type { Store } from '../store.js';
import { DatabaseView } from './database-view.js';
import { holdsAll } from './read-elements.js';
import type { ReadWhole } from './whole-read.js';

const ATTEMPTS = 3;

/** Runs searches on the database itself, each in a snapshot of its own. */
export class DatabaseSource {
  readonly #store: Store;
  readonly #readWhole: ReadWhole;

  constructor(store: Store, readWhole: ReadWhole) {
    this.#store = store;
    this.#readWhole = readWhole;
  }

  async open(needs: Needs, yielding = true): Promise<OpenView> {
    const snapshot = await openSnapshot(this.#store.database, { signal: needs.signal, yielding });
    return DatabaseView.open(this.#store, snapshot, needs, this.#readWhole);
  }

  /** Only in the caller's read committed transaction can a row go between two statements. */
  async find<T extends ElementIds>(
    needs: Needs,
    search: (view: GraphView) => Promise<T>,
  ): Promise<Findings<T>> {
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      const view = await this.open(needs, false);
      try {
        const found = await search(view);
        const records = await view.read(found);
        if (holdsAll(records, found)) return { found, records };
      } finally {
        await view.close();
      }
    }
    throw new TransactionError(
      'SERIALIZATION_FAILURE',
      'Others kept deleting what the search had found. Search outside the transaction, or give ' +
        "it the isolation 'repeatable read'.",
    );
  }
}
