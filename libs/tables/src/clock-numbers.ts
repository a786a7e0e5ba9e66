import { DAY_MS, HOUR_MS, InputError, largest, MINUTE_MS, smallest, type TimeZone } from '@lull/foundation';
import { cellAt, EMPTY_CELL, quoted, type ColumnReader, type Table } from './table';
import { NUMBERED } from './time-layout';

/** Reads a column that numbers hours or periods, or gives the time of day as `630`. */
export function clockNumberColumn(table: Table, column: number): ColumnReader<Float64Array> {
  const numbers = new Float64Array(table.capacity);
  let count = 0;
  return {
    push(cells, line) {
      const cell = cellAt(cells, column);
      const number = (numbers[count++] = Number(NUMBERED.exec(cell)?.[1]));
      if (Number.isNaN(number)) table.refuse(column, line, cell === '' ? EMPTY_CELL : notAClock(cell));
    },
    finish: () => numbers.subarray(0, count),
  };
}

const notAClock = (cell: string) => ({
  reason: 'BAD_TIME',
  problem: `${quoted(cell)} is no hour or time of day`,
  cure: 'Write hours from 0 to 23, or times such as 14:00.',
});

/** What a column's numbers stand for. */
export type Numbering =
  /** Equal steps from midnight, of which the first has the number 1. */
  | { kind: 'periods'; stepMs: number }
  /** What a clock shows: `digits` is 2 for hours, 4 for `0630` and 6 for `063000`. */
  | { kind: 'clock'; digits: 2 | 4 | 6; isAssumed?: boolean };

/** Tells from the heading and the numbers. `isShortDay` says whether a row's day loses an hour. */
export function numberingOf(
  table: Table,
  column: number,
  numbers: Float64Array,
  isEnd: boolean,
  isShortDay: (row: number) => boolean,
): Numbering {
  const name = `${table.header[column]} ${table.unit(column) ?? ''}`;
  const seen = new Set(numbers);
  const [least, most] = [smallest([...seen]), largest([...seen])];
  const periods = (minutes: number): Numbering => ({ kind: 'periods', stepMs: minutes * MINUTE_MS });
  if (/settlement.?period/i.test(name)) return periods(30);
  if (/period|interval|mtu/i.test(name)) {
    const minutes = [60, 30, 15].find((step) => least === 1 && Math.abs(most * step - 1440) <= 60);
    if (minutes !== undefined) return periods(minutes);
    throw new InputError({
      ...table.placeOf(column),
      reason: 'AMBIGUOUS_TIME',
      problem: `periods numbered ${least} to ${most} do not show how long each is`,
      cure: 'Give whole days, or a column with the time at which each period starts.',
    });
  }
  const sample = table.sample(column);
  if (most > 2400 || sample.some((cell) => /^\d{6}$/.test(cell))) return { kind: 'clock', digits: 6 };
  if (most >= 100 || /hh:?mm/i.test(name) || sample.some((cell) => /^\d{4}$/.test(cell))) {
    const isHourEnding =
      !seen.has(0) &&
      seen.has(2400) &&
      [...seen].every((it) => it % 100 === 0) &&
      (seen.has(2300) || seen.has(100));
    if (!isHourEnding) return { kind: 'clock', digits: 4 };
    numbers.forEach((number, row) => (numbers[row] = number / 100));
    return periods(60);
  }
  if (least === 0) return { kind: 'clock', digits: 2 };
  const endsDay = (seen.has(24) && (seen.has(23) || seen.has(1))) || (seen.has(25) && seen.has(24));
  const fillsShortDay = least === 1 && most === 23 && numbers.every((_, row) => isShortDay(row));
  const isSaid = isEnd || /1 ?(-|–|to|\.\.) ?24/.test(name) || sample.some((cell) => /^he/i.test(cell));
  return endsDay || fillsShortDay || isSaid ? periods(60) : { kind: 'clock', digits: 2, isAssumed: true };
}

/** The time since midnight that a clock's number shows; NaN if no clock does. */
export function clockMs(number: number, digits: 2 | 4 | 6): number {
  const whole = number * 10 ** (6 - digits);
  const [hours, minutes, seconds] = [Math.floor(whole / 10_000), Math.floor(whole / 100) % 100, whole % 100];
  const ms = hours * HOUR_MS + minutes * MINUTE_MS + seconds * 1000;
  return minutes > 59 || seconds > 59 || ms > DAY_MS ? NaN : ms;
}

export const dayLengthMs = (zone: TimeZone, dayWallMs: number): number =>
  zone.instantMs(dayWallMs + DAY_MS) - zone.instantMs(dayWallMs);

/**
 * Moves each row from its day's midnight to the start of its period; NaN if the day has no such period. On a day when
 * the clocks change, some markets count on from midnight and others go by the clock: the day's last number tells.
 */
export function startPeriods(
  { wallMs, offsetMs }: { wallMs: Float64Array; offsetMs: Float64Array },
  numbers: Float64Array,
  stepMs: number,
  zone: TimeZone,
): void {
  const lastByDay = new Map<number, number>();
  wallMs.forEach((dayMs, row) =>
    lastByDay.set(dayMs, Math.max(lastByDay.get(dayMs) ?? 0, numbers[row] * stepMs)),
  );
  const countedDays = new Map<number, number>();
  for (const [dayMs, lastMs] of lastByDay) {
    const lengthMs = dayLengthMs(zone, dayMs);
    const isCounted = stepMs < HOUR_MS || (lengthMs > DAY_MS ? lastMs > DAY_MS : lastMs < DAY_MS);
    if (lengthMs !== DAY_MS && isCounted) countedDays.set(dayMs, lengthMs);
  }
  wallMs.forEach((dayMs, row) => {
    const sinceMs = (numbers[row] - 1) * stepMs;
    const countedMs = countedDays.get(dayMs);
    wallMs[row] = sinceMs >= 0 && sinceMs < (countedMs ?? DAY_MS) ? dayMs + sinceMs : NaN;
    if (countedMs !== undefined) offsetMs[row] = dayMs - zone.instantMs(dayMs);
  });
}
