import type { Load } from '../../src/bulk/loader/load.js';
import type { BulkCounts } from '../../src/bulk/loader/loader.js';
import { runLoader } from '../../src/bulk/loader/run-loader.js';
import { checkFunction, checkOptions } from '../../src/core/arguments.js';
import { idOf } from '../../src/core/reference.js';
import type { Mapper } from '../mapper.js';
import { forgetLoaded } from '../write/forget-loaded.js';
import { ModelRows } from './model-rows.js';
import { keyNames } from './node-key.js';
import type { BulkLoad, BulkNodeOptions, BulkOptions } from './types.js';
import { UntypedRows } from './untyped-rows.js';

/** `graph.bulk()`. */
export function bulk(
  mapper: Mapper,
  work: (load: BulkLoad) => unknown,
  options: BulkOptions | undefined,
): Promise<BulkCounts> {
  checkFunction(work, 'bulk()');
  checkOptions(options, ['onProgress', 'signal'], 'bulk()');
  const { onProgress, signal } = options ?? {};
  if (onProgress !== undefined) checkFunction(onProgress, 'The option onProgress of bulk()');
  return runLoader(mapper.store, (load) => work(callsOn(mapper, load)), { onProgress, signal });
}

/** Nothing is awaited for a row that is taken at once: in a transaction, promises are dear. */
function callsOn(mapper: Mapper, load: Load<never>): BulkLoad {
  const { store } = mapper;
  const untyped = new UntypedRows(store.limits);
  const typed = new ModelRows(mapper);
  return {
    async node(what: unknown, values?: unknown, options?: BulkNodeOptions) {
      const key = keyNames(options);
      const row =
        typeof what === 'function'
          ? typed.node(what, values, key)
          : untyped.node(what, values, key);
      return load.addNode(row instanceof Promise ? await row : row);
    },

    async relationship(start: unknown, what: unknown, end: unknown, values?: unknown) {
      const startId = idOf(start, 'node', store, 'load.relationship()');
      const endId = idOf(end, 'node', store, 'load.relationship()');
      const made =
        typeof what === 'function'
          ? typed.relationship(startId, what, endId, values)
          : untyped.relationship(startId, what, endId, values);
      const row = made instanceof Promise ? await made : made;
      if (start !== startId || end !== endId) forgetLoaded(mapper, [start, end], row.type);
      return load.addRelationship(row);
    },
  };
}
