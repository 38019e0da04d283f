import { quote, show } from '../../src/core/describe.js';
import { LimitError, QueryError } from '../../src/core/errors.js';
import type { Association } from '../../src/model/model.js';
import type { Step, Variable } from '../../src/query/plan.js';
import { FIRST } from '../../src/query/steps.js';
import type { Mapper } from '../mapper.js';
import type { Shape } from '../shape.js';

/** A place in a chain: a variable of its plan, and what that holds. */
export interface Place {
  readonly variable: Variable;
  readonly shape: Shape;
  /** The relationship that led here, while each row has just one. */
  readonly via?: Place | undefined;
  /** How many hops and repeats lead here from the start of the path. */
  readonly legs: number;
}

/** An association to load for all the nodes that a chain gives. */
export interface Preload {
  readonly association: Association;
  /** Its chain from any one parent. */
  readonly chain: ChainState;
}

/** All that a chain is. It is never changed: each step makes a new one. */
export interface ChainState {
  readonly mapper: Mapper;
  readonly steps: readonly Step[];
  readonly current: Place;
  /** Inside a custom step, those of the chain around it are kept under symbols. */
  readonly aliases: ReadonlyMap<string | symbol, Place>;
  /** How many steps there are, with those inside other steps. */
  readonly size: number;
  /** How many hops, slices, repeats and nested chains lead here. */
  readonly depth: number;
  /** The first variable that is not yet in use. */
  readonly nextVariable: Variable;
  /** The association of the last hop, and the index of its step, or of the `hops()` made of it. */
  readonly lastHop: { readonly association: Association; readonly at: number } | undefined;
  /** What may lie along a path, or `undefined` where the plan keeps no paths. */
  readonly along: readonly Shape[] | undefined;
  readonly preloads: ReadonlyMap<Variable, readonly Preload[]>;
  /** How many `with()` lie around this chain. */
  readonly preloadLevel: number;
  /** Whether some filter was `{}`, after which a write to all rows is likely a mistake. */
  readonly emptyFilter: boolean;
}

/** The key under which a chain object holds its state. A name could clash with an association. */
export const STATE = Symbol('chain');

export const NONE: ReadonlyMap<never, never> = new Map<never, never>();

const MOST_STEPS = 1000;

/** Postgres takes long to plan joins much deeper than this. The rounds of `hops()` are one. */
const MOST_DEPTH = 64;

export function startChain(mapper: Mapper, shape: Shape, first: Step): ChainState {
  return {
    mapper,
    steps: [first],
    current: { variable: FIRST, shape, legs: 0 },
    aliases: NONE,
    size: 1,
    depth: 0,
    nextVariable: FIRST + 1,
    lastHop: undefined,
    along: [shape],
    preloads: NONE,
    preloadLevel: 0,
    emptyFilter: false,
  };
}

export function withStep(state: ChainState, step: Step): ChainState {
  return { ...state, steps: [...state.steps, step], size: larger(state) };
}

/** The size with one more step. */
export function larger({ size }: ChainState): number {
  if (size < MOST_STEPS) return size + 1;
  throw new LimitError(
    `A chain may have ${MOST_STEPS} steps. Join conditions with oneOf() or and().`,
  );
}

/** The depth one hop or level further on. */
export function deeper({ depth }: ChainState): number {
  if (depth < MOST_DEPTH) return depth + 1;
  throw new LimitError(
    `A chain may have ${MOST_DEPTH} hops, limits and nested steps in a row. ` +
      'Go further with one hops() or repeat().',
  );
}

/** The state of a chain object, or `undefined` for any other value. */
export function chainStateOf(value: unknown): ChainState | undefined {
  return (value as { [STATE]?: ChainState } | null | undefined)?.[STATE];
}

/** The place that an alias names, or the current one. */
export function placeOf(state: ChainState, alias: string | undefined): Place {
  const place = alias === undefined ? state.current : state.aliases.get(alias);
  if (place !== undefined) return place;
  const names = [...state.aliases.keys()].filter((name) => typeof name === 'string');
  const known = names.map(quote).join(', ') || 'none';
  throw invalidQuery(
    `The chain has no alias ${show(alias)}. It has: ${known}. Name a place with as(), and note ` +
      'that distinct() ends earlier aliases.',
  );
}

/** The relationship at a place, or the one that led to it. */
export function relationshipAt(place: Place, call: string): Place {
  const relationship = place.shape.table === 'relationship' ? place : place.via;
  if (relationship !== undefined) return relationship;
  throw invalidQuery(
    `${call} needs the one relationship that led to each ${place.shape.owner}, so it must follow ` +
      'a single hop, with no distinct(), hops() or repeat() in between. paths() gives whole paths.',
  );
}

/** The chain's steps, ending with this place as the current one. */
export function focusOn(state: ChainState, { variable }: Place): readonly Step[] {
  if (variable === state.current.variable) return state.steps;
  return [...state.steps, { kind: 'focus', of: variable }];
}

export function invalidQuery(message: string): QueryError {
  return new QueryError('INVALID_QUERY', message);
}
