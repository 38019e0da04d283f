import { checkChoice, checkCount, checkName, checkOptions } from '../../src/core/arguments.js';
import type { Domain } from '../../src/core/values/domain.js';
import { inDomain } from '../../src/query/operand.js';
import { parameter, valueOf } from '../../src/query/parameter.js';
import type { Order } from '../../src/query/plan.js';
import { fieldAt } from './fields.js';
import { deeper, invalidQuery, placeOf, withStep, type ChainState } from './state.js';

/** How `orderBy` sorts. */
export interface OrderOptions<Alias = string> {
  /** `asc` by default. Absent values come last either way. */
  readonly direction?: 'asc' | 'desc' | undefined;
  /** A collation of the server, such as `und-x-icu`. Without one, text sorts by code point. */
  readonly collation?: string | undefined;
  /** Sorts by a property of this alias rather than of the current node. */
  readonly of?: Alias | undefined;
}

/** With no model, a key may hold any type. Each sorts among its own, in this order. */
const UNTYPED_ORDER: readonly Domain[] = ['number', 'text', 'instant', 'boolean'];

export function addOrder(state: ChainState, name: string, options: OrderOptions): ChainState {
  checkOptions(options, ['direction', 'collation', 'of'], 'orderBy()');
  const { direction = 'asc', collation } = options;
  const descending = checkChoice(direction, ['asc', 'desc'], 'The direction') === 'desc';
  const place = placeOf(state, options.of);
  const { field, property } = fieldAt(place, name);
  const untyped = 'key' in field && property === undefined;
  const domains = untyped ? UNTYPED_ORDER : ['domain' in field ? field.domain : 'number'];
  const where = `${place.shape.owner}.${name}`;
  if (domains.includes('json'))
    throw invalidQuery(`${where} is an array or JSON, and has no order.`);
  if (collation !== undefined && !domains.includes('text')) {
    throw invalidQuery(`${where} is not text, so a collation does not apply.`);
  }
  const indexed =
    collation === undefined &&
    state.steps.every(({ kind }) => ['nodes', 'relationships', 'where'].includes(kind)) &&
    place.shape.models.some(({ keys }) => keys.some((key) => key.properties[0] === property));
  const orders = domains.map((domain): Order => ({
    kind: 'order',
    field: inDomain(field, domain),
    descending,
    collation:
      collation !== undefined && domain === 'text'
        ? checkName(collation, 'A collation')
        : undefined,
    indexed,
  }));
  return orders.reduce(withStep, state);
}

/** A slice of a slice is one slice. */
export function addSlice(state: ChainState, what: 'offset' | 'limit', count: number): ChainState {
  checkCount(count, `The ${what}`);
  const last = state.steps.at(-1);
  const previous = last?.kind === 'slice' ? last : undefined;
  let offset = previous?.offset ? Number(valueOf(previous.offset)) : undefined;
  let limit = previous?.limit ? Number(valueOf(previous.limit)) : undefined;
  if (what === 'limit') limit = Math.min(limit ?? count, count);
  else [offset, limit] = [(offset ?? 0) + count, limit && Math.max(0, limit - count)];
  const before = previous ? { steps: state.steps.slice(0, -1) } : { depth: deeper(state) };
  return withStep(
    { ...state, ...before },
    {
      kind: 'slice',
      offset: offset === undefined ? undefined : parameter('bigint', offset),
      limit: limit === undefined ? undefined : parameter('bigint', limit),
    },
  );
}
