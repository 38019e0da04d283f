import { invalidArgument } from '../../src/core/arguments.js';
import { idOf } from '../../src/core/reference.js';
import { readFilter } from '../../src/query/filter.js';
import { isVacuous, type Predicate } from '../../src/query/predicate.js';
import { idIn, where } from '../../src/query/steps.js';
import { addHop, runCustom, type RunStep } from './moves.js';
import { chainStateOf, deeper, invalidQuery, placeOf, relationshipAt, withStep } from './state.js';
import type { ChainState, Place } from './state.js';

export function addPredicate(state: ChainState, predicate: Predicate): ChainState {
  return withStep(state, where(predicate));
}

export function addFilter(
  state: ChainState,
  { variable, shape }: Place,
  filter: unknown,
): ChainState {
  const predicate = readFilter(filter, variable, shape, state.mapper.store.limits);
  return isVacuous(predicate) ? { ...state, emptyFilter: true } : addPredicate(state, predicate);
}

/** After `hops()`, the filter goes inside the recursion, and holds for every relationship. */
export function addRelationshipFilter(state: ChainState, filter: unknown): ChainState {
  const { steps, lastHop, mapper } = state;
  const [repeat, ...later] = lastHop === undefined ? [] : steps.slice(lastHop.at);
  const [hop] = repeat?.kind === 'repeat' ? repeat.body : [];
  if (lastHop === undefined || repeat?.kind !== 'repeat' || hop?.kind !== 'hop') {
    return addFilter(state, relationshipAt(state.current, 'whereRel()'), filter);
  }
  if (later.some(({ kind }) => kind === 'slice')) {
    throw invalidQuery('whereRel() on hops() must come before limit() and offset().');
  }
  const place = {
    variable: hop.relationshipAs,
    shape: mapper.relationshipShape(lastHop.association),
    legs: 0,
  };
  const inner = addFilter({ ...state, steps: repeat.body }, place, filter);
  return { ...inner, steps: steps.with(lastHop.at, { ...repeat, body: inner.steps }) };
}

/** Whether a place holds one of some nodes or relationships. `null` stands for none. */
export function isOneOf(state: ChainState, place: Place, given: unknown, call: string): Predicate {
  const list: unknown[] = Array.isArray(given) ? Array.from(given) : given === null ? [] : [given];
  const ids = list.map((item) => idOf(item, place.shape.table, state.mapper.store, call));
  return idIn(place.variable, ids);
}

/** @param filter A filter, or a function that goes on from the neighbours' chain. */
export function addHas(
  state: ChainState,
  wanted: boolean,
  name: string,
  filter: unknown,
  run: RunStep,
): ChainState {
  const { variable, shape } = state.current;
  const from: ChainState = { ...state, steps: [{ kind: 'focus', of: variable }] };
  let inner = addHop(from, shape.association(name));
  if (typeof filter === 'function') inner = runCustom('whereHas()', filter, run, inner);
  else if (filter !== undefined) inner = addFilter(inner, inner.current, filter);
  const exists: Predicate = { kind: 'exists', of: variable, steps: inner.steps.slice(1) };
  const { nextVariable, size, emptyFilter } = inner;
  const after = { ...state, nextVariable, size, emptyFilter };
  return addPredicate(after, wanted ? exists : { kind: 'not', predicate: exists });
}

export function addExcept(state: ChainState, excluded: unknown): ChainState {
  const { current } = state;
  const chain = chainStateOf(excluded);
  const other = typeof excluded === 'string' ? placeOf(state, excluded) : chain?.current;
  if (other !== undefined && other.shape.table !== current.shape.table) {
    throw invalidArgument(
      `except() cannot take ${other.shape.table}s from ${current.shape.table}s.`,
    );
  }
  if (chain !== undefined && chain.mapper !== state.mapper) {
    throw invalidArgument('except() was given a chain of another graph.');
  }
  if (chain !== undefined) return addExceptChain(state, chain);
  const predicate: Predicate = other
    ? { kind: 'same', of: current.variable, other: { of: other.variable } }
    : isOneOf(state, current, excluded, 'except()');
  return addPredicate(state, { kind: 'not', predicate });
}

function addExceptChain(state: ChainState, other: ChainState): ChainState {
  // A slice by an index states its filters twice, which chains within chains would multiply.
  const apart = other.steps.map((it) => (it.kind === 'order' ? { ...it, indexed: false } : it));
  const predicate: Predicate = { kind: 'among', of: state.current.variable, apart };
  const [size, depth] = [state.size + other.size, Math.max(state.depth, deeper(other))];
  return addPredicate({ ...state, size, depth }, { kind: 'not', predicate });
}
