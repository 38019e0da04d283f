import type { AnalyticsStorage } from '../../algorithms/analytics/storage.js';
import type { Store } from '../store.js';
import { readRows } from './read-rows.js';
import { writeColumn } from './write-column.js';

/** The SQL behind `graph.analytics`, which knows none itself. */
export function analyticsStorage(store: Store): AnalyticsStorage {
  return {
    writeColumn: (...given) => writeColumn(store, ...given),
    readRows: (...given) => readRows(store, ...given),
  };
}
