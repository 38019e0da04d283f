import { checkFunction, checkName, invalidArgument } from '../core/arguments.js';
import type { Direction } from '../core/direction.js';
import type { GraphRelationship } from '../core/graph-relationship.js';
import { ANY_LABELS } from '../core/labels.js';
import type { Path } from '../core/path.js';
import { EVERY_WAY, isNone, joinTypes, type Types, type Ways } from '../core/ways.js';

/** A value that a branch inherits from its parent, and hands down to its children. */
export interface BranchState<S> {
  /** The inherited value, also after `set`. */
  get(): S;
  /** Sets the value that is handed down. Without it, that is the inherited one. */
  set(value: S): void;
}

/** Chooses, from the relationships offered at the end of a path, those to follow, in order. */
export type ExpandFunction<S = unknown> = (
  path: Path,
  offered: GraphRelationship[],
  state: BranchState<S>,
) => Iterable<GraphRelationship> | PromiseLike<Iterable<GraphRelationship>>;

/** Your own choice of the ways on. Give `reverse` if it is another when walked from the end. */
export type Expander<S = unknown> =
  ExpandFunction<S> | { expand: ExpandFunction<S>; reverse?(): Expander<S> };

/** What a traversal or finder follows: the types listed for each direction, then an expander. */
export interface Expansion<S = unknown> extends Readonly<Record<Direction, Types>> {
  readonly expander?: Expander<S> | undefined;
}

/** With nothing listed, every relationship is followed, either way. */
export const DEFAULT_EXPANSION: Expansion<never> = { out: [], in: [], both: [] };

/** The methods that traversals and finders share. Each gives a new builder. */
export abstract class Expanding<Self, S = unknown> {
  /** @internal */
  protected abstract get expansion(): Expansion<S>;

  /** @internal */
  protected abstract withExpansion(expansion: Expansion<S>): Self;

  /** Also follows these types from start to end. With none, all types. */
  outgoing(...types: string[]): Self {
    return this.#follow('out', types, 'outgoing()');
  }

  /** Also follows these types from end to start. With none, all types. */
  incoming(...types: string[]): Self {
    return this.#follow('in', types, 'incoming()');
  }

  /** Also follows these types either way. With none, all types. */
  both(...types: string[]): Self {
    return this.#follow('both', types, 'both()');
  }

  /**
   * Lets your own code choose the ways on, in the place of any earlier expander. It is offered what
   * `outgoing`, `incoming` and `both` named before it, or else every relationship.
   */
  expand(expander: Expander<S>): Self {
    checkFunction(expandFunctionOf(expander), 'expand()');
    return this.withExpansion({ ...this.expansion, expander });
  }

  #follow(direction: Direction, types: readonly string[], call: string): Self {
    const { expansion } = this;
    if (expansion.expander !== undefined) {
      throw invalidArgument(`${call} cannot follow expand(). Name the types before the expander.`);
    }
    for (const type of types) checkName(type, `A type of ${call}`);
    const joined = joinTypes(expansion[direction], types.length === 0 ? 'all' : types);
    return this.withExpansion({ ...expansion, [direction]: joined });
  }
}

export function expandFunctionOf<S>(expander: Expander<S>): ExpandFunction<S> {
  return typeof expander === 'object' ? expander?.expand?.bind?.(expander) : expander;
}

/** All that an expansion offers, as the ways of one adjacency. */
export function offeredWays(expansion: Record<Direction, Types>): Ways {
  const [out, back] = [expansion.out, expansion.in].map((it) => joinTypes(it, expansion.both));
  return isNone(out!) && isNone(back!) ? EVERY_WAY : { out: out!, in: back!, labels: ANY_LABELS };
}
