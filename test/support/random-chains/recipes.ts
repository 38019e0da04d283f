import fc from 'fast-check';
import { list, TAGS, upTo, type RouteName } from './world.js';

/** A condition on one property. */
export type Check = { is: 'equal' | 'atLeast' | 'not'; value: number } | { is: 'absent' };

export type NodeCheck = { rank: Check } | { tag: string } | { either: [Check, string] };

export interface Range {
  min: number;
  /** How far `max` lies above `min`, or `null` for no bound. */
  more: number | null;
}

/** One call on a chain, as data. `alias` picks among the aliases that the chain then has. */
export type Recipe =
  | { call: 'hop'; route: RouteName }
  | { call: 'where'; check: NodeCheck }
  | { call: 'whereRel'; check: Check }
  | { call: 'whereHas'; wanted: boolean; route: RouteName; steps: Recipe[] }
  | { call: 'whereHasMatching'; wanted: boolean; route: RouteName; check: NodeCheck }
  | { call: 'matchTo' | 'except'; ids: number[] }
  | { call: 'exceptAlias'; alias: number }
  | { call: 'exceptChain'; start: Start; steps: Recipe[] }
  | { call: 'as' | 'distinct' }
  | { call: 'orderBy'; key: 'rank' | 'tag' | 'id'; descending: boolean; alias: number | null }
  | { call: 'offset' | 'limit'; count: number }
  | { call: 'hops'; route: RouteName; range: Range; filters: Recipe[]; then: Check | null }
  | { call: 'through'; steps: Recipe[] }
  | { call: 'repeat'; range: Range; steps: Recipe[] };

/** All items, all gems, or an association of node 1. */
export type Start = 'Item' | 'Gem' | RouteName;

const route = fc.constantFrom<RouteName>('next', 'previous', 'near', 'near', 'gems', 'others');
const tag = fc.constantFrom(...TAGS);
const rarely = <T>(value: fc.Arbitrary<T>) =>
  fc.oneof({ arbitrary: fc.constant(null), weight: 3 }, value);
const call = <const Name extends string, T extends object>(
  names: Name[],
  rest: { [K in keyof T]: fc.Arbitrary<T[K]> },
) =>
  fc
    .tuple(fc.constantFrom(...names), fc.record<T>(rest, { noNullPrototype: true }))
    .map(([name, values]) => ({ call: name, ...values }));

const check: fc.Arbitrary<Check> = fc.record({
  is: fc.constantFrom('equal', 'atLeast', 'not', 'not', 'absent'),
  value: upTo(2),
});
const nodeCheck: fc.Arbitrary<NodeCheck> = fc.oneof(
  { arbitrary: fc.record({ rank: check }), weight: 4 },
  fc.record({ tag }),
  fc.record({ either: fc.tuple(check, tag) }),
);
const range = fc.record({
  min: fc.constantFrom(0, 1, 1, 1, 2, 3),
  more: fc.option(upTo(3), { freq: 4 }),
});

export const starts: fc.Arbitrary<Start> = fc.oneof(
  fc.constantFrom<Start>('Item', 'Item', 'Gem'),
  route,
);

const where = call(['where'], { check: nodeCheck });
const whereRel = call(['whereRel'], { check });
const exceptAlias = call(['exceptAlias'], { alias: upTo(3) });
const byIds = fc.oneof(
  call(['matchTo'], { ids: list(upTo(6, 1), 0, 5) }),
  call(['except'], { ids: list(upTo(6, 1), 0, 2) }),
);
const hasMatching = call(['whereHasMatching'], { wanted: fc.boolean(), route, check: nodeCheck });

export const hopsRecipes: fc.Arbitrary<Recipe> = call(['hops'], {
  route,
  range,
  filters: fc.oneof(
    fc.constant<Recipe[]>([]),
    list(fc.oneof(where, whereRel, exceptAlias, byIds, hasMatching), 1, 2),
  ),
  then: rarely(check),
});

/** Calls that nest at most `depth` deep. */
export function recipes(depth: number): fc.Arbitrary<Recipe> {
  const key = fc.constantFrom('rank', 'tag', 'id');
  const choices: [number, fc.Arbitrary<Recipe>][] = [
    [7, call(['hop'], { route })],
    [3, hopsRecipes],
    [2, where],
    [1, whereRel],
    [1, byIds],
    [1, hasMatching],
    [2, exceptAlias],
    [3, fc.constant<Recipe>({ call: 'as' })],
    [3, fc.constant<Recipe>({ call: 'distinct' })],
    [3, call(['orderBy'], { key, descending: fc.boolean(), alias: rarely(upTo(3)) })],
    [2, call(['limit'], { count: upTo(6) })],
    [1, call(['offset'], { count: upTo(2) })],
  ];
  if (depth > 0) {
    const steps = list(recipes(depth - 1), 0, 4);
    choices.push(
      [1, call(['whereHas'], { wanted: fc.boolean(), route, steps })],
      [1, call(['exceptChain'], { start: starts, steps })],
      [2, call(['through'], { steps })],
      [3, call(['repeat'], { range, steps })],
    );
  }
  return fc.oneof(...choices.map(([weight, arbitrary]) => ({ weight, arbitrary })));
}
