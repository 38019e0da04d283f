import { invalidArgument } from '../../src/core/arguments.js';
import { describe, isPlainObject } from '../../src/core/describe.js';
import { LimitError } from '../../src/core/errors.js';
import { readId, readRecord } from '../../src/core/records.js';
import { anchor, recordsOf } from '../../src/query/steps.js';
import { stateOf } from '../entity-state.js';
import { addHop, runCustom } from './moves.js';
import { invalidQuery, startChain, type ChainState, type Place, type Preload } from './state.js';

type Refine = (chain: ChainState) => ChainState;

/** @param run Calls a caller's function on a chain object for the state. */
export function addPreloads(
  state: ChainState,
  requests: readonly unknown[],
  run: (step: unknown, state: ChainState) => unknown,
): ChainState {
  return requests.reduce((result: ChainState, request) => {
    if (typeof request === 'string') return addPath(result, request.split('.'));
    if (!isPlainObject(request)) {
      throw invalidArgument(`with() needs names, or functions by name, not ${describe(request)}.`);
    }
    return Object.entries(request).reduce(
      (outer, [name, step]) =>
        addOne(outer, name, (chain) => runCustom('with()', step, (it) => run(step, it), chain)),
      result,
    );
  }, state);
}

function addPath(state: ChainState, names: readonly string[]): ChainState {
  const { nesting } = state.mapper.store.limits;
  if (names.length > nesting) {
    throw new LimitError(`The path given to with() is longer than limits.nesting (${nesting}).`);
  }
  const [name, ...rest] = names;
  return name === undefined ? state : addOne(state, name, (chain) => addPath(chain, rest));
}

/** Requests for one association add up, as `with('lessons.teachers', 'lessons.room')` needs. */
function addOne(state: ChainState, name: string, refine: Refine): ChainState {
  const { mapper, current } = state;
  const association = current.shape.association(name);
  const others = state.preloads.get(current.variable) ?? [];
  const earlier = others.find((it) => it.association === association);
  const start = earlier?.chain ?? addHop(startChain(mapper, current.shape, anchor(0)), association);
  const chain = refine(start);
  if (chain.current.variable !== start.current.variable) {
    throw invalidQuery(
      `The function for ${name} in with() may filter, order and limit, but not hop.`,
    );
  }
  const preloads = [...others.filter((it) => it !== earlier), { association, chain }];
  return { ...state, preloads: new Map(state.preloads).set(current.variable, preloads) };
}

/** Loads what `with()` asked for at a place: one statement per association, for all entities. */
export async function preload(
  state: ChainState,
  place: Place,
  entities: readonly object[],
  signal: AbortSignal | undefined,
): Promise<void> {
  if (entities.length === 0) return;
  for (const request of state.preloads.get(place.variable) ?? []) {
    await loadOne(request, entities, signal);
  }
}

async function loadOne(
  { association, chain }: Preload,
  parents: readonly object[],
  signal: AbortSignal | undefined,
): Promise<void> {
  const { mapper, steps, current } = chain;
  const states = parents.flatMap((parent) => stateOf(parent) ?? []);
  const ids = [...new Set(states.map(({ record }) => record?.id ?? 0))];
  const groups = await mapper.store.readEach(
    { steps, result: recordsOf(current.variable) },
    ids,
    signal,
  );
  // A node that several parents lead to is one entity, and is decoded once.
  const children = new Map<number, object>();
  const byParent = new Map<number | undefined, object[]>();
  groups.forEach((rows, at) => {
    const entities = rows.map((row) => {
      const id = readId(row[0]);
      const child = children.get(id) ?? current.shape.wrap(readRecord('node', row));
      children.set(id, child);
      return child;
    });
    byParent.set(ids[at], entities);
  });
  await preload(chain, current, [...children.values()], signal);
  for (const state of states) {
    const found = byParent.get(state.record?.id) ?? [];
    (state.loaded ??= new Map()).set(
      association.name,
      association.many ? found : (found[0] ?? null),
    );
  }
}
