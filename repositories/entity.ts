import { recordFor } from '../src/model/class-record.js';
import { entityToJson } from './entity-json.js';

declare const ends: unique symbol;

/** The base class of a `@Node` model. */
export abstract class NodeEntity {
  /** Given by the database, when the entity is first saved. */
  readonly id!: number;

  /** The entity as plain data, by class-transformer's rules, with any preloaded associations. */
  toJSON(): Record<string, unknown> {
    return entityToJson(this);
  }
}

/** The base class of a `@Relationship` model, from a `Start` to an `End`. */
export abstract class RelationshipEntity<Start = NodeEntity, End = NodeEntity> {
  declare readonly [ends]?: { readonly start: Start; readonly end: End };
  /** Given by the database, when the entity is first saved. */
  readonly id!: number;
  /** The id of the node that it starts at. It cannot change once saved. */
  startId!: number;
  /** The id of the node that it ends at. It cannot change once saved. */
  endId!: number;

  /** The entity as plain data, by class-transformer's rules. */
  toJSON(): Record<string, unknown> {
    return entityToJson(this);
  }
}

recordFor(NodeEntity).base = 'node';
recordFor(RelationshipEntity).base = 'relationship';

type Constructor<Args extends unknown[], Instance> = abstract new (...args: Args) => Instance;

/** A class like `Base`, with the members of `Entity` as well. */
export type Mixed<Base extends Constructor<never[], object>, Entity> = Omit<Base, 'prototype'> &
  Constructor<ConstructorParameters<Base>, InstanceType<Base> & Entity>;

/** For a node model that must extend another class: `extends NodeMixin(SomeBase)`. */
export function NodeMixin<Base extends Constructor<never[], object>>(
  base: Base,
): Mixed<Base, NodeEntity> {
  const mixed = withIdentity(base);
  recordFor(mixed).base = 'node';
  // The subclass has every member of NodeEntity, which the compiler cannot follow.
  return mixed as never;
}

/** For a relationship model that must extend another class. */
export function RelationshipMixin<
  Base extends Constructor<never[], object>,
  Start = NodeEntity,
  End = NodeEntity,
>(base: Base): Mixed<Base, RelationshipEntity<Start, End>> {
  class WithEnds extends withIdentity(base) {
    startId!: number;
    endId!: number;
  }
  recordFor(WithEnds).base = 'relationship';
  // The subclass has every member of RelationshipEntity, which the compiler cannot follow.
  return WithEnds as never;
}

function withIdentity(base: Constructor<never[], object>): Constructor<never[], NodeEntity> {
  abstract class Entity extends base {
    readonly id!: number;

    toJSON(): Record<string, unknown> {
      return entityToJson(this);
    }
  }
  return Entity;
}
