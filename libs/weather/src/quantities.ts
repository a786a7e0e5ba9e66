import {
  forEachOf,
  MEASURED_QUANTITIES,
  WEATHER_QUANTITIES,
  type MeasuredQuantity,
  type Measurement,
} from '@lull/foundation';
import { tidy, type Measure } from '@lull/tables';

/** What files can say of an hour, named as the columns of a plain CSV. */
export const QUANTITIES = MEASURED_QUANTITIES;
export type Quantity = MeasuredQuantity;

/** One thing for each quantity. */
export const byQuantity = <T>(make: (quantity: Quantity) => T): Record<Quantity, T> =>
  forEachOf(QUANTITIES, make);

/** Each quantity's row of `WEATHER_QUANTITIES`, laid flat. */
export const FACTS = byQuantity<Measurement & { noun: string; unit: string; measure: Measure }>(
  (quantity) => {
    const { label, unit, measured } = WEATHER_QUANTITIES[quantity];
    return { noun: label, unit, ...measured };
  },
);

/** True of the quantities that a dataset has at one height of wind. */
export const isWind = (quantity: Quantity): boolean =>
  quantity === 'windSpeedMps' || quantity === 'windDirectionDeg';

/** True of a value that no weather gives. Unknown (NaN) is not absurd. */
export const isAbsurd = (quantity: Quantity, value: number): boolean =>
  value < FACTS[quantity].min || value > FACTS[quantity].max;

/** The same direction in [0, 360). */
export const bearingDeg = (degrees: number): number => tidy(((degrees % 360) + 360) % 360) % 360;

/** Where a wind with these parts comes from, if its north is turned by `turnDeg`. A calm has no direction. */
export const windFromDeg = (eastMps: number, northMps: number, turnDeg = 0): number =>
  eastMps === 0 && northMps === 0
    ? NaN
    : bearingDeg((Math.atan2(-eastMps, -northMps) * 180) / Math.PI + turnDeg);
