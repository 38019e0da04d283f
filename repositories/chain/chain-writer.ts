import { ValidationError } from '../../src/core/errors.js';
import { isEmptyPatch } from '../../src/core/values/patch.js';
import { emptyFilter } from '../../src/query/filter.js';
import { deleteMatching } from '../../src/store/delete.js';
import { updateMatching } from '../../src/store/update.js';
import type { Changes } from '../types/values.js';
import { patchFor } from '../write/patch.js';
import { ChainBuilder } from './chain-builder.js';
import { target } from './chain-reader.js';
import { focusOn, STATE } from './state.js';
import type { At, ReadOptions } from './types.js';

/** A chain's methods, with the calls that write to all of its rows. They run no hooks. */
export class ChainWriter<N, R, A> extends ChainBuilder<N, R, A> {
  /** Changes each node once, in one statement, and gives how many there were. */
  async updateAll<K extends keyof A = never>(
    changes: NoInfer<Changes<At<N, A, K>>>,
    options?: ReadOptions<K>,
  ): Promise<number> {
    const state = this[STATE];
    const place = target(state, options, 'updateAll()');
    if (state.emptyFilter) throw emptyFilter('The chain of updateAll()');
    const patch = await patchFor(state.mapper, place.shape, changes);
    if (isEmptyPatch(patch)) {
      throw new ValidationError(
        'INVALID_VALUE',
        `updateAll() was given no change to ${place.shape.owner}.`,
      );
    }
    const steps = focusOn(state, place);
    return updateMatching(state.mapper.store, place.shape.table, steps, patch, options?.signal);
  }

  /**
   * Deletes the nodes with their relationships, in one statement and by the `onDelete` rules.
   * Gives how many there were, not counting those that a cascade took along.
   */
  async deleteAll(options?: ReadOptions<keyof A>): Promise<number> {
    const state = this[STATE];
    const place = target(state, options, 'deleteAll()');
    if (state.emptyFilter) throw emptyFilter('The chain of deleteAll()');
    const steps = focusOn(state, place);
    return deleteMatching(state.mapper.store, place.shape.table, steps, options?.signal);
  }
}
