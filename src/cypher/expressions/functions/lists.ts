import { runtimeFault } from '../../syntax/faults.js';
import { describeValue } from '../../values/describe-value.js';
import { PathValue } from '../../values/entities.js';
import { outOfRange } from '../../values/faults.js';
import { isList, isMap, type List, type Value } from '../../values/value.js';
import { strict, wrongArgument, type Definitions } from './definition.js';
import { characters } from './texts.js';

/** The integers of a `range()`, as yet unmade. */
export interface Progression {
  readonly start: bigint;
  readonly step: bigint;
  readonly count: number;
}

export function progressionOf(args: List): Progression | null {
  if (args.includes(null)) return null;
  const [start = 0n, end = 0n, step = 1n] = args.map((value) => {
    if (typeof value === 'bigint') return value;
    const message = `range() needs integers, not ${describeValue(value)}.`;
    throw runtimeFault('ArgumentError', 'InvalidArgumentType', message);
  });
  if (step === 0n) throw outOfRange('The step of range() must not be 0.');
  const empty = step > 0n ? end < start : end > start;
  return { start, step, count: empty ? 0 : Number((end - start) / step) + 1 };
}

function sizeOf(value: Value, name: string): bigint {
  if (isList(value)) return BigInt(value.length);
  if (typeof value === 'string') return BigInt(characters(value).length);
  throw wrongArgument(name, name === 'length' ? 'a path' : 'a list or a string', value);
}

export const LIST_FUNCTIONS: Definitions = {
  size: strict(['any'], ([it]) => sizeOf(it, 'size')),
  // The older dialect measures lists and strings with it too.
  length: strict(['any'], ([it]) =>
    it instanceof PathValue ? BigInt(it.relationships.length) : sizeOf(it, 'length'),
  ),
  isempty: strict(['any'], ([it]) => (isMap(it) ? it.size === 0 : sizeOf(it, 'isEmpty') === 0n)),
  head: strict(['list'], ([list]) => list[0] ?? null),
  last: strict(['list'], ([list]) => list.at(-1) ?? null),
  tail: strict(['list'], ([list]) => list.slice(1)),
  reverse: strict(['any'], ([it]) => {
    if (typeof it === 'string') return Array.from(it).reverse().join('');
    if (isList(it)) return it.toReversed();
    throw wrongArgument('reverse', 'a list or a string', it);
  }),
  range: (args, context) => {
    const progression = progressionOf(args);
    if (progression === null) return null;
    const { start, step, count } = progression;
    context.hold(count);
    context.tick(count);
    return Array.from({ length: count }, (_, at) => start + BigInt(at) * step);
  },
};
