import { Evaluation, type Evaluator } from '../../algorithms/traversal/evaluation.js';
import { Evaluators } from '../../algorithms/traversal/evaluators.js';
import type { Traversal } from '../../algorithms/traversal/traversal.js';
import type { Traverser } from '../../algorithms/traversal/traverser.js';
import { UNIQUENESS } from '../../algorithms/traversal/uniqueness.js';
import type { GraphRelationship } from '../../core/graph-relationship.js';
import { pastLimit } from '../http-error.js';
import type { ServerLimits } from '../limits.js';
import { idIn } from './entities.js';
import { Field } from './fields.js';
import type { Call } from './operation.js';
import { INTEGER, objectOf, oneOf, TEXT } from './schemas.js';
import { depthOf, following, WAYS, waysOf, type Way } from './search-fields.js';
import { FILTER, filterOf } from './traversal-filters.js';

const ORDERS = ['DEPTH_FIRST', 'BREADTH_FIRST'] as const;
const SIZED_RULE = objectOf({ name: TEXT }, { value: INTEGER });

export const TRAVERSAL = objectOf(
  {},
  {
    order: { ...TEXT, examples: ['depth_first', 'breadth_first'] },
    uniqueness: {
      anyOf: [{ ...TEXT, examples: UNIQUENESS.map((it) => it.toLowerCase()) }, SIZED_RULE],
    },
    relationships: WAYS,
    expander: oneOf('order_by_type'),
    max_depth: INTEGER,
    prune_evaluator: FILTER,
    return_filter: FILTER,
  },
);

export interface Walk {
  readonly traverser: Traverser;
  /** A condition may read the graph, and must then see the state that the walk does. */
  readonly runsCypher: boolean;
}

/** The traversal that a call's body describes, from the node in its path. */
export async function walkOf(call: Call): Promise<Walk> {
  const { exchange } = call;
  const field = new Field(call.body()).fields(TRAVERSAL);
  const ways = waysOf(field('relationships'));
  let traversal = unique(following(call.graph.traversal(), ways), field('uniqueness'));
  const order = field('order').given;
  if (order && byPrefix(order, ORDERS) === 'BREADTH_FIRST') traversal = traversal.breadthFirst();
  if (field('expander').given?.choice(['order_by_type'])) traversal = byType(traversal, ways);
  const prunes = await filterOf(field('prune_evaluator'), ['none'], exchange);
  const returns = await filterOf(field('return_filter'), ['all', 'all_but_start_node'], exchange);
  const { limits } = exchange.settings;
  const depth = depthOf(field('max_depth'), limits) ?? (prunes === undefined ? 1 : undefined);
  traversal = traversal.evaluator(depth === undefined ? within(limits) : Evaluators.toDepth(depth));
  if (typeof prunes === 'function') {
    traversal = traversal.evaluator(async (path) => Evaluation.of(true, !(await prunes(path))));
  }
  if (typeof returns === 'function') {
    traversal = traversal.evaluator(async (path) => Evaluation.of(await returns(path), true));
  } else if (returns !== 'all') traversal = traversal.evaluator(Evaluators.excludeStartPosition());
  const runsCypher = typeof prunes === 'function' || typeof returns === 'function';
  return { traverser: traversal.traverse(idIn(call, 'node')), runsCypher };
}

/** Fails a walk that was given no depth, where to stop it would pass for its end. */
function within(limits: ServerLimits): Evaluator {
  return ({ length }) => {
    if (length > limits.depth) throw pastLimit(limits, 'depth');
    return Evaluation.INCLUDE_AND_CONTINUE;
  };
}

function unique(traversal: Traversal, given: Field): Traversal {
  if (!given.given) return traversal;
  if (!(given.value instanceof Map)) return traversal.uniqueness(byPrefix(given, UNIQUENESS));
  const field = given.fields(SIZED_RULE);
  const size = field('value').given?.integer(1);
  return traversal.uniqueness(byPrefix(field('name'), UNIQUENESS), size);
}

/** Follows the types in the order in which they were named, and then any others by name. */
function byType(traversal: Traversal, ways: readonly Way[]): Traversal {
  const places = new Map(ways.map(({ type }, at) => [type, at] as const).reverse());
  const placeOf = ({ type }: GraphRelationship): number => places.get(type) ?? ways.length;
  return traversal.expand((_, offered) =>
    offered.sort((a, b) => placeOf(a) - placeOf(b) || +(a.type > b.type) - +(a.type < b.type)),
  );
}

/** Names ignore case, may have spaces for underscores, and may be cut short. */
function byPrefix<T extends string>(field: Field, names: readonly T[]): T {
  const given = field.text().toUpperCase().replaceAll(' ', '_');
  const name = given === '' ? undefined : names.find((it) => it.startsWith(given));
  if (name !== undefined) return name;
  throw field.mustBe(`one of ${names.join(', ').toLowerCase()}`);
}
