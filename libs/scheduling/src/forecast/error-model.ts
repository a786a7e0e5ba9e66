import type { SeriesName, WeatherSeries } from '../weather/series';
import { onLeadDay, type ByLeadDay } from './lead-days';

/**
 * The quantities that have an error of their own. An error is in proportion to the value plus `offset`, so it
 * grows with the weather and does not vanish in a calm; its size is stated at the value `at`. `leastSpread` is the
 * least that a season is taken to vary by.
 */
export const ERRING = {
  hubWindSpeedMps: { at: 10, offset: 25, least: 0, leastSpread: 3.5 },
  waveHeightM: { at: 1.5, offset: 0.5, least: 0, leastSpread: 0.6 },
  airTemperatureC: { at: 10, offset: 273, least: -Infinity, leastSpread: 3 },
} as const;

export type Erring = keyof typeof ERRING;

export const ERRING_NAMES = Object.keys(ERRING) as Erring[];

/** The root mean square of a forecast's error. A quantity that is left out is taken as exact. */
export type ErrorTable = Partial<Record<Erring, ByLeadDay>>;

/**
 * The first figures for wind and waves are what models missed buoy E05 by, off New York (the data of STOCHOS, by
 * Papadopoulos, Coit and Ezzat). On top, in quadrature, comes the drift of a forecast from its model's day 0 off
 * Nazaré (NXA13/NazareNow): wind carried from 10 m to a hub, waves from a sea taken as 2.2 m. Temperature is a guess.
 */
export const TYPICAL_ERROR: Required<ErrorTable> = {
  hubWindSpeedMps: [2.2, 2.5, 2.6, 2.8, 3.1, 4, 4.2, 4.2],
  waveHeightM: [0.29, 0.3, 0.32, 0.33, 0.35, 0.38, 0.42, 0.48],
  airTemperatureC: [1, 1.2, 1.4, 1.6, 1.8, 2.1, 2.4, 2.7],
};

/** The same drift in direction, on top of a guess of 15° on the day of issue. No limit bears on it. */
export const TYPICAL_DIRECTION_ERROR_DEG: ByLeadDay = [15, 27, 34, 36, 43, 53, 63, 67];

/** Whose error each quantity shares. */
export const ERROR_OF: Partial<Record<SeriesName, Erring>> = {
  windSpeedMps: 'hubWindSpeedMps',
  hubWindSpeedMps: 'hubWindSpeedMps',
  gustMps: 'hubWindSpeedMps',
  waveHeightM: 'waveHeightM',
  airTemperatureC: 'airTemperatureC',
  windChillC: 'airTemperatureC',
};

/** A value on the scale on which its error is normal, and of the stated size whatever the value. */
export function toErrorScale(erring: Erring, value: number): number {
  const { at, offset } = ERRING[erring];
  return (at + offset) * Math.log(Math.max(value + offset, 1e-9) / (at + offset));
}

export function fromErrorScale(erring: Erring, scaled: number): number {
  const { at, offset, least } = ERRING[erring];
  return Math.max(least, (at + offset) * Math.exp(scaled / (at + offset)) - offset);
}

/** What a quantity is multiplied by to be as large as the one whose error it shares. Gusts at sea are near hub wind. */
export function gainOf(series: WeatherSeries, name: SeriesName): number {
  if (name !== 'windSpeedMps') return 1;
  const hour = series.windSpeedMps.findIndex((speedMps) => speedMps > 0);
  return hour < 0 ? 1 : series.hubWindSpeedMps[hour] / series.windSpeedMps[hour];
}

/** An error's two independent parts: the `floor` that even the day of issue has, and the `drift` that lead time adds. */
export interface Parts<T> {
  floor: T;
  drift: T;
}

export function sizesOn(sizes: ByLeadDay, leadDay: number): Parts<number> {
  const whole = onLeadDay(sizes, leadDay);
  const floor = Math.min(sizes[0], whole);
  return { floor, drift: Math.sqrt(whole * whole - floor * floor) };
}
