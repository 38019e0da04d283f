import { ANALYSIS_SETTINGS, resolveAnalysis, type AnalysisSettings } from '../core/analysis.js';
import { checkChoice, checkCount, checkList, checkName } from '../core/arguments.js';
import { checkOptions, invalidArgument, type CallOptions } from '../core/arguments.js';
import { show } from '../core/describe.js';
import { IndexError, LimitError } from '../core/errors.js';
import { idOf, type Reference } from '../core/reference.js';
import { ValueFault } from '../core/values/value-fault.js';
import { parameter, type Parameter } from '../query/parameter.js';
import type { Store } from '../store/store.js';
import { SYNTAX_OPTIONS, type SyntaxOptions } from './query/read-query.js';
import { describeIndex, type IndexConfig, type IndexRecord } from './storage/index-records.js';
import type { Ends } from './storage/read-entries.js';
import type { HitOrder, HitsRequest } from './storage/select-hits.js';

/** How a new index is set up. An index that exists must agree with each option that is given. */
export interface IndexOptions extends AnalysisSettings {
  /** What answers its queries: `postgres`, the default, or a name given to `register()`. */
  readonly provider?: string | undefined;
}

/** The options of `get`. */
export interface LookupOptions extends CallOptions {
  /** In an index of relationships, only those that start at this node. */
  readonly start?: Reference | undefined;
  /** In an index of relationships, only those that end at this node. */
  readonly end?: Reference | undefined;
}

/** A key to sort by, ascending unless it says otherwise, or the score. */
export type IndexSort =
  | string
  | { readonly key: string; readonly direction?: 'asc' | 'desc' | undefined }
  | { readonly score: 'asc' | 'desc' };

/** The options of `query`. */
export interface IndexQueryOptions extends LookupOptions, SyntaxOptions {
  /** Each refines those before it. Left out, the best hits come first. */
  readonly sort?: readonly IndexSort[] | undefined;
  readonly limit?: number | undefined;
  readonly offset?: number | undefined;
}

export const BUILT_IN = 'postgres';

const INDEX_OPTIONS = [...ANALYSIS_SETTINGS, 'provider'] as const;
const MOST_SORT_KEYS = 16;

export function configOf(options: IndexOptions | undefined, call: string): IndexConfig {
  checkOptions(options, INDEX_OPTIONS, call);
  const provider = checkName(options?.provider ?? BUILT_IN, 'The provider');
  try {
    return { ...resolveAnalysis(options ?? {}), provider };
  } catch (error) {
    if (!(error instanceof ValueFault)) throw error;
    throw invalidArgument(`The index of ${call} ${error.message}.`);
  }
}

/** The first option that is given and that the index does not have. */
export function disagreement(
  { config }: IndexRecord,
  options: IndexOptions = {},
): string | undefined {
  const name = INDEX_OPTIONS.find((it) => options[it] !== undefined && options[it] !== config[it]);
  return name && `${name} ${show(config[name])}, not ${show(options[name])}`;
}

export function checkAgreement(index: IndexRecord, options: IndexOptions | undefined): void {
  const difference = disagreement(index, options);
  if (difference === undefined) return;
  throw new IndexError(
    'INDEX_CONFLICT',
    `${describeIndex(index)} has the ${difference}. Ask for it with no options, or reconfigure it.`,
  );
}

/** Checks the options of a read, and gives the ends among them. */
export function endsOf(
  store: Store,
  { kind }: IndexRecord,
  options: LookupOptions | undefined,
  call: 'get()' | 'query()',
): Ends {
  if (options === undefined) return {};
  const ends = kind === 'relationship' ? ['start', 'end'] : [];
  const ofQuery = call === 'query()' ? [...SYNTAX_OPTIONS, 'sort', 'limit', 'offset'] : [];
  checkOptions(options, [...ofQuery, ...ends, 'signal'], call);
  const [start, end] = [options.start, options.end].map((node) =>
    node === undefined ? undefined : idOf(node, 'node', store, call),
  );
  return { start, end };
}

/** All of a request but what it is to match. */
export function pageOf(
  index: IndexRecord,
  { sort = [], limit, offset }: IndexQueryOptions,
  { start, end }: Ends,
): Omit<HitsRequest, 'match'> {
  const order = checkList(sort, 'The sort').map((it) => orderOf(index, it));
  if (order.length > MOST_SORT_KEYS) {
    throw new LimitError(`A search may sort by ${MOST_SORT_KEYS} keys.`);
  }
  const bound = (value: number | undefined): Parameter | undefined =>
    value === undefined ? undefined : parameter('bigint', value);
  return {
    kind: index.kind,
    order: order.length > 0 ? order : [{ descending: true }],
    limit: bound(limit === undefined ? limit : checkCount(limit, 'The limit')),
    offset: bound(offset === undefined ? offset : checkCount(offset, 'The offset')),
    start: bound(start),
    end: bound(end),
  };
}

function orderOf(index: IndexRecord, sort: IndexSort): HitOrder {
  const isDescending = (direction: unknown): boolean =>
    checkChoice(direction, ['asc', 'desc'], 'The direction') === 'desc';
  const given = typeof sort === 'string' ? { key: sort } : sort;
  checkOptions(
    given ?? null,
    'score' in Object(given) ? ['score'] : ['key', 'direction'],
    'A sort',
  );
  if ('score' in given) return { descending: isDescending(given.score) };
  const field = { index: index.id, key: checkName(given.key, 'The key of a sort') };
  return { field, descending: isDescending(given.direction ?? 'asc') };
}
