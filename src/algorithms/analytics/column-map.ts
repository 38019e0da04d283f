import { LimitError } from '../../core/errors.js';
import type { Budget } from '../budget.js';
import type { Column } from './storage.js';

/** V8 throws a RangeError past this. */
const MOST_ENTRIES = 2 ** 24;
const CHUNK = 4096;
/** About what an entry costs, in the steps of a search. */
const STEPS_PER_ENTRY = 8;

export function checkMapSize(entries: number, call: string): void {
  if (entries <= MOST_ENTRIES) return;
  throw new LimitError(
    `${call} would give values for ${entries} nodes, and a Map holds at most ${MOST_ENTRIES}. ` +
      'Name labels that fewer nodes have.',
  );
}

/** The nodes that have a value, in the order of their ids. */
export async function columnMap(
  column: Column,
  call: string,
  budget: Budget,
): Promise<Map<number, number>> {
  const { length } = column.ids;
  if (length > MOST_ENTRIES) checkMapSize(countValues(column.values), call);
  const map = new Map<number, number>();
  for (let from = 0; from < length; from += CHUNK) {
    fill(map, column, from, Math.min(from + CHUNK, length));
    if (budget.spend(CHUNK * STEPS_PER_ENTRY)) await budget.pause();
  }
  return map;
}

function countValues(values: Float64Array): number {
  let count = 0;
  for (let at = 0; at < values.length; at++) if (Number.isFinite(values[at])) count++;
  return count;
}

function fill(map: Map<number, number>, { ids, values }: Column, from: number, to: number): void {
  for (let at = from; at < to; at++) {
    if (Number.isFinite(values[at])) map.set(ids[at]!, values[at]!);
  }
}
