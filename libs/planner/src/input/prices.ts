import type { Price } from '@lull/contracts';
import { groupBy, mean, sumOf } from '@lull/foundation';
import type { Calendar } from '@lull/scheduling';

/** Price files often lack the repeated hour of a clock change. */
const MAX_PRICE_GAP_HOURS = 3;

/** Each price counts for as long as it holds: until the next one, or the end of the hour. */
function meanOverHour(prices: Price['hours'], hour: number, calendar: Calendar): number {
  if (prices.length === 1) return prices[0].pricePerMwh;
  const byStart = [...groupBy(prices, ({ time }) => calendar.exactHour(time?.getTime() ?? NaN))].sort(
    ([a], [b]) => a - b,
  );
  const parts = byStart.map(([start, alike], i) => ({
    hours: (byStart[i + 1]?.[0] ?? hour + 1) - start,
    value: mean(alike.map(({ pricePerMwh }) => pricePerMwh)),
  }));
  if (parts.every(({ hours }) => Math.abs(hours - parts[0].hours) < 1e-9))
    return mean(parts.map(({ value }) => value));
  return sumOf(parts, ({ hours, value }) => hours * value) / sumOf(parts, ({ hours }) => hours);
}

/** The price of each hour of a calendar, NaN where unknown. Short gaps are filled linearly, and listed. */
export function pricesOf(
  price: Price | undefined,
  calendar: Calendar,
): { pricesPerMwh?: Float64Array; filledHours: number[] } {
  if (price?.perMwh === undefined && !price?.hours.length) return { filledHours: [] };
  const pricesPerMwh = new Float64Array(calendar.hourCount).fill(price.perMwh ?? NaN);
  const filledHours: number[] = [];
  const hourOf = ({ time }: Price['hours'][number]): number => calendar.hourAt(time?.getTime() ?? NaN);
  // A price just outside the calendar may end a gap that reaches into it.
  const reachHours = MAX_PRICE_GAP_HOURS + 1;
  const near = price.hours.filter(
    (one) => hourOf(one) >= -reachHours && hourOf(one) < calendar.hourCount + reachHours,
  );
  const byHour = [...groupBy(near, hourOf)]
    .map(([hour, prices]) => ({ hour, value: meanOverHour(prices, hour, calendar) }))
    .sort((a, b) => a.hour - b.hour);
  byHour.forEach(({ hour, value }, i) => {
    const next = byHour[i + 1];
    const reach = next !== undefined && next.hour - hour <= reachHours ? next.hour - hour : 1;
    for (let step = 0; step < reach; step++) {
      if (hour + step < 0 || hour + step >= calendar.hourCount) continue;
      pricesPerMwh[hour + step] = step === 0 ? value : value + ((next.value - value) * step) / reach;
      if (step > 0) filledHours.push(hour + step);
    }
  });
  return { pricesPerMwh, filledHours };
}
