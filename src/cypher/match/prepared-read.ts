import type { Row } from '../../core/records.js';
import { streamRows } from '../../database/cursor.js';
import type { Statement } from '../../database/statement.js';
import { shapeOf, type Shaped } from '../../query/parameter.js';
import type { Terms } from '../../query/table-plan.js';
import { BATCH_ROWS, inBatches } from '../run/stage.js';
import type { Batch } from './batch.js';
import { bitsOf, PLACE, type Inputs } from './translate/inputs.js';
import type { Variant } from './variant.js';

/** A cursor takes several round trips and a new plan, so a result of up to this many is read whole. */
const MOST_AT_ONCE = 4 * BATCH_ROWS;

/** A variant, with what it assumes and how it is sent. */
export class PreparedRead {
  readonly #assumptions: Inputs['assumptions'];
  readonly #suppliers: Inputs['suppliers'];
  readonly #many: boolean;
  readonly #summarises: boolean;
  /** By the most rows that each gives. */
  readonly #shapes = new Map<number | undefined, Shaped>();
  #wasLarge = false;

  /** @param variant `undefined` keeps the knowledge that there is none for such batches. */
  constructor(
    readonly variant: Variant | undefined,
    inputs: Inputs,
  ) {
    this.#assumptions = inputs.assumptions;
    this.#suppliers = inputs.suppliers;
    this.#many = inputs.many;
    this.#summarises = variant?.steps.some(({ kind }) => ['group', 'rank'].includes(kind)) ?? false;
  }

  serves(batch: Batch): boolean {
    if (this.#many !== batch.rows.length > 1) return false;
    return this.#assumptions.every((it) => bitsOf(batch, it) === it.bits);
  }

  /** To be called inside `batch.settled`. */
  values(batch: Batch): (string | number)[] {
    return this.#suppliers.map((supply) => supply(batch));
  }

  statement({ context }: Batch, given: readonly (string | number)[], most?: number): Statement {
    let shaped = this.#shapes.get(most);
    if (shaped === undefined) {
      const { steps = [], terms = [] } = this.variant ?? {};
      const orderBy = this.#many ? { of: PLACE } : undefined;
      const result: Terms = { kind: 'terms', terms, orderBy, most };
      this.#shapes.set(most, (shaped = shapeOf({ steps, result })));
    }
    const values = shaped.values.map((supplier) => given[Number(supplier)]!);
    return context.store.plans.statement({ shape: shaped.shape, values });
  }

  /**
   * Tries for the whole result at once, unless the last one was large. If there is more, it starts
   * again with a cursor, so all the rows that it gives come from one statement.
   */
  async *rows(batch: Batch, values: readonly (string | number)[]): AsyncGenerator<readonly Row[]> {
    const { store, signal, streaming } = batch.context;
    const { queryRows } = store.limits;
    // Groups and sorted rows cost as much for a few as for all, so they are not given up lightly.
    const most = this.#summarises && !streaming ? queryRows : Math.min(MOST_AT_ONCE, queryRows);
    if (!this.#wasLarge) {
      const statement = this.statement(batch, values, most + 1);
      const rows = await store.database.run(statement, signal && { signal });
      if (rows.length <= most) return yield* rows.length > BATCH_ROWS ? inBatches(rows) : [rows];
    }
    let count = 0;
    try {
      for await (const rows of streamRows(store.database, this.statement(batch, values), signal)) {
        count += rows.length;
        yield rows;
      }
    } finally {
      this.#wasLarge = count > most;
    }
  }
}
