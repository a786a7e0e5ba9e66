import type { Price } from '@lull/contracts';
import { groupBy, HOUR_MS, InputError, mean } from '@lull/foundation';
import type { Calendar } from '@lull/scheduling';
import { onSameDates } from '../input/history';
import { pricesOf } from '../input/prices';

/** The longest gap that the last known price bridges, once no year has one. */
const MAX_HELD_HOURS = 48;

/** A price for every hour of a calendar. An hour that has none takes that of the same date in the nearest year that has. */
export function pricesInAnyYear(
  price: Price | undefined,
  calendar: Calendar,
  year: number,
): Float64Array | undefined {
  const { pricesPerMwh } = pricesOf(price, calendar);
  if (!price || !pricesPerMwh?.some(Number.isNaN)) return pricesPerMwh;
  const hourOf = (ms: number): number => Math.floor((ms - calendar.startMs) / HOUR_MS);
  const byHour = groupBy(price.hours, ({ time }) => hourOf(time?.getTime() ?? NaN));
  const years = [...new Set(price.hours.map(({ time }) => time?.getUTCFullYear() ?? NaN))];
  for (const other of years.sort((a, b) => Math.abs(a - year) - Math.abs(b - year))) {
    onSameDates(calendar, () => other).forEach((ms, hour) => {
      if (Number.isNaN(pricesPerMwh[hour]))
        pricesPerMwh[hour] = mean((byHour.get(hourOf(ms)) ?? []).map(({ pricePerMwh }) => pricePerMwh));
    });
  }
  let knownHour = pricesPerMwh.findIndex((value) => !Number.isNaN(value));
  for (const [hour, value] of pricesPerMwh.entries()) {
    if (!Number.isNaN(value)) knownHour = hour;
    else if (Math.abs(hour - knownHour) <= MAX_HELD_HOURS) pricesPerMwh[hour] = pricesPerMwh[knownHour];
    else
      throw new InputError({
        reason: 'PRICES_OUT_OF_SEASON',
        field: 'price.hours',
        problem: `no year of the prices covers the days before ${calendar.format(hour).slice(5, 10)} (month-day)`,
        cure: 'Give a whole year of prices, or price.perMwh.',
      });
  }
  return pricesPerMwh;
}
