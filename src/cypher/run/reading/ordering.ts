import type { Context } from '../../expressions/context.js';
import { settle } from '../../expressions/lookups.js';
import { Scope, type Row } from '../../expressions/scope.js';
import { runtimeFault } from '../../syntax/faults.js';
import { printExpression } from '../../syntax/print.js';
import type { Expression, Projection } from '../../syntax/tree.js';
import { order } from '../../values/compare.js';
import { describeValue } from '../../values/describe-value.js';
import type { List, Value } from '../../values/value.js';
import { ORIGIN, type Planning } from '../planning.js';
import { BATCH_ROWS, inBatches, inProcess, type Batches, type Stage } from '../stage.js';

/** The number that SKIP or LIMIT was given. */
export function rowCount(value: Value, word: 'SKIP' | 'LIMIT'): number {
  if (typeof value !== 'bigint') {
    const message = `${word} needs an integer, not ${describeValue(value)}.`;
    throw runtimeFault('SyntaxError', 'InvalidArgumentType', message);
  }
  if (value >= 0n) return Number(value);
  throw runtimeFault('SyntaxError', 'NegativeIntegerArgument', `${word} must not be negative.`);
}

/** ORDER BY, SKIP and LIMIT. */
export function planOrdering(clause: Projection, scope: Scope, planning: Planning): Stage[] {
  const { orderBy, skip, limit } = clause;
  if (orderBy.length === 0 && skip === undefined && limit === undefined) return [];
  const keys = orderBy.map(({ expression }) => planning.compile(expression, scope));
  const signs = orderBy.map(({ descending }) => (descending ? -1 : 1));
  const [skipped, most] = [skip, limit].map((it) => it && planning.compile(it, new Scope()));
  const origin = planning.correlated ? scope.slotOf(ORIGIN) : undefined;
  const stage = inProcess(
    () => describe(clause),
    async function* (input, context) {
      const [[from, to] = [0, 0]] = await settle([[]], context, (row): [number, number] => {
        const first = skipped ? rowCount(skipped(row, context), 'SKIP') : 0;
        return [first, first + (most ? rowCount(most(row, context), 'LIMIT') : Infinity)];
      });
      const keysOf = (row: Row): List => keys.map((key) => key(row, context));
      const wanted = origin === undefined ? to : Infinity;
      const rows = keys.length === 0 ? input : sorted(input, context, keysOf, signs, wanted);
      yield* origin === undefined ? between(rows, from, to) : betweenEach(rows, from, to, origin);
    },
  );
  return [stage];
}

/** Holds no more than about twice the `wanted` first rows. */
async function* sorted(
  input: Batches,
  context: Context,
  keysOf: (row: Row) => List,
  signs: readonly number[],
  wanted: number,
): AsyncGenerator<readonly Row[]> {
  let held: { row: Row; keys: List }[] = [];
  const sort = (): void => {
    held.sort((a, b) => {
      context.tick();
      for (let at = 0; at < signs.length; at++) {
        const sign = order(a.keys[at] ?? null, b.keys[at] ?? null);
        if (sign !== 0) return sign * (signs[at] ?? 1);
      }
      return 0;
    });
    held = held.slice(0, wanted);
  };
  for await (const batch of input) {
    const keyed = await settle(batch, context, (row) => ({ row, keys: keysOf(row) }));
    for (const entry of keyed) held.push(entry);
    context.hold(Math.min(held.length, wanted));
    if (held.length > 2 * wanted + BATCH_ROWS) sort();
  }
  sort();
  yield* inBatches(held.map(({ row }) => row));
}

/** Asks for a batch even if it wants no rows, since that is what makes earlier writes happen. */
async function* between(input: Batches, from: number, to: number): AsyncGenerator<readonly Row[]> {
  let seen = 0;
  for await (const batch of input) {
    yield batch.slice(Math.max(0, from - seen), to - seen);
    if ((seen += batch.length) >= to) return;
  }
}

async function* betweenEach(
  input: Batches,
  from: number,
  to: number,
  origin: number,
): AsyncGenerator<readonly Row[]> {
  const seen = new Map<Value | undefined, number>();
  for await (const batch of input) {
    yield batch.filter((row) => {
      const place = seen.get(row[origin]) ?? 0;
      seen.set(row[origin], place + 1);
      return place >= from && place < to;
    });
  }
}

function describe({ orderBy, skip, limit }: Projection): string {
  const keys = orderBy.map((it) => printExpression(it.expression) + (it.descending ? ' DESC' : ''));
  const part = (word: string, it: Expression | undefined): string[] =>
    it ? [`${word} ${printExpression(it)}`] : [];
  const sorting = keys.length > 0 ? [`ORDER BY ${keys.join(', ')}`] : [];
  return [...sorting, ...part('SKIP', skip), ...part('LIMIT', limit)].join(' ');
}
