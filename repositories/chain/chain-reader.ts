import {
  checkCount,
  checkOptions,
  invalidArgument,
  type CallOptions,
} from '../../src/core/arguments.js';
import { isPlainObject } from '../../src/core/describe.js';
import type { Path } from '../../src/core/path.js';
import { readText } from '../../src/core/records.js';
import { checkFlag } from '../../src/database/check-flag.js';
import type { Statement } from '../../src/database/statement.js';
import { Operator } from '../../src/query/operators.js';
import { parameter } from '../../src/query/parameter.js';
import type { Step } from '../../src/query/plan.js';
import { recordsOf } from '../../src/query/steps.js';
import type { NodeEntity } from '../entity.js';
import type {
  AnyRelationship,
  Argument,
  Filter,
  Key,
  KeyTo,
  NodeArgument,
  ValueOf,
} from '../types/values.js';
import { readEntities, readPaths, readWithRelationships, streamEntities } from './entities.js';
import { fieldAt } from './fields.js';
import { addFilter, addPredicate, isOneOf } from './filters.js';
import { readPage, type Page } from './page.js';
import { readAggregate, readCount, readExists, readGroups, readValues } from './scalars.js';
import { focusOn, placeOf, relationshipAt, STATE, type ChainState, type Place } from './state.js';
import type { At, ReadOptions } from './types.js';

type Extremes = number | bigint | string | Date;

/** The relationship that an alias names or was reached by. Only the former's type is known. */
type RelationshipAt<R, A, K extends keyof A> = [K] extends [never]
  ? R
  : A[K] extends AnyRelationship
    ? A[K]
    : AnyRelationship;

/** The calls that run a chain. Each is one statement, and one more per association preloaded. */
export class ChainReader<N, R, A> {
  /** @internal */
  readonly [STATE]: ChainState;

  /** @internal */
  constructor(state: ChainState) {
    this[STATE] = state;
  }

  /** Every row. Without `orderBy`, their order is not defined. */
  async toArray<K extends keyof A = never>(options?: ReadOptions<K>): Promise<At<N, A, K>[]> {
    const state = this[STATE];
    const place = target(state, options, 'toArray()');
    return typed(readEntities(state, place, state.steps, options?.signal));
  }

  /** The first row, by id unless the chain is ordered. */
  async first<K extends keyof A = never>(options?: ReadOptions<K>): Promise<At<N, A, K> | null> {
    return typed(
      edge(this[STATE], target(this[STATE], options, 'first()'), false, options?.signal),
    );
  }

  /** The last row, by id unless the chain is ordered. */
  async last<K extends keyof A = never>(options?: ReadOptions<K>): Promise<At<N, A, K> | null> {
    return typed(edge(this[STATE], target(this[STATE], options, 'last()'), true, options?.signal));
  }

  /** One row at random, or up to `count` different rows. */
  sample<K extends keyof A = never>(options?: ReadOptions<K>): Promise<At<N, A, K> | null>;
  sample<K extends keyof A = never>(
    count: number,
    options?: ReadOptions<K>,
  ): Promise<At<N, A, K>[]>;
  async sample(
    first?: number | ReadOptions<keyof A>,
    second?: ReadOptions<keyof A>,
  ): Promise<unknown> {
    const state = this[STATE];
    const single = first === undefined || typeof first === 'object';
    const options = single ? (first ?? second) : second;
    const limit = parameter('bigint', single ? 1 : checkCount(first, 'The size of a sample'));
    const steps: Step[] = [...state.steps, { kind: 'sample', limit }];
    const found = await readEntities(
      state,
      target(state, options, 'sample()'),
      steps,
      options?.signal,
    );
    return single ? (found[0] ?? null) : found;
  }

  /** One page. It goes on from the last row's sort keys, so writes elsewhere shift nothing. */
  async page<K extends keyof A = never>(
    options: ReadOptions<K> & { readonly size: number; readonly after?: string | null | undefined },
  ): Promise<Page<At<N, A, K>>> {
    const place = target(this[STATE], options ?? {}, 'page()', 'size', 'after');
    return typed(readPage(this[STATE], place, options?.size, options?.after, options?.signal));
  }

  /** The rows one by one, in bounded memory. `for await` on the chain itself does the same. */
  stream<K extends keyof A = never>(options?: ReadOptions<K>): AsyncGenerator<At<N, A, K>> {
    const state = this[STATE];
    return typed(streamEntities(state, target(state, options, 'stream()'), options?.signal));
  }

  [Symbol.asyncIterator](): AsyncGenerator<N> {
    return typed(streamEntities(this[STATE], this[STATE].current, undefined));
  }

  /** How many rows there are, or with `distinct` how many different nodes. */
  async count(options?: ReadOptions<keyof A> & { readonly distinct?: boolean }): Promise<number> {
    const state = this[STATE];
    const place = target(state, options, 'count()', 'distinct');
    const steps: readonly Step[] = checkFlag(options?.distinct, 'distinct')
      ? [...focusOn(state, place), { kind: 'distinct' }]
      : state.steps;
    return readCount(state, steps, options?.signal);
  }

  /** Whether there is any row, or one with this id or entity, or one that matches this filter. */
  exists(): Promise<boolean>;
  exists<K extends keyof A = never>(
    what: NoInfer<Argument<At<N, A, K>> | Filter<At<N, A, K>>>,
    options?: ReadOptions<K>,
  ): Promise<boolean>;
  async exists(...given: [what?: unknown, options?: ReadOptions<keyof A>]): Promise<boolean> {
    const state = this[STATE];
    const [what, options] = given;
    if (given.length === 0) return readExists(state, undefined);
    if (what === undefined) {
      throw invalidArgument(
        'exists() was given undefined. Give it nothing, or {}, to mean any row.',
      );
    }
    const place = target(state, options, 'exists()');
    const narrowed =
      isPlainObject(what) || Operator.testOf(what) !== undefined
        ? addFilter(state, place, what)
        : addPredicate(state, isOneOf(state, place, what, 'exists()'));
    return readExists(narrowed, options?.signal);
  }

  /** Whether there is no row. */
  async isEmpty(options?: ReadOptions<keyof A>): Promise<boolean> {
    target(this[STATE], options, 'isEmpty()');
    return !(await readExists(this[STATE], options?.signal));
  }

  /** Whether some row has this node. */
  async includes<K extends keyof A = never>(
    node: NoInfer<Argument<At<N, A, K>>>,
    options?: ReadOptions<K>,
  ): Promise<boolean> {
    const state = this[STATE];
    const predicate = isOneOf(state, target(state, options, 'includes()'), [node], 'includes()');
    return readExists(addPredicate(state, predicate), options?.signal);
  }

  /** One property of every row, with `null` where it is absent. */
  async pluck<P extends Key<At<N, A, K>>, K extends keyof A = never>(
    key: P,
    options?: ReadOptions<K>,
  ): Promise<ValueOf<At<N, A, K>, P>[]> {
    const field = fieldAt(target(this[STATE], options, 'pluck()'), key);
    return typed(readValues(this[STATE], field, options?.signal));
  }

  /** How many rows have each value of a property, the most common first. */
  async groupCount<P extends Key<At<N, A, K>>, K extends keyof A = never>(
    key: P,
    options?: ReadOptions<K>,
  ): Promise<Map<ValueOf<At<N, A, K>, P>, number>> {
    const field = fieldAt(target(this[STATE], options, 'groupCount()'), key);
    return typed(readGroups(this[STATE], field, options?.signal));
  }

  /** The sum of a property over the rows, which is 0 for none. */
  async sum<P extends KeyTo<At<N, A, K>, number | bigint>, K extends keyof A = never>(
    key: P,
    options?: ReadOptions<K>,
  ): Promise<NonNullable<ValueOf<At<N, A, K>, P>> extends bigint ? bigint : number> {
    return typed(aggregate(this[STATE], 'sum', key, options));
  }

  /** The mean of a property over the rows that have it. */
  async average<K extends keyof A = never>(
    key: NoInfer<KeyTo<At<N, A, K>, number | bigint>>,
    options?: ReadOptions<K>,
  ): Promise<number | null> {
    return typed(aggregate(this[STATE], 'average', key, options));
  }

  /** The least value of a property. */
  async min<P extends KeyTo<At<N, A, K>, Extremes>, K extends keyof A = never>(
    key: P,
    options?: ReadOptions<K>,
  ): Promise<ValueOf<At<N, A, K>, P> | null> {
    return typed(aggregate(this[STATE], 'min', key, options));
  }

  /** The greatest value of a property. */
  async max<P extends KeyTo<At<N, A, K>, Extremes>, K extends keyof A = never>(
    key: P,
    options?: ReadOptions<K>,
  ): Promise<ValueOf<At<N, A, K>, P> | null> {
    return typed(aggregate(this[STATE], 'max', key, options));
  }

  /** The last hop's relationship of every row. */
  async rels<K extends keyof A = never>(
    options?: ReadOptions<K>,
  ): Promise<RelationshipAt<R, A, K>[]> {
    const state = this[STATE];
    const place = relationshipAt(target(state, options, 'rels()'), 'rels()');
    return typed(readEntities(state, place, state.steps, options?.signal));
  }

  /** Every row's node, with the relationship that led to it. */
  async withRels<K extends keyof A = never>(
    options?: ReadOptions<K>,
  ): Promise<{ node: At<N, A, K>; relationship: RelationshipAt<R, A, K> }[]> {
    const place = target(this[STATE], options, 'withRels()');
    return typed(readWithRelationships(this[STATE], place, options?.signal));
  }

  /** The last hop's first relationship to this node, by id unless the chain is ordered. */
  async firstRelTo(node: NodeArgument<N>, options?: CallOptions): Promise<R | null> {
    const [state, place] = leadingTo(this[STATE], node, options, 'firstRelTo()');
    return typed(edge(state, place, false, options?.signal));
  }

  /** The last hop's relationships to this node, by id unless the chain is ordered. */
  async relsTo(node: NodeArgument<N>, options?: CallOptions): Promise<R[]> {
    const [state, place] = leadingTo(this[STATE], node, options, 'relsTo()');
    const steps: Step[] = [...focusOn(state, place), { kind: 'slice' }];
    return typed(readEntities(state, place, steps, options?.signal));
  }

  /**
   * Every row as a whole path, from the chain's start or its last `distinct()`. Name the classes
   * along it to have them typed: `paths<Airport, Route>()`.
   */
  async paths<Nodes = NodeEntity, Relationships = AnyRelationship>(
    options?: ReadOptions<keyof A>,
  ): Promise<Path<Nodes, Relationships>[]> {
    return typed(readPaths(this[STATE], target(this[STATE], options, 'paths()'), options?.signal));
  }

  /** The statement that `toArray()` would run. */
  toSql(options?: Pick<ReadOptions<keyof A>, 'of'>): Statement {
    return statementOf(this[STATE], target(this[STATE], options, 'toSql()'));
  }

  /** The database's plan for `toArray()`. With `analyze`, it is run and timed. */
  async explain(options?: ReadOptions<keyof A> & { readonly analyze?: boolean }): Promise<string> {
    const state = this[STATE];
    const { sql, parameters } = statementOf(state, target(state, options, 'explain()', 'analyze'));
    const statement = {
      sql: `explain ${checkFlag(options?.analyze, 'analyze') ? '(analyze, buffers) ' : ''}${sql}`,
      parameters,
    };
    const settings = { signal: options?.signal, prepare: false };
    const rows = await state.mapper.store.database.run(statement, settings);
    return rows.map((row) => readText(row)).join('\n');
  }
}

/** The state knows each place's class only at run time. The signatures above carry the types. */
function typed(result: object): never {
  return result as never;
}

/** Checks a call's options, and gives the place that they name. */
export function target(
  state: ChainState,
  options: ReadOptions<PropertyKey> | undefined,
  call: string,
  ...more: string[]
): Place {
  if (options === undefined) return state.current;
  checkOptions(options, ['of', 'signal', ...more], call);
  return placeOf(state, options.of as string | undefined);
}

async function edge(
  state: ChainState,
  place: Place,
  fromEnd: boolean,
  signal: AbortSignal | undefined,
): Promise<object | null> {
  const steps: Step[] = [
    ...focusOn(state, place),
    { kind: 'slice', limit: parameter('bigint', 1), fromEnd },
  ];
  return (await readEntities(state, place, steps, signal))[0] ?? null;
}

function aggregate(
  state: ChainState,
  kind: 'sum' | 'min' | 'max' | 'average',
  key: string,
  options: ReadOptions<PropertyKey> | undefined,
): Promise<unknown> {
  return readAggregate(state, kind, target(state, options, `${kind}()`), key, options?.signal);
}

function leadingTo(
  state: ChainState,
  node: unknown,
  options: CallOptions | undefined,
  call: string,
): [ChainState, Place] {
  checkOptions(options, ['signal'], call);
  const narrowed = addPredicate(state, isOneOf(state, state.current, [node], call));
  return [narrowed, relationshipAt(state.current, call)];
}

function statementOf({ mapper, steps }: ChainState, { variable }: Place): Statement {
  return mapper.store.statement({ steps, result: recordsOf(variable) });
}
