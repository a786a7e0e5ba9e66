import { DAY_MS, HOUR_MS, MINUTE_MS } from '@lull/foundation';

/** Between two whole times, or a time and a time of day: ` - `, a long dash, ` to `, or ISO's slash. */
const BETWEEN =
  /\s+(?:[-–—]|to|bis|til|tot)\s+|(?<=\d) ?[–—] ?(?=\d\d?:\d\d)|(?<=:\d\dZ?|Z)\/(?=\d|P)|(?<=\d:\d\d)-(?=\d{2,4}[./-]\d)/;
/** The same spelling as a time with an offset west of Greenwich. */
const TIGHT = /^(.*?)(\d\d?):(\d\d)(?::00)?[-–](\d\d?):(\d\d)(?::00)?$/;
const HOURS = /^(\d\d?)(\d\d)?\s?[-–]\s?(\d\d?)(\d\d)?h?$/;
const LONGEST_GUESSED_MS = 3 * HOUR_MS;

const clockMs = (hours: string, minutes = '0'): number =>
  Number(hours) * HOUR_MS + Number(minutes) * MINUTE_MS;

/** How a column spells periods: `apart` as `06:00 - 07:00` or `06-07`, or `tight` as `06:00-07:00`. */
export type RangeStyle = 'apart' | 'tight';

/**
 * Whether a column holds periods, from its first cells. `02:00-03:00` is a period where the second time moves with
 * the first, and a time with an offset where it stays.
 */
export function rangeStyle(sample: readonly string[]): RangeStyle | 'doubtful' | undefined {
  const tight = [...new Set(sample)].flatMap((cell) => {
    const match = TIGHT.exec(cell);
    if (match === null) return [];
    const [startMs, endMs] = [clockMs(match[2], match[3]), clockMs(match[4], match[5])];
    return [{ cell, date: match[1], startMs, endMs, lengthMs: (endMs - startMs + DAY_MS) % DAY_MS }];
  });
  if (tight.length === 0)
    return sample.some((cell) => BETWEEN.test(cell) || HOURS.test(cell)) ? 'apart' : undefined;
  const isShort = ({ lengthMs }: { lengthMs: number }) => lengthMs > 0 && lengthMs <= LONGEST_GUESSED_MS;
  const ends = new Set(tight.map(({ endMs }) => endMs));
  const moving = tight.slice(1).filter((it, i) => {
    const before = tight[i];
    const isChained = it.startMs === before.endMs % DAY_MS || before.startMs === it.endMs % DAY_MS;
    return it.endMs !== before.endMs && (isChained || (isShort(it) && it.lengthMs === before.lengthMs));
  });
  // No zone has more than two offsets in a year, nor one past twelve hours.
  const isNoOffset = ends.size > 2 || tight.some(({ endMs }) => endMs > 12 * HOUR_MS);
  if ((isNoOffset && tight.every(isShort)) || (moving.length > 0 && 2 * moving.length >= tight.length - 1))
    return 'tight';
  if (
    !tight.every(isShort) ||
    tight.some(({ cell, date }) => /T$/.test(date) || /:\d\d:00[-–]\d\d:\d\d$/.test(cell))
  )
    return undefined;
  if (tight.some(({ startMs, endMs }) => endMs === tight[0].endMs && startMs !== tight[0].startMs))
    return undefined;
  return tight[0].date === '' ? 'tight' : 'doubtful';
}

/** A period's start and end as written; a cell that is none is its own start. */
export function splitRange(cell: string, style: RangeStyle): [start: string, end?: string] {
  const hours = HOURS.exec(cell);
  if (hours) return [`${hours[1]}:${hours[2] ?? '00'}`, `${hours[3]}:${hours[4] ?? '00'}`];
  const tight = style === 'tight' ? TIGHT.exec(cell) : null;
  if (tight) return [`${tight[1]}${tight[2]}:${tight[3]}`, `${tight[4]}:${tight[5]}`];
  const [start, end, more] = cell.split(BETWEEN);
  if (end === undefined || more !== undefined) return [cell];
  // "06:00 - 07:00 UTC" states one zone for both, and "6:00 - 7:00 PM" leaves the start in doubt.
  if (/[ap]m$/i.test(end) && !/[ap]m$/i.test(start)) return [cell];
  const [zone = ''] = /\d$/.test(start) ? (/(?<=\d) ?(?:Z|UTC|GMT)(?:[+-][\d:]+)?$/.exec(end) ?? []) : [];
  return [start + zone, end];
}

/** The length of a period from a wall time to a time of day, which may be the next day's. */
export function lengthToClockMs(startWallMs: number, end: string): number | undefined {
  const match = /^(\d\d?)(?:[:.](\d\d))?(?![\d./-])/.exec(end);
  if (match === null || /[ap]m$/i.test(end)) return undefined;
  return (((clockMs(match[1], match[2]) - startWallMs) % DAY_MS) + DAY_MS) % DAY_MS;
}
