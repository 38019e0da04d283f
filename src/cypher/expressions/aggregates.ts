import { unsupported } from '../syntax/faults.js';
import type { ExpressionOf } from '../syntax/tree.js';
import { order } from '../values/compare.js';
import { outOfRange, wrongType } from '../values/faults.js';
import { keyOf } from '../values/key.js';
import { isNumber, type Value } from '../values/value.js';
import { checkedInteger } from './arithmetic.js';
import type { Context } from './context.js';
import { bounded } from './growth.js';

/** One aggregate of one group. */
export interface Accumulator {
  /** @param value Never null. @param second The second argument, if there is one. */
  add(value: Value, second: Value): void;
  result(): Value;
}

/** What the accumulators of one clause share. */
export interface Gathering {
  readonly context: Context;
  /** Counts one more value that is kept in memory. */
  keep(): void;
}

type Start = (gathering: Gathering) => Accumulator;

function numberFor(name: string, value: Value): bigint | number {
  if (isNumber(value)) return value;
  throw wrongType(`${name}()`, 'numbers', value);
}

function count(): Accumulator {
  let total = 0;
  return { add: () => void total++, result: () => BigInt(total) };
}

/** Integers are added apart, so that they stay exact. */
function total(name: 'sum' | 'avg'): Start {
  return () => {
    let [integers, seen] = [0n, 0];
    let floats: number | undefined;
    return {
      add(value) {
        const number = numberFor(name, value);
        if (typeof number === 'bigint') integers += number;
        else floats = (floats ?? 0) + number;
        seen++;
      },
      result() {
        const sum = Number(integers) + (floats ?? 0);
        if (name === 'avg') return seen === 0 ? null : sum / seen;
        return floats === undefined ? checkedInteger(integers) : sum;
      },
    };
  };
}

function extreme(sign: 1 | -1): Start {
  return () => {
    let best: Value = null;
    return {
      add(value) {
        if (best === null || order(value, best) * sign > 0) best = value;
      },
      result: () => best,
    };
  };
}

function collect(gathering: Gathering): Accumulator {
  const values: Value[] = [];
  return {
    add(value) {
      gathering.keep();
      values.push(value);
    },
    result: () => bounded(values, gathering.context),
  };
}

/** By Welford's method, which does not subtract large squares. @param lost 1 for a sample. */
function deviation(name: string, lost: 0 | 1): Start {
  return () => {
    let [seen, mean, squares] = [0, 0, 0];
    return {
      add(value) {
        const number = Number(numberFor(name, value));
        const distance = number - mean;
        mean += distance / ++seen;
        squares += distance * (number - mean);
      },
      result: () => (seen < 2 ? 0 : Math.sqrt(squares / (seen - lost))),
    };
  };
}

type Pick = (sorted: readonly (bigint | number)[], share: number) => Value;

function percentile(name: string, pick: Pick): Start {
  return (gathering) => {
    const values: (bigint | number)[] = [];
    let share = 0;
    return {
      add(value, second) {
        share = Number(numberFor(name, second));
        if (!(share >= 0 && share <= 1)) throw outOfRange(`${name}() needs a share from 0 to 1.`);
        gathering.keep();
        values.push(numberFor(name, value));
      },
      result: () => (values.length === 0 ? null : pick(values.sort(order), share)),
    };
  };
}

const AGGREGATES = new Map(
  Object.entries<Start>({
    count,
    collect,
    sum: total('sum'),
    avg: total('avg'),
    min: extreme(-1),
    max: extreme(1),
    stdev: deviation('stDev', 1),
    stdevp: deviation('stDevP', 0),
    percentiledisc: percentile(
      'percentileDisc',
      (sorted, share) => sorted[Math.max(0, Math.ceil(share * sorted.length) - 1)] ?? null,
    ),
    percentilecont: percentile('percentileCont', (sorted, share) => {
      const place = share * (sorted.length - 1);
      const [below, above] = [Number(sorted[Math.floor(place)]), Number(sorted[Math.ceil(place)])];
      return below === above ? below : below + (above - below) * (place % 1);
    }),
  }),
);

/** How to begin this aggregate for a group. */
export function accumulatorOf(call: ExpressionOf<'aggregate'>): Start {
  const start = AGGREGATES.get(call.name);
  if (start === undefined) throw unsupported(`The aggregate ${call.name}()`, call);
  if (!call.distinct) return start;
  return (gathering) => {
    const inner = start(gathering);
    const seen = new Set<string>();
    return {
      add(value, second) {
        if (seen.size === seen.add(keyOf(value)).size) return;
        if (call.name !== 'collect') gathering.keep();
        inner.add(value, second);
      },
      result: () => inner.result(),
    };
  };
}
