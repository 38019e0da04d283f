import { checkFunction, checkName, invalidArgument } from '../core/arguments.js';
import { describe } from '../core/describe.js';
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

/** The state of a start: a value, or a function that computes it from the start's path. */
export type InitialState<S> = S | ((start: TraversalPath) => S | PromiseLike<S>);

/** A path as a traversal gives it. A long one makes its two arrays when they are first read. */
export interface TraversalPath extends Path {
  /** The last of `relationships`, without the cost of making that array. Not enumerable. */
  readonly lastRelationship: GraphRelationship | undefined;
}

/** Chooses, from the relationships offered at the end of a path, those to follow, in order. */
export type ExpandFunction<S = unknown> = (
  path: TraversalPath,
  offered: GraphRelationship[],
  state: BranchState<S>,
) => Iterable<GraphRelationship> | PromiseLike<Iterable<GraphRelationship>>;

/** Your own choice of the ways on. Give `reverse` if it is another when walked from the end. */
export type Expander<S = unknown> =
  | ExpandFunction<S>
  | {
      expand: ExpandFunction<S>;
      reverse?(): Expander<S>;
      /** @internal The only types that a stock expander chooses. */
      readonly onlyTypes?: readonly string[];
    };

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

/** What is listed for each direction, or else what a stock expander asks for. */
export function listedTypes<S>(expansion: Expansion<S>): Record<Direction, Types> {
  const { out, in: back, both, expander } = expansion;
  const asked = typeof expander === 'object' && expander.onlyTypes;
  return asked && [out, back, both].every(isNone) ? { out, in: back, both: asked } : expansion;
}

/** Every type that an expansion may follow, for `Needs.types`. */
export function neededTypes<S>(expansion: Expansion<S>): Types {
  const ways = offeredWays(listedTypes(expansion));
  return joinTypes(ways.out, ways.in);
}

/** The same expansion, walked from the other end. */
export function reverseExpansion<S>(expansion: Expansion<S>): Expansion<S> {
  let { expander } = expansion;
  if (typeof expander === 'object' && expander.reverse !== undefined) {
    expander = expander.reverse();
    if (typeof expandFunctionOf(expander) !== 'function') {
      throw invalidArgument(
        `An expander's reverse() must return an expander, not ${describe(expander)}.`,
      );
    }
  }
  return { out: expansion.in, in: expansion.out, both: expansion.both, expander };
}
