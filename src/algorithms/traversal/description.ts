import { DEFAULT_EXPANSION, type Expansion, type TraversalPath } from '../expansion.js';
import { allOf, USER_CODE, type Ruling } from './judges.js';
import { orderOf, type OrderingPolicy } from './ordering-policy.js';
import { breadthFirst, depthFirst, postorderBreadthFirst, type Steps } from './orders.js';
import type { Search } from './search.js';
import { DEFAULT_RECENT, visitsFor, type Uniqueness, type Visits } from './uniqueness.js';
import { Walk, type WalkRules } from './walk.js';

export type Comparator = (a: TraversalPath, b: TraversalPath) => number;

/** All that the builder of a traversal has been told. */
export interface Description {
  readonly order: 'depthFirst' | 'breadthFirst' | OrderingPolicy;
  readonly postorder: boolean;
  readonly uniqueness: Uniqueness;
  readonly recent: number;
  readonly expansion: Expansion;
  readonly rulings: readonly Ruling[];
  readonly states: readonly [forward: unknown, reversed: unknown];
  readonly comparator: Comparator | undefined;
}

export const DEFAULT_DESCRIPTION: Description = {
  order: 'depthFirst',
  postorder: false,
  uniqueness: 'NODE_GLOBAL',
  recent: DEFAULT_RECENT,
  expansion: { ...DEFAULT_EXPANSION, expander: undefined },
  rulings: [],
  states: [undefined, undefined],
  comparator: undefined,
};

/** `IDS`, `ROWS` or `USER_CODE`. */
export function needsOf({ order, expansion, rulings, states }: Description): number {
  const own = [order, states[0]].some((each) => typeof each === 'function');
  return own || expansion.expander !== undefined ? USER_CODE : allOf(rulings).needs;
}

export function visitsOf({ uniqueness, order, recent }: Description): Visits {
  return visitsFor(uniqueness, order === 'depthFirst', recent);
}

/** Sets a walk going. Nothing is read or judged until its steps are taken. */
export function setOut(
  search: Search,
  description: Description,
  startIds: readonly number[],
  rules: Partial<WalkRules> = {},
): { walk: Walk; steps: Steps } {
  const { order, postorder, expansion, rulings, states } = description;
  const ruling = allOf(rulings);
  const walk = new Walk(search, {
    expansion,
    visits: visitsOf(description),
    judge: ruling.judgeFor(search),
    initialState: states[0],
    maxDepth: ruling.maxDepth,
    depthFirst: order === 'depthFirst',
    ...rules,
  });
  const starts = walk.starts(startIds);
  if (order === 'depthFirst') return { walk, steps: depthFirst(walk, starts, postorder) };
  if (order !== 'breadthFirst') return { walk, steps: orderOf(order)(walk, starts) };
  return { walk, steps: (postorder ? postorderBreadthFirst : breadthFirst)(walk, starts) };
}
