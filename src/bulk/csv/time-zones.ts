import { ValueFault } from '../../core/values/value-fault.js';

const DAY = 86_400_000;
const formats = new Map<string, Intl.DateTimeFormat>();

/** Milliseconds east of UTC, if the zone is `Z`, `UTC` or an offset such as `+01:00`. */
function fixedOffset(zone: string): number | undefined {
  if (/^(?:z|utc|gmt)$/i.test(zone)) return 0;
  const found = /^(?:utc|gmt)?([+-])([01]\d|2[0-3])(?::?([0-5]\d)(?::([0-5]\d))?)?$/i.exec(zone);
  if (found === null) return undefined;
  const [, sign, hours, minutes = 0, seconds = 0] = found;
  const length = Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds);
  return (sign === '-' ? -1000 : 1000) * length;
}

function formatIn(zone: string): Intl.DateTimeFormat | undefined {
  const timeZone = zone.toLowerCase();
  try {
    const format =
      formats.get(timeZone) ??
      new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
    formats.set(timeZone, format);
    return format;
  } catch {
    return undefined;
  }
}

export function isTimeZone(zone: string): boolean {
  return fixedOffset(zone) !== undefined || formatIn(zone) !== undefined;
}

/** The instant at which clocks in the zone show `clock`, which is given as if in UTC. */
export function instantAt(clock: number, zone: string): number {
  const fixed = fixedOffset(zone);
  if (fixed !== undefined) return clock - fixed;
  const format = formatIn(zone);
  if (format === undefined) throw new ValueFault('names a time zone that is not known');
  const offsetAt = (instant: number): number =>
    fixedOffset(format.format(instant).replace(/^.* /, '').replace('−', '-')) ?? NaN;
  const [before, after] = [offsetAt(clock - DAY), offsetAt(clock + DAY)];
  if (before === after) return clock - before;
  const [offset, second] = [before, after].filter((it) => offsetAt(clock - it) === it);
  if (offset !== undefined && second === undefined) return clock - offset;
  // A day whose midnight the clocks skip begins when they do.
  if (clock % DAY === 0) return clock - before;
  const how = offset === undefined ? 'never shown' : 'shown twice';
  throw new ValueFault(`is ${how} by clocks in ${zone}, which change then. Add its offset`);
}
