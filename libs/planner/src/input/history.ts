import { checkLimit, DAY_MS, InputError, largest, LIMITS, range } from '@lull/foundation';
import { hasWind, type Calendar, type WeatherSeries } from '@lull/scheduling';
import type { WeatherSource } from './series';

/** A year is no scenario if it knows less than this share of the hours that the fullest one does. */
const MIN_SHARE_OF_FULLEST = 0.25;

export interface PastYear {
  year: number;
  series: WeatherSeries;
}

/** Each year of a dataset, laid on a calendar by date and time of day. 29 February borrows the 28th. */
export async function pastYearsOf(
  history: WeatherSource,
  calendar: Calendar,
  limitHeightM: number,
): Promise<PastYear[]> {
  const field = 'weather.historyDatasetId';
  if (history.dataset.members.length > 1) {
    throw new InputError({
      reason: 'ENSEMBLE_AS_HISTORY',
      field,
      problem: 'history holds an ensemble',
      cure: 'Give measured or hindcast years.',
    });
  }
  const { zone } = calendar;
  const [first, last] = [history.startMs, history.endMs - 1].map((ms) =>
    new Date(zone.wallMs(ms)).getUTCFullYear(),
  );
  const hours = range(0, calendar.hourCount);
  const years = await Promise.all(
    range(first, last + 1).map(async (year) => {
      const [series] = await history.read(
        onSameDates(calendar, () => year),
        limitHeightM,
      );
      return { year, series, knownCount: hours.filter((hour) => hasWind(series, hour)).length };
    }),
  );
  const fullest = largest(years.map(({ knownCount }) => knownCount));
  const usable = years.filter(
    ({ knownCount }) => knownCount > 0 && knownCount >= MIN_SHARE_OF_FULLEST * fullest,
  );
  if (usable.length === 0) {
    const problem = "no year of history has wind on the plan's dates";
    throw new InputError({
      reason: 'HISTORY_OUT_OF_SEASON',
      field,
      problem,
      cure: 'Give past years that cover the same season.',
    });
  }
  checkLimit(usable.length, LIMITS.scenarios, 'years of history', { field, cure: 'Give fewer years.' });
  return usable;
}

/** For each hour of a calendar, the instant with its date and time of day in the year that stands in for its own. */
export function onSameDates(calendar: Calendar, yearFor: (year: number) => number): number[] {
  const { zone, days } = calendar;
  const shiftsMs = days.map(
    ({ date }) => sameDateMs(date, yearFor(Number(date.slice(0, 4)))) - Date.parse(date),
  );
  return range(0, calendar.hourCount).map((hour) =>
    zone.instantMs(zone.wallMs(calendar.instantMs(hour)) + shiftsMs[calendar.dayOf(hour)]),
  );
}

/** The wall time at which a date begins in another year. A year with no 29 February lends its 28th. */
export function sameDateMs(date: string, year: number): number {
  const [, month, day] = date.split('-').map(Number);
  const ms = Date.UTC(year, month - 1, day);
  return new Date(ms).getUTCMonth() === month - 1 ? ms : ms - DAY_MS;
}
