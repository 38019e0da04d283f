import { outOfRange } from '../../values/faults.js';
import { checkedInteger } from '../arithmetic.js';
import { strict, wrongArgument, type Definition, type Definitions } from './definition.js';

function onFloat(work: (value: number) => number): Definition {
  return strict(['number'], ([value]) => work(Number(value)));
}

/** Whether a rounding goes away from zero, by what it cuts off: below, at or above a half. */
const ROUNDINGS: Record<string, (half: number, negative: boolean, odd: boolean) => boolean> = {
  UP: () => true,
  DOWN: () => false,
  CEILING: (_, negative) => !negative,
  FLOOR: (_, negative) => negative,
  HALF_UP: (half) => half >= 0,
  HALF_DOWN: (half) => half > 0,
  HALF_EVEN: (half, _, odd) => half > 0 || (half === 0 && odd),
};

/** Rounds the decimal digits that the float prints as, so that 1.005 is a tie. */
function roundTo(value: number, places: number, mode: string): number {
  const away = Object.hasOwn(ROUNDINGS, mode) ? ROUNDINGS[mode] : undefined;
  if (!away) throw wrongArgument('round', `one of ${Object.keys(ROUNDINGS).join(', ')}`, mode);
  if (places < 0) throw outOfRange('The precision of round() must not be negative.');
  if (!Number.isFinite(value) || value === 0) return value;
  const [mantissa = '', exponent] = Math.abs(value).toExponential().split('e');
  const digits = mantissa.replace('.', '');
  const cut = digits.length - 1 - Number(exponent) - places;
  if (cut <= 0) return value;
  const unit = 10n ** BigInt(cut);
  const [kept, rest] = [BigInt(digits) / unit, BigInt(digits) % unit];
  const up = away(Number(rest * 2n - unit), value < 0, kept % 2n === 1n);
  return Math.sign(value) * Number(`${up ? kept + 1n : kept}e-${places}`) + 0;
}

export const NUMBER_FUNCTIONS: Definitions = {
  abs: strict(['number'], ([it]) =>
    typeof it === 'number' ? Math.abs(it) : checkedInteger(it < 0n ? -it : it),
  ),
  sign: strict(['number'], ([it]) => (it > 0 ? 1n : it < 0 ? -1n : 0n)),
  ceil: onFloat(Math.ceil),
  floor: onFloat(Math.floor),
  round: strict(['number', 'integer', 'string'], (args) => {
    const [value, places, mode = 'HALF_UP'] = args;
    if (args.length < 3 && !places) return Math.round(Number(value)) + 0;
    return roundTo(Number(value), Number(places), mode);
  }),
  sqrt: onFloat(Math.sqrt),
  exp: onFloat(Math.exp),
  log: onFloat(Math.log),
  log10: onFloat(Math.log10),
  sin: onFloat(Math.sin),
  cos: onFloat(Math.cos),
  tan: onFloat(Math.tan),
  cot: onFloat((it) => 1 / Math.tan(it)),
  asin: onFloat(Math.asin),
  acos: onFloat(Math.acos),
  atan: onFloat(Math.atan),
  atan2: strict(['number', 'number'], ([y, x]) => Math.atan2(Number(y), Number(x))),
  haversin: onFloat((it) => (1 - Math.cos(it)) / 2),
  degrees: onFloat((it) => (it * 180) / Math.PI),
  radians: onFloat((it) => (it / 180) * Math.PI),
  isnan: strict(['number'], ([it]) => Number.isNaN(it)),
  e: () => Math.E,
  pi: () => Math.PI,
  rand: (_, { lookups }) => lookups?.draw(Math.random) ?? Math.random(),
};
