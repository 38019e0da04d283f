import { invalidArgument } from '../../src/core/arguments.js';
import type {
  AssociationName,
  Argument,
  Filter,
  Key,
  RelationshipOf,
  TargetOf,
} from '../types/values.js';
import { ChainReader } from './chain-reader.js';
import {
  addExcept,
  addFilter,
  addHas,
  addPredicate,
  addRelationshipFilter,
  isOneOf,
} from './filters.js';
import {
  addAliases,
  addDistinct,
  addHop,
  addHops,
  addRepeat,
  addThrough,
  type Depth,
} from './moves.js';
import { addOrder, addSlice, type OrderOptions } from './order.js';
import { addPreloads } from './preload.js';
import { relationshipAt, STATE, type ChainState, type Place } from './state.js';
import type { Alias, At, Chain, Preload, PreloadSteps } from './types.js';

/** Any chain that ends at nodes of type `N`. */
export interface Ending<N> {
  [Symbol.asyncIterator](): AsyncGenerator<N>;
}

type Neighbours<V, A> =
  Filter<TargetOf<V>> | ((chain: Chain<TargetOf<V>, RelationshipOf<V>, A>) => Ending<unknown>);

/** The calls that make a longer chain. Each applies where it is written, and does no I/O. */
export abstract class ChainBuilder<N, R, A> extends ChainReader<N, R, A> {
  /** Keeps the rows whose current node matches the filter. */
  where(filter: Filter<N>): Chain<N, R, A> {
    return next(addFilter(this[STATE], this[STATE].current, filter));
  }

  /** Keeps the rows whose last relationship matches. After `hops()`, every one of them must. */
  whereRel(filter: Filter<R>): Chain<N, R, A> {
    return next(addRelationshipFilter(this[STATE], filter));
  }

  /** Keeps the nodes that have such a neighbour: any, one that matches, or one a function finds. */
  whereHas<K extends AssociationName<N>>(
    association: K,
    filter?: Neighbours<N[K], A>,
  ): Chain<N, R, A> {
    return next(addHas(this[STATE], true, association, filter, (it) => call(filter, it)));
  }

  /** Keeps the nodes that have no such neighbour. */
  whereHasNo<K extends AssociationName<N>>(
    association: K,
    filter?: Neighbours<N[K], A>,
  ): Chain<N, R, A> {
    return next(addHas(this[STATE], false, association, filter, (it) => call(filter, it)));
  }

  /** Keeps the rows at this node, or at any of these. `null` and `[]` keep none. */
  matchTo(nodes: Argument<N> | readonly Argument<N>[] | null): Chain<N, R, A> {
    const state = this[STATE];
    return next(addPredicate(state, isOneOf(state, state.current, nodes, 'matchTo()')));
  }

  /** Drops the rows at these nodes, at a node of another chain, or at the row's own alias. */
  except(
    excluded: (keyof A & string) | Argument<N> | readonly Argument<N>[] | Ending<unknown> | null,
  ): Chain<N, R, A> {
    return next(addExcept(this[STATE], excluded));
  }

  /** Names the current node, and the relationship that led to it, for a later `of` or `except`. */
  as<Node extends string, Relationship extends string = never>(
    node: Node,
    relationship?: Relationship,
  ): Chain<N, R, A & Alias<Node, N> & Alias<Relationship, R>> {
    const { current } = this[STATE];
    const named: [string, Place][] = [[node, current]];
    if (relationship !== undefined) named.push([relationship, relationshipAt(current, 'as()')]);
    return next(addAliases(this[STATE], named));
  }

  /** Goes on along an association by its name, which works even if a method has that name. */
  hop<K extends AssociationName<N>>(
    association: K,
  ): Chain<TargetOf<N[K]>, RelationshipOf<N[K]>, A> {
    return next(addHop(this[STATE], this[STATE].current.shape.association(association)));
  }

  /**
   * Follows the last association this many times, using no relationship twice in one path.
   * Filters written between the association and `hops()` hold at every step.
   */
  hops(depth?: number | Depth): Chain<N, R, A> {
    return next(addHops(this[STATE], depth));
  }

  /** Applies a custom step: a function from chain to chain, with aliases of its own. */
  through<M, Q>(
    step: (chain: Chain<N>) => Ending<M> & { relsTo(node: never): Promise<Q[]> },
  ): Chain<M, Q, A> {
    return next(addThrough(this[STATE], step, (it) => call(step, it)));
  }

  /** Applies a custom step this many times. Unlike `hops()`, it may use a relationship again. */
  repeat(step: (chain: Chain<N>) => Ending<N>, depth?: number | Depth): Chain<N, R, A> {
    return next(addRepeat(this[STATE], step, (it) => call(step, it), depth));
  }

  /** Keeps one row per current node, and ends earlier aliases. */
  distinct(): Chain<N, R> {
    return next(addDistinct(this[STATE]));
  }

  /** Sorts by a property. A second call in a row breaks the ties of the first. */
  orderBy<K extends keyof A = never>(
    key: NoInfer<Key<At<N, A, K>>>,
    direction?: 'asc' | 'desc' | OrderOptions<K>,
    options?: Omit<OrderOptions<K>, 'direction'>,
  ): Chain<N, R, A> {
    if (typeof direction === 'object' && options !== undefined) {
      throw invalidArgument('orderBy() takes one object of options, and was given two.');
    }
    const settings = typeof direction === 'object' ? direction : { ...options, direction };
    return next(addOrder(this[STATE], key, settings as OrderOptions));
  }

  /** Skips this many rows, by id unless the chain is ordered. */
  offset(count: number): Chain<N, R, A> {
    return next(addSlice(this[STATE], 'offset', count));
  }

  /** Keeps this many rows, by id unless the chain is ordered. */
  limit(count: number): Chain<N, R, A> {
    return next(addSlice(this[STATE], 'limit', count));
  }

  /**
   * Preloads associations of the current nodes, with one statement for each: by path, as in
   * `'lessons.teachers'`, or refined per parent, as in `{ lessons: (all) => all.limit(3) }`.
   */
  with<const P extends readonly (string | PreloadSteps<N>)[]>(
    ...associations: { [I in keyof P]: Preload<N, P[I]> }
  ): Chain<N, R, A>;
  with(...associations: readonly (AssociationName<N> | PreloadSteps<N>)[]): Chain<N, R, A>;
  with(...associations: readonly unknown[]): Chain<N, R, A> {
    return next(addPreloads(this[STATE], associations, call));
  }
}

/** The chain object for a state. The signatures above carry its type. */
function next(state: ChainState): never {
  return state.mapper.objects.chain(state) as never;
}

function call(step: unknown, state: ChainState): unknown {
  return (step as (chain: unknown) => unknown)(next(state));
}
