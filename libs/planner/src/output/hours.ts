import type { Day, Hour } from '@lull/contracts';
import { mean, range } from '@lull/foundation';
import { barriersOf, closedBy, type WeatherSeries } from '@lull/scheduling';
import type { Prepared } from '../input/prepare';

/** The weather, the price and what bars work, in each hour of some days. */
export function hoursOf({ work }: Prepared, days: readonly Day[]): Hour[] {
  const { calendar, outlook, pricesPerMwh } = work;
  const known = (value = NaN): number | undefined => (Number.isNaN(value) ? undefined : value);
  const meanIn = (all: readonly WeatherSeries[], quantity: keyof WeatherSeries, hour: number) =>
    known(mean(all.map((series) => series[quantity][hour]).filter((value) => !Number.isNaN(value))));
  const valueOf = (quantity: keyof WeatherSeries, hour: number): number | undefined =>
    meanIn(outlook.sources.members, quantity, hour) ??
    (outlook.isFirm(hour) ? undefined : meanIn(outlook.sources.years, quantity, hour));

  const barriers = barriersOf(work);

  const dates = new Set(days.map(({ date }) => date));
  return calendar.days
    .filter(({ date }) => dates.has(date))
    .flatMap(({ start, end }) => range(start, end))
    .map((hour) => {
      const shiftDay = calendar.shiftDayOf(hour);
      const inShift =
        shiftDay >= 0 &&
        calendar.days[shiftDay].off === undefined &&
        calendar.days[shiftDay].crewShift.includes(hour);
      return {
        time: new Date(calendar.instantMs(hour)),
        hubWindSpeedMps: valueOf('hubWindSpeedMps', hour),
        waveHeightM: valueOf('waveHeightM', hour),
        pricePerMwh: known(pricesPerMwh?.[hour]),
        inShift,
        closedBy: inShift ? closedBy(barriers, [hour]) : [],
      };
    });
}
