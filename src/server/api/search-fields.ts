import type { Expanding } from '../../algorithms/expansion.js';
import { pastLimit } from '../http-error.js';
import type { ServerLimits } from '../limits.js';
import { DIRECTIONS, FOLLOW } from './entities.js';
import type { Field } from './fields.js';
import { listOf, objectOf, oneOf, TEXT, type Schema } from './schemas.js';

/** What a traversal or a finder follows. With no type, every one. */
export interface Way {
  readonly type: string | undefined;
  readonly direction: (typeof DIRECTIONS)[number];
}

const WAY = objectOf({}, { type: TEXT, direction: oneOf(...DIRECTIONS) });

export const WAYS: Schema = { anyOf: [WAY, listOf(WAY)] };

export function waysOf(given: Field): Way[] {
  if (!given.given) return [];
  return (Array.isArray(given.value) ? given.list() : [given]).map((way) => {
    const field = way.fields(WAY);
    const direction = field('direction').given?.choice(DIRECTIONS) ?? 'all';
    return { type: field('type').given?.text(), direction };
  });
}

export function following<T extends Pick<Expanding<T>, 'both' | 'incoming' | 'outgoing'>>(
  search: T,
  ways: readonly Way[],
): T {
  for (const direction of DIRECTIONS) {
    const types = ways.filter((way) => way.direction === direction).map(({ type }) => type);
    const named = types.filter((type) => type !== undefined);
    if (named.length < types.length) search = search[FOLLOW[direction]]();
    else if (named.length > 0) search = search[FOLLOW[direction]](...new Set(named));
  }
  return search;
}

export function depthOf(field: Field, limits: ServerLimits): number | undefined {
  const depth = field.given?.integer(0);
  if (depth !== undefined && depth > limits.depth) throw pastLimit(limits, 'depth');
  return depth;
}
