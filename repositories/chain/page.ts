import { createHash } from 'node:crypto';
import { checkCount, invalidArgument } from '../../src/core/arguments.js';
import { readText } from '../../src/core/records.js';
import { arrayText } from '../../src/database/statement.js';
import { parameter, shapeOf } from '../../src/query/parameter.js';
import type { Plan, Slice, Step } from '../../src/query/plan.js';
import { wrapRows } from './entities.js';
import { focusOn, type ChainState, type Place } from './state.js';

/** One page of a chain's rows. */
export interface Page<T> {
  readonly items: T[];
  /** The `after` for the next page, or `null` on the last. It is safe in a URL. */
  readonly next: string | null;
}

/** A cursor holds the sort keys of the last row, so a page begins by value and not by count. */
export async function readPage(
  state: ChainState,
  place: Place,
  size: number,
  after: unknown,
  signal: AbortSignal | undefined,
): Promise<Page<object>> {
  checkCount(size, 'The size of a page', 1);
  const steps = focusOn(state, place);
  const order = orderOf(steps);
  const slice: Slice = {
    kind: 'slice',
    limit: parameter('bigint', size + 1),
    after: after === undefined || after === null ? undefined : readCursor(after, order),
  };
  const plan: Plan = {
    steps: [...steps, slice],
    result: { kind: 'records', records: [{ of: place.variable }], sortKeys: true },
  };
  const rows = await state.mapper.store.run(plan, signal);
  const last = rows.length > size ? rows[size - 1] : undefined;
  const next = last === undefined ? null : writeCursor(readText(last, last.length - 1), order);
  return { items: await wrapRows(state, place, rows.slice(0, size), signal), next };
}

/** What a cursor must agree with. Filters are no part of it, so they may change between pages. */
function orderOf(steps: readonly Step[]): string {
  const bearing = steps.flatMap((step): unknown[] => {
    if (step.kind === 'where') return [];
    if (step.kind !== 'order') return [step.kind];
    return [[{ ...step.field, of: 0 }, step.descending, step.collation]];
  });
  return shapeOf(bearing).shape;
}

/** The checksum catches a cursor that was cut, edited or made for another order. It is no secret. */
function writeCursor(keys: string, order: string): string {
  const checksum = createHash('sha256').update(order).update(keys).digest('base64url').slice(0, 11);
  return `${checksum}${Buffer.from(keys).toString('base64url')}`;
}

function readCursor(cursor: unknown, order: string): Slice['after'] {
  const text =
    typeof cursor === 'string' ? Buffer.from(cursor.slice(11), 'base64url').toString() : '';
  const keys = writeCursor(text, order) === cursor ? parseKeys(text) : undefined;
  if (keys === undefined) {
    throw invalidArgument('The after of page() is not the next of a page of this chain and order.');
  }
  return { keys: parameter('text[]', arrayText(keys)), firstAbsent: keys[0] === null };
}

function parseKeys(text: string): (string | null)[] | undefined {
  try {
    const keys: unknown = JSON.parse(text);
    const isKey = (key: unknown): key is string | null => key === null || typeof key === 'string';
    return Array.isArray(keys) && keys.every(isKey) ? keys : undefined;
  } catch {
    return undefined;
  }
}
