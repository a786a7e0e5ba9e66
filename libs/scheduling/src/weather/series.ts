import type { Quantity } from './limits';

/** One course of the weather: a value for each hour of the calendar, NaN where unknown. */
export type WeatherSeries = Record<Quantity | 'windDirectionDeg', Float64Array>;

export type SeriesName = keyof WeatherSeries;

/** Stands for a direction that is unknown and makes no difference, as in a farm without wakes. It is north twice over. */
export const ANY_DIRECTION_DEG = 720;

/** A calm needs no direction. */
export const hasWind = (series: WeatherSeries, hour: number): boolean =>
  series.hubWindSpeedMps[hour] === 0 ||
  !Number.isNaN(series.hubWindSpeedMps[hour] + series.windDirectionDeg[hour]);

export const namesOf = (series: WeatherSeries): SeriesName[] => Object.keys(series) as SeriesName[];

/** One thing for each column of a series. */
export const mapColumns = <T>(
  series: WeatherSeries,
  make: (values: Float64Array, name: SeriesName) => T,
): Record<SeriesName, T> =>
  Object.fromEntries(namesOf(series).map((name) => [name, make(series[name], name)])) as Record<
    SeriesName,
    T
  >;
