import type { GraphNode } from '../../src/core/graph-node.js';
import type { GraphRelationship } from '../../src/core/graph-relationship.js';
import type { PropertyInput } from '../../src/core/values/properties.js';
import type { Increment } from '../../src/core/values/value-types.js';
import type { IsDefaulted, Key, Linked, Method, ValueOf } from '../../src/model/entity-types.js';
import type { Condition, Operator } from '../../src/query/operators.js';
import type { UntypedFilter } from '../../src/store/untyped/graph-table.js';

export type { Default, Key, Linked, ValueOf } from '../../src/model/entity-types.js';

/** What a relationship entity and a `GraphRelationship` have in common. */
export interface AnyRelationship {
  readonly id: number;
  readonly startId: number;
  readonly endId: number;
}

/** A node argument: an entity, a `GraphNode` or an id. */
export type NodeArgument<N> = N | GraphNode | number;

/** The same for either a node or a relationship. Inferring from it would take a record for an `E`. */
export type Argument<E> =
  NoInfer<E> | (E extends AnyRelationship ? GraphRelationship : GraphNode) | number;

/** The names of an entity's associations. */
export type AssociationName<N> = {
  [K in keyof N]-?: 0 extends 1 & N[K] ? never : N[K] extends Linked ? K : never;
}[keyof N] &
  string;

export type TargetOf<V> = V extends Linked<infer N> ? N : never;
export type RelationshipOf<V> = V extends Linked<unknown, infer R> ? R : never;

/** The names of the properties that hold a `T`. */
export type KeyTo<E, T> = [E] extends [GraphRelationship]
  ? string
  : { [K in Key<E>]: NonNullable<ValueOf<E, K>> extends T ? K : never }[Key<E>];

type Conditions<E> = {
  readonly [K in Key<E>]?: Condition<ValueOf<E, K>> | Input<NonNullable<ValueOf<E, K>>>;
};

/** A condition for each of some properties, or `and`, `or` or `not` of such filters. */
export type Filter<E> = [E] extends [GraphRelationship]
  ? UntypedFilter
  : Conditions<E> | Operator<Conditions<E>>;

type Writable<E> = Exclude<Key<E>, keyof AnyRelationship> & keyof E;

/** A value object may be given as its fields. */
type Input<V> = V extends Date | string | number | bigint | boolean | null | undefined
  ? V
  : V extends readonly (infer Item)[]
    ? readonly (Item | Fields<Item>)[]
    : V | Fields<V>;

type Fields<V> = V extends Date ? V : { [K in keyof V as V[K] extends Method ? never : K]: V[K] };

type Same<A, B> =
  (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

/** A read-only member may be a getter, which cannot be given. */
type IsOptional<E, K extends keyof E> = null extends E[K]
  ? true
  : undefined extends E[K]
    ? true
    : IsDefaulted<E[K]> extends true
      ? true
      : Same<Pick<E, K>, Readonly<Pick<E, K>>>;

type Needed<E> = { [K in Writable<E>]: IsOptional<E, K> extends true ? never : K }[Writable<E>];

/** Any of an entity's values. */
export type SomeValues<E> = {
  readonly [K in Writable<E>]?: (unknown extends E[K] ? unknown : Input<ValueOf<E, K>>) | undefined;
};

/** The values of a new entity. Nullable and `Default` ones are optional, and the rest required. */
export type Values<E> = [E] extends [GraphRelationship]
  ? PropertyInput
  : E extends unknown
    ? [Writable<E>] extends [never]
      ? Record<string, never>
      : SomeValues<E> & { readonly [K in Needed<E>]: Input<E[K]> }
    : never;

/** The values as a last argument, which may be left out if none is required. */
export type ValuesArgument<V> = Record<never, never> extends V ? [values?: V] : [values: V];

type Increments<V> = V extends number
  ? Increment<number>
  : V extends bigint
    ? Increment<bigint>
    : never;

/** The values to change. `null` removes one, and `increment()` adds to one. */
export type Changes<E> = [E] extends [GraphRelationship]
  ? PropertyInput
  : { readonly [K in Writable<E>]?: SomeValues<E>[K] | Increments<E[K]> };
