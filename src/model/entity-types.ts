import type { GraphRelationship } from '../core/graph-relationship.js';
import type { PropertyValue } from '../core/values/value-types.js';

declare const defaulted: unique symbol;
declare const leadsTo: unique symbol;

/** Types a property that has a default or is generated, and so may be left out of `create`. */
export type Default<T> = T extends null | undefined ? T : T & { readonly [defaulted]?: T };

/** Marks an association's type with its target and its relationship. */
export interface Linked<N = unknown, R = unknown> {
  readonly [leadsTo]: { readonly node: N; readonly relationship: R };
}

type Plain<V> = V extends unknown
  ? typeof defaulted extends keyof V
    ? Exclude<V[typeof defaulted], undefined>
    : V
  : never;

export type Method = (...args: never[]) => unknown;

/** The names of an entity's properties, `id` among them. */
export type Key<E> = [E] extends [GraphRelationship]
  ? string
  : { [K in keyof E]-?: E[K] extends Linked | Method ? never : K }[keyof E] & string;

/** Whether a property is declared `Default`. */
export type IsDefaulted<V> = typeof defaulted extends keyof V ? true : false;

/** The type of one property. */
export type ValueOf<E, K> = [E] extends [GraphRelationship]
  ? PropertyValue
  : K extends keyof E
    ? Exclude<Plain<E[K]>, undefined> | (undefined extends E[K] ? null : never)
    : never;
