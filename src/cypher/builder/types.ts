import type { GraphNode } from '../../core/graph-node.js';
import type { GraphRelationship } from '../../core/graph-relationship.js';
import type { Float, PropertyValue } from '../../core/values/value-types.js';
import type { Key, ValueOf } from '../../model/entity-types.js';

export declare const yields: unique symbol;
export declare const undeclared: unique symbol;

/** Any term whose values are of type `T`. */
export interface Yielding<T> {
  readonly [yields]: T;
}

/** The type of a term's values. */
export type Yielded<Of> = Of extends Yielding<infer T> ? T : never;

/** `null` if a `T` may be null. */
export type NullOf<T> = null extends T ? null : never;

/** A property that no model declares may hold anything, so it can stand for any stored type. */
export type Like<T> = [T] extends [{ readonly id: number }]
  ? Yielding<{ readonly id: number } | null>
  : Yielding<T | null> | Undeclared;

type Undeclared = { readonly [yields]: PropertyValue; readonly [undeclared]: true };

type Given<T> = T extends number ? number | Float : T extends (infer Item)[] ? readonly Item[] : T;

/** A value, which is sent as a parameter, or a term. */
export type Operand<T> = Given<NonNullable<T>> | Like<NonNullable<T>>;

/** `R`, for a term that may hold a `Wanted`. */
export type If<T, Wanted, R> = [Extract<T, Wanted>] extends [never] ? never : R;

/** The type of a list's elements. */
export type Element<T> = T extends readonly (infer Item)[] ? Item : never;

type Untyped = GraphNode | GraphRelationship;

/** The names of the properties of a node, a relationship or a map. */
export type KeyOf<T> = T extends Untyped
  ? string
  : T extends { readonly id: number }
    ? Exclude<Key<T>, 'id' | 'startId' | 'endId'>
    : T extends readonly unknown[] | Date
      ? never
      : T extends object
        ? keyof T & string
        : never;

export type PropertyOf<T, K> = T extends Untyped
  ? PropertyValue
  : T extends object
    ? ValueOf<T, K>
    : null;

/** Values for some properties. With `Absent`, that removes one. */
export type Assignments<T, Absent = never> = {
  readonly [K in KeyOf<NonNullable<T>>]?:
    Operand<PropertyOf<NonNullable<T>, K>> | (Absent & NullOf<PropertyOf<NonNullable<T>, K>>);
};

/** The rows of a query that returns these columns. */
export type RowOf<Columns> = { -readonly [K in keyof Columns]: Yielded<Columns[K]> };
