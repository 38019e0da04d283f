import { invalidArgument } from '../../src/core/arguments.js';
import { describe, isPlainObject } from '../../src/core/describe.js';
import { LimitError } from '../../src/core/errors.js';
import { encodeLabels } from '../../src/core/labels.js';
import { readId, readText } from '../../src/core/records.js';
import type { Plan } from '../../src/query/plan.js';
import { anchor, anchors } from '../../src/query/steps.js';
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

function addPath(state: ChainState, names: readonly string[], at = 0): ChainState {
  const name = names[at];
  return name === undefined ? state : addOne(state, name, (it) => addPath(it, names, at + 1));
}

/** Requests for one association add up, as `with('lessons.teachers', 'lessons.room')` needs. */
function addOne(state: ChainState, name: string, refine: Refine): ChainState {
  const { mapper, current } = state;
  const association = current.shape.association(name);
  const preloadLevel = state.preloadLevel + 1;
  const { nesting } = mapper.store.limits;
  if (preloadLevel > nesting) {
    throw new LimitError(`with() goes deeper than limits.nesting (${nesting}).`);
  }
  const others = state.preloads.get(current.variable) ?? [];
  const earlier = others.find((it) => it.association === association);
  const parent = { ...startChain(mapper, current.shape, anchor(0)), preloadLevel };
  const start = earlier?.chain ?? addHop(parent, association);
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
  const states = parents.flatMap((parent) => stateOf(parent) ?? []);
  const ids = [...new Set(states.map(({ record }) => record?.id ?? 0))];
  const { children, lists } = await readChildren(chain, ids, signal);
  await preload(chain, chain.current, [...children.values()], signal);
  const byParent = new Map(ids.map((id, at) => [id, lists[at]]));
  for (const state of states) {
    // The statement that listed an id also read its node.
    const found = byParent.get(state.record?.id ?? 0)?.map((id) => children.get(id) as object);
    const loaded = association.many ? (found ?? []) : (found?.[0] ?? null);
    (state.loaded ??= new Map()).set(association.name, loaded);
  }
}

/** Each parent's list of ids, and one entity for each id, however many parents lead to it. */
async function readChildren(
  { mapper, steps, current }: ChainState,
  parentIds: readonly number[],
  signal: AbortSignal | undefined,
): Promise<{ children: Map<number, object>; lists: number[][] }> {
  const usualLabels = encodeLabels(current.shape.nodeModels[0]?.labels ?? []);
  const result = { kind: 'endsOfEach', usualLabels } as const;
  const plan: Plan = { steps: steps.with(0, anchors(parentIds)), result };
  const children = new Map<number, object>();
  let lists: number[][] = [];
  for (const row of await mapper.store.run(plan, signal)) {
    if (row[0] === null) lists = JSON.parse(readText(row, 1)) as number[][];
    else {
      const id = readId(row[0]);
      const [version, labels] = [Number(row[1] ?? 1), row[3] ?? usualLabels];
      children.set(id, current.shape.wrap({ id, version, properties: readText(row, 2), labels }));
    }
  }
  return { children, lists };
}
