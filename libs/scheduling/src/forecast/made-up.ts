import { Random } from '@lull/foundation';
import type { Span } from '../time/spans';
import { mapColumns, namesOf, type WeatherSeries } from '../weather/series';
import {
  ERROR_OF,
  fromErrorScale,
  gainOf,
  sizesOn,
  toErrorScale,
  TYPICAL_DIRECTION_ERROR_DEG,
  TYPICAL_ERROR,
} from './error-model';
import { drawPaths, type PathName } from './error-paths';
import type { ByLeadDay } from './lead-days';

/** Makes a forecast of some days out of the truth. Its series begin with the first of them, day `day`. */
export type Forecaster = (days: readonly Span[], day: number) => WeatherSeries;

const over = (truth: WeatherSeries, days: readonly Span[]): WeatherSeries =>
  mapColumns(truth, (values) => values.slice(days[0].start, days[days.length - 1].end));

const bearingDeg = (degrees: number): number => ((degrees % 360) + 360) % 360;

/** Each morning has a stream of its own, so that its forecast is the same whichever others are made. */
const streamOf = (seed: number, day: number): Random => new Random(seed + 7919 * day);

/** This error keeps this share of itself from one hour to the next: it fades over about a day. */
const PERSISTENCE = 0.96;
/** The error in direction that goes with a relative error of 1 in speed. */
const DIRECTION_ERROR_DEG = 180;

/** Forecasts whose relative error grows from nothing at midnight, by a standard deviation of `errorPerDay` a day. */
export const growingError =
  (truth: WeatherSeries, errorPerDay: number, seed: number): Forecaster =>
  (days, day) => {
    const forecast = over(truth, days);
    const random = streamOf(seed, day);
    let errors = [random.normal(), random.normal(), random.normal()];
    for (let i = 0; i < forecast.windSpeedMps.length && errorPerDay > 0; i++) {
      errors = errors.map(
        (error) => PERSISTENCE * error + Math.sqrt(1 - PERSISTENCE * PERSISTENCE) * random.normal(),
      );
      const [wind, waves, direction] = errors.map((error) => (error * errorPerDay * i) / 24);
      for (const speeds of [forecast.windSpeedMps, forecast.hubWindSpeedMps, forecast.gustMps])
        speeds[i] *= Math.max(0, 1 + wind);
      forecast.waveHeightM[i] *= Math.max(0, 1 + (wind + waves) / Math.SQRT2);
      forecast.windDirectionDeg[i] = bearingDeg(
        forecast.windDirectionDeg[i] + direction * DIRECTION_ERROR_DEG,
      );
    }
    return forecast;
  };

/** Drift is drawn for at least this long, so that a short forecast's end is not tied to its start. */
const MIN_DRIFT_HOURS = 96;

/** Forecasts with the typical error. Its floor is what the model cannot see, so every issue has the same. */
export function typicalError(truth: WeatherSeries, seed: number): Forecaster {
  const floors = drawPaths('floor', truth.windSpeedMps.length, streamOf(seed, -1));
  return (days, day) => {
    const forecast = over(truth, days);
    const [{ start: first }] = days;
    const drifts = drawPaths('drift', forecast.windSpeedMps.length + MIN_DRIFT_HOURS, streamOf(seed, day));
    const spoil = (
      values: Float64Array,
      path: PathName,
      sizes: ByLeadDay,
      add: (value: number, error: number) => number,
    ): void =>
      days.forEach(({ start, end }, leadDay) => {
        const { floor, drift } = sizesOn(sizes, leadDay);
        for (let i = start - first; i < end - first; i++)
          values[i] = add(values[i], floor * floors[path][first + i] + drift * drifts[path][i]);
      });
    for (const name of namesOf(forecast)) {
      const erring = ERROR_OF[name];
      if (erring === undefined) continue;
      const gain = gainOf(truth, name);
      spoil(forecast[name], erring, TYPICAL_ERROR[erring], (value, error) => {
        return fromErrorScale(erring, toErrorScale(erring, gain * value) + error) / gain;
      });
    }
    spoil(forecast.windDirectionDeg, 'windDirectionDeg', TYPICAL_DIRECTION_ERROR_DEG, (degrees, error) =>
      bearingDeg(degrees + error),
    );
    return forecast;
  };
}
