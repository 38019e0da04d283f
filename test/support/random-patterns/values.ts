import { float } from 'kithgraph';

/** A value as Cypher sees it. Integers and floats need not be told apart to be compared. */
export type Plain = null | boolean | number | bigint | string | Date | Plain[] | { k: Plain };
export type Truth = boolean | null;

const HUGE = 2n ** 53n + 1n;
const [EARLY, LATE] = [new Date(0), new Date(1e12)];

/** Each as it is stored, and as Cypher sees it. */
export const SCALARS: [string, Plain][] = [
  ['0', 0],
  ['1', 1],
  ['1.0', 1],
  ['1.5', 1.5],
  ['2', 2],
  ['{"$bigint":"2"}', 2],
  [`{"$bigint":"${HUGE}"}`, HUGE],
  ['9007199254740992.0', 2 ** 53],
  ...['', '1', 'a', 'ab', 'B', '%', '\uffff', '😀'].map((it): [string, Plain] => [`"${it}"`, it]),
  ['true', true],
  ['false', false],
  [`{"$date":"${EARLY.toISOString()}"}`, EARLY],
  [`{"$date":"${LATE.toISOString()}"}`, LATE],
];

export const WRAPPED: [string, Plain][] = [
  ['{"$json":"a"}', 'a'],
  ['{"$json":1}', 1],
  ['{"$json":true}', true],
  ['{"$json":null}', null],
];

export const COMPOSITES: [string, Plain][] = [
  ['[]', []],
  ['[1]', [1]],
  ['[1.0]', [1]],
  ['[2]', [2]],
  ['[{"$bigint":"2"}]', [2]],
  ['[1,null]', [1, null]],
  ['{"$json":[1]}', [1]],
  ['{"k":1}', { k: 1 }],
];

/** Each as a parameter, and as Cypher sees it. */
export const GIVEN: [unknown, Plain][] = [
  ...SCALARS.map(([, it]): [unknown, Plain] => [it, it]),
  [float(1), 1],
  [null, null],
  [NaN, NaN],
  ['a\0', 'a\0'],
  [[1], [1]],
  [{ k: 1 }, { k: 1 }],
];

function rank(it: Plain): number {
  if (it === null) return 6;
  if (typeof it === 'object') return it instanceof Date ? 2 : Array.isArray(it) ? 1 : 0;
  return typeof it === 'string' ? 3 : typeof it === 'boolean' ? 4 : 5;
}

/** The order of ORDER BY. */
export function order(a: Plain, b: Plain): number {
  if (rank(a) !== rank(b) || a === null || b === null) return rank(a) - rank(b);
  if (typeof a === 'string') return Buffer.compare(Buffer.from(a), Buffer.from(b as string));
  if (Array.isArray(a) && Array.isArray(b)) {
    const signs = a.slice(0, b.length).map((item, at) => order(item, b[at]!));
    return signs.find((sign) => sign !== 0) ?? a.length - b.length;
  }
  if (rank(a) === 0) return 0;
  return a < b ? -1 : a > b ? 1 : a >= b ? 0 : NaN;
}

export function all(truths: Truth[]): Truth {
  return truths.includes(false) ? false : truths.includes(null) ? null : true;
}

export function not(truth: Truth): Truth {
  return truth === null ? null : !truth;
}

export function any(truths: Truth[]): Truth {
  return not(all(truths.map(not)));
}

export function equal(a: Plain, b: Plain): Truth {
  if (a === null || b === null) return null;
  if (!Array.isArray(a) || !Array.isArray(b)) return order(a, b) === 0;
  return a.length === b.length && all(a.map((item, at) => equal(item, b[at]!)));
}

/** The sign by which `<` goes, or null where the two have no order. */
export function compare(a: Plain, b: Plain): number | null {
  if (a === null || rank(a) !== rank(b) || rank(a) === 0) return null;
  if (!Array.isArray(a) || !Array.isArray(b)) return order(a, b);
  const at = a.slice(0, b.length).findIndex((item, place) => equal(item, b[place]!) !== true);
  return at === -1 ? a.length - b.length : compare(a[at]!, b[at]!);
}

/** The same text for values that DISTINCT takes for the same. */
export function spell(value: unknown): string {
  return JSON.stringify(value, (_, it: unknown) =>
    typeof it === 'bigint' || typeof it === 'number' ? `#${it}` : it,
  );
}
