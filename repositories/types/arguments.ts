import type { CallOptions } from '../../src/core/arguments.js';
import type { RelationshipEntity } from '../entity.js';
import type {
  AnyRelationship,
  Key,
  NodeArgument,
  SomeValues,
  Values,
  ValuesArgument,
} from './values.js';

/** The two node arguments of a relationship class. */
export type Ends<E> =
  E extends RelationshipEntity<infer Start, infer End>
    ? [start: NodeArgument<Start>, end: NodeArgument<End>]
    : never;

/** The arguments that make an entity: its values, after its two nodes if it is a relationship. */
export type NewArguments<E, V = Values<E>> = [E] extends [AnyRelationship]
  ? [...Ends<E>, ...ValuesArgument<V>]
  : ValuesArgument<V>;

/** One row of a batch: a node's values, or `[start, end, values]`. */
export type NewRow<E> = [E] extends [AnyRelationship] ? Readonly<NewArguments<E>> : Values<E>;

/** For a node, a unique key's values and then the others. For a relationship, as in `create`. */
export type FindOrCreateArguments<E, K extends keyof SomeValues<E>> = [E] extends [AnyRelationship]
  ? NewArguments<E>
  : [
      key: { readonly [P in K]: NonNullable<SomeValues<E>[P]> },
      ...ValuesArgument<NoInfer<Omit<Values<E>, K>>>,
    ];

/** The options of `upsertMany`. */
export interface UpsertOptions<E> extends CallOptions {
  /** The unique key that tells rows apart. Left out, relationships are told by their ends. */
  readonly on?: readonly Key<E>[] | undefined;
}

/** The options of a call that reads one entity. */
export interface FindOptions extends CallOptions {
  /**
   * Locks the row until the transaction ends. `update` makes other writers and lockers wait, and
   * `share` only writers and those who ask for `update`.
   */
  readonly lock?: 'update' | 'share' | undefined;
}
