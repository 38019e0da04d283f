import {
  checkCount,
  checkFunction,
  checkOptions,
  invalidArgument,
} from '../../src/core/arguments.js';
import { describe, quote } from '../../src/core/describe.js';
import { overlap, type Association } from '../../src/model/model.js';
import { parameter } from '../../src/query/parameter.js';
import type { Repeat, Step } from '../../src/query/plan.js';
import { actsOnWhole } from '../../src/query/steps.js';
import { Shape } from '../shape.js';
import {
  chainStateOf,
  deeper,
  invalidQuery,
  larger,
  NONE,
  withStep,
  type ChainState,
  type Place,
} from './state.js';

/** How many times to go: from `min`, 1 by default, to `max`, which has no bound by default. */
export interface Depth {
  readonly min?: number | undefined;
  readonly max?: number | undefined;
}

/** Calls a custom step on a chain object for the state. */
export type RunStep = (state: ChainState) => unknown;

export function addHop(state: ChainState, association: Association): ChainState {
  const { mapper, steps, nextVariable, along } = state;
  const legs = state.current.legs + 1;
  const via = { variable: nextVariable, shape: mapper.relationshipShape(association), legs };
  const current = {
    variable: nextVariable + 1,
    shape: mapper.shape(association.targets),
    via,
    legs,
  };
  const { link } = association;
  return {
    ...withStep(state, {
      kind: 'hop',
      ...link,
      relationshipAs: via.variable,
      as: current.variable,
    }),
    current,
    depth: deeper(state),
    nextVariable: nextVariable + 2,
    lastHop: { association, at: steps.length },
    along: along && [...along, via.shape, current.shape],
  };
}

export function addAliases(state: ChainState, named: readonly [string, Place][]): ChainState {
  const aliases = new Map(state.aliases);
  for (const [alias, place] of named) {
    if (typeof alias !== 'string')
      throw invalidArgument(`as() needs a name, not ${describe(alias)}.`);
    if (aliases.has(alias)) throw invalidQuery(`The chain has the alias ${quote(alias)} already.`);
    aliases.set(alias, place);
  }
  return { ...state, aliases };
}

export function addDistinct(state: ChainState): ChainState {
  const { variable, shape } = state.current;
  const current = { variable, shape, legs: 0 };
  const aliases = [...state.aliases].filter(([, place]) => place.variable === variable);
  return {
    ...withStep(state, { kind: 'distinct' }),
    current,
    aliases: new Map(aliases.map(([alias]) => [alias, current])),
    lastHop: undefined,
    along: [shape],
  };
}

/** Turns the last hop, with the filters after it, into a recursion. */
export function addHops(state: ChainState, depth: number | Depth | undefined): ChainState {
  const { steps, lastHop, current } = state;
  const [hop, ...filters] = steps.slice(lastHop?.at);
  if (!lastHop || hop?.kind !== 'hop' || filters.some(({ kind }) => kind !== 'where')) {
    throw invalidQuery('hops() must follow an association, with nothing but filters in between.');
  }
  const { owner, name, targets } = lastHop.association;
  if (!overlap(targets, [owner])) {
    throw invalidQuery(
      `hops() needs an association that leads back to its own class, and ${owner.name}.${name} ` +
        'does not. Go round several associations with repeat().',
    );
  }
  const range = typeof depth === 'number' ? { min: depth, max: depth } : depth;
  const before = { ...state, steps: steps.slice(0, lastHop.at) };
  const step = repeatStep(
    state.nextVariable,
    state.nextVariable + 1,
    [hop, ...filters],
    range,
    true,
  );
  const shape = range?.min === 0 ? widened(state, [owner]) : current.shape;
  const end = { variable: step.as, shape, legs: current.legs };
  const aliases = [...state.aliases]
    .filter(([, place]) => place !== current.via)
    .map(([alias, place]): [string | symbol, Place] => [alias, place === current ? end : place]);
  const preloads = new Map(state.preloads).set(
    end.variable,
    state.preloads.get(current.variable) ?? [],
  );
  const nextVariable = step.as + 1;
  return {
    ...withStep(before, step),
    current: end,
    aliases: new Map(aliases),
    preloads,
    nextVariable,
  };
}

/** Applies a custom step, whose aliases are its own. */
export function addThrough(state: ChainState, step: unknown, run: RunStep): ChainState {
  // Out of the step's sight, the chain's own aliases still move and end as its calls make them.
  const outer = [...state.aliases].map(([alias, place]) => ({ alias, place, key: Symbol() }));
  const aliases = new Map(outer.map(({ key, place }) => [key, place]));
  const inner = runCustom('through()', step, run, { ...state, aliases, size: larger(state) });
  const kept = outer.flatMap(({ alias, key }): [string | symbol, Place][] => {
    const place = inner.aliases.get(key);
    return place === undefined ? [] : [[alias, place]];
  });
  return { ...inner, aliases: new Map(kept) };
}

export function addRepeat(
  state: ChainState,
  step: unknown,
  run: RunStep,
  depth: number | Depth | undefined,
): ChainState {
  const startAs = state.nextVariable;
  const { shape, legs } = state.current;
  // The first step only marks the body's chain as its own.
  const body = runCustom('repeat()', step, run, {
    ...state,
    steps: [{ kind: 'focus', of: startAs }],
    current: { variable: startAs, shape, legs: 0 },
    aliases: NONE,
    depth: deeper(state),
    nextVariable: startAs + 1,
    lastHop: undefined,
  });
  if (!overlap(body.current.shape.nodeModels, shape.nodeModels)) {
    const ends = `from ${shape.owner} to ${body.current.shape.owner}`;
    throw invalidQuery(
      `The step of repeat() must end at the class it starts at, but leads ${ends}.`,
    );
  }
  const range = typeof depth === 'number' ? { min: depth, max: depth } : depth;
  const repeat = repeatStep(startAs, body.nextVariable, body.steps.slice(1), range, false);
  const whole = actsOnWhole(repeat.body, true);
  const endShape = range?.min === 0 ? widened(body, shape.nodeModels) : body.current.shape;
  return {
    ...withStep({ ...state, size: body.size }, repeat),
    depth: body.depth,
    current: { variable: repeat.as, shape: endShape, legs: legs + 1 },
    aliases: whole ? NONE : state.aliases,
    nextVariable: repeat.as + 1,
    lastHop: undefined,
    along: whole ? undefined : body.along,
    emptyFilter: body.emptyFilter,
  };
}

/** Runs a caller's function from chain to chain, and checks that it built on what it was given. */
export function runCustom(
  call: string,
  step: unknown,
  run: RunStep,
  given: ChainState,
): ChainState {
  checkFunction(step, call);
  const result = chainStateOf(run(given));
  if (result !== undefined && result.steps[0] === given.steps[0]) return result;
  throw invalidArgument(`The function given to ${call} must return a chain built on its argument.`);
}

function repeatStep(
  startAs: number,
  as: number,
  body: readonly Step[],
  depth: Depth | undefined,
  trail: boolean,
): Repeat {
  const call = trail ? 'hops()' : 'repeat()';
  checkOptions(depth, ['min', 'max'], call);
  const { min: lowest = 1, max: highest = Infinity } = depth ?? {};
  const min = checkCount(lowest, `The min of ${call}`);
  const bound = highest === Infinity ? Number.MAX_SAFE_INTEGER : highest;
  const max = checkCount(bound, `The max of ${call}`, min);
  const [least, most] = [parameter('bigint', min), parameter('bigint', max)];
  return { kind: 'repeat', startAs, body, as, min: least, max: most, shallowMin: min <= 1, trail };
}

/** With no step taken, the start is an end too, and it may be of another class. */
function widened({ mapper, current }: ChainState, start: Association['targets']): Shape {
  const models = new Set([...current.shape.nodeModels, ...start]);
  return models.size === current.shape.models.length
    ? current.shape
    : new Shape(mapper, [...models]);
}
