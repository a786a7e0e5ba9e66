import { DAY_MS, HOUR_MS } from '@lull/foundation';
import type { RowTimes } from '@lull/tables';

/** The moments at which prices begin, each with its row. */
export interface PriceStarts {
  rows: number[];
  instantsMs: Float64Array;
}

/** People end a quarter on 30 June. The periods then leave a gap of one day each, which shows that the day is meant too. */
function endsIncludeTheirDay({ wallMs, lengthsMs }: RowTimes, rows: readonly number[]): boolean {
  const sorted = rows.toSorted((a, b) => wallMs[a] - wallMs[b]);
  const isFollowed = (row: number, i: number) =>
    wallMs[row] % DAY_MS === 0 && wallMs[row] + (lengthsMs?.[row] ?? NaN) + DAY_MS === wallMs[sorted[i + 1]];
  return sorted.length > 1 && sorted.slice(0, -1).every(isFollowed);
}

/** The lengths of rows that have no end, where they are one for each day, or for each month, quarter or year. */
export function impliedLengthsMs({ wallMs }: RowTimes): Float64Array | undefined {
  if (wallMs.some((ms) => ms % DAY_MS !== 0)) return undefined;
  const days = [...new Set(wallMs)].sort((a, b) => a - b).map((ms) => new Date(ms));
  if (days.length < 2) return undefined;
  const monthOf = (day: Date) => 12 * day.getUTCFullYear() + day.getUTCMonth();
  const monthCount = monthOf(days[1]) - monthOf(days[0]);
  const monthsOn = (day: Date) => Date.UTC(day.getUTCFullYear(), day.getUTCMonth() + monthCount);
  const isMonthly = days[0].getUTCDate() === 1 && days[1].getUTCDate() === 1;
  const endOf = (ms: number) => (isMonthly ? monthsOn(new Date(ms)) : ms + DAY_MS);
  const isRegular = days.slice(1).every((day, i) => day.getTime() === endOf(days[i].getTime()));
  return isRegular ? wallMs.map((ms) => endOf(ms) - ms) : undefined;
}

/**
 * Repeats each row that is a period at the start of every further hour that it reaches, since a price holds only within
 * its clock hour. A row of its own ends a period. `check` is told the count as it grows.
 */
export function overHours(
  times: RowTimes,
  { rows, instantsMs }: PriceStarts,
  check: (count: number) => void,
): PriceStarts {
  const { wallMs, offsetMs, lengthsMs, zone } = times;
  if (lengthsMs === undefined) return { rows, instantsMs };
  const extraMs = endsIncludeTheirDay(times, rows) ? DAY_MS : 0;
  const sortedMs = [...new Set(instantsMs)].sort((a, b) => a - b);
  const nextMs = new Map(sortedMs.map((ms, i) => [ms, sortedMs[i + 1] ?? Infinity]));
  const [allRows, allMs]: number[][] = [[], []];
  rows.forEach((row, i) => {
    const [startMs, lengthMs] = [instantsMs[i], lengthsMs[row] + extraMs];
    // Lengths go by the wall clock, which may change within the period.
    const keepsZone = Number.isNaN(offsetMs[row]) || offsetMs[row] === zone.offsetMs(startMs);
    const endMs = Math.min(
      keepsZone ? zone.instantMs(wallMs[row] + lengthMs) : startMs + lengthMs,
      nextMs.get(startMs) ?? Infinity,
    );
    const firstHourMs = startMs - (wallMs[row] % HOUR_MS) + HOUR_MS;
    check(allRows.length + Math.ceil((endMs - startMs) / HOUR_MS));
    allRows.push(row);
    allMs.push(startMs);
    for (let ms = firstHourMs; ms < endMs; ms += HOUR_MS) {
      allRows.push(row);
      allMs.push(ms);
    }
  });
  return { rows: allRows, instantsMs: Float64Array.from(allMs) };
}
