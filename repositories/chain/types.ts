import type { CallOptions } from '../../src/core/arguments.js';
import type { AnyRelationship, AssociationName, Linked, TargetOf } from '../types/values.js';
import type { Ending } from './chain-builder.js';
import type { ChainWriter } from './chain-writer.js';

/** The aliases of a chain that has none. */
export type NoAliases = Record<never, never>;

/** The methods that keep their names, so that an association of the same name needs `hop()`. */
export type Reserved =
  | Exclude<keyof ChainWriter<unknown, unknown, unknown>, Yielding>
  | ('add' | 'create' | 'remove' | 'set' | 'get' | 'loaded' | 'shortestPathTo' | 'cheapestPathTo');

/** The methods that give way to an association of the same name. */
export const YIELDING = ['sum', 'min', 'max', 'average', 'stream'] as const;
type Yielding = (typeof YIELDING)[number];

/**
 * A node's associations, each as the chain that goes on along it. Picking them out by key would be
 * circular for models that refer to each other, so it is decided in the value. Other members are
 * `unknown`: `never` would let `ada.school.id` pass for an id.
 */
export type Hops<N, A, Taken = never> = {
  readonly [K in Exclude<keyof N, Reserved | Exclude<Taken, Yielding>>]: N[K] extends Linked<
    infer T,
    infer R
  >
    ? Chain<T, R, A>
    : unknown;
};

/**
 * A query for nodes of type `N`, reached by relationships of type `R`, with the aliases `A`. It
 * stands for one row per matching path, is immutable, and runs only when a reading call is made.
 */
export type Chain<N, R = AnyRelationship, A = NoAliases> = ChainWriter<N, R, A> & Hops<N, A>;

/** The options of a call that may be about an alias rather than the chain's end. */
export interface ReadOptions<Name = never> extends CallOptions {
  /** The alias to read. */
  readonly of?: Name | undefined;
}

/**
 * One more alias. To compare two chains, the compiler tries `as<any>()` on each; if that added an
 * alias, `Many<N>` would not be a `Chain<N>`.
 */
export type Alias<Name extends string, T> = unknown extends Name ? unknown : Record<Name, T>;

/** What a call is about: the alias `K`, or else `N`. */
export type At<N, A, K extends keyof A> = [K] extends [never] ? N : A[K];

/** Checks a dotted path of associations one name at a time, so its length costs nothing ahead. */
export type PreloadPath<N, P> = P extends `${infer Head}.${infer Rest}`
  ? Head extends AssociationName<N>
    ? `${Head}.${PreloadPath<TargetOf<N[Head]>, Rest>}`
    : AssociationName<N>
  : P extends AssociationName<N>
    ? P
    : AssociationName<N>;

/** An argument of `with()`, as it must be to name only associations. */
export type Preload<N, P> = P extends string
  ? PreloadPath<N, P>
  : P & Record<Exclude<keyof P, AssociationName<N>>, never>;

/** For each of some associations, a function that filters, orders or limits it per parent. */
export type PreloadSteps<N> = {
  readonly [K in AssociationName<N>]?: N[K] extends Linked<infer T, infer R>
    ? (chain: Chain<T, R>) => Ending<T>
    : never;
};
