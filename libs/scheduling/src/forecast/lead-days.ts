import type { Quantity } from '../weather/limits';
import type { SeriesName } from '../weather/series';

/** Figures by lead day: the first is for the day of issue, and the last repeats. */
export type ByLeadDay = readonly number[];

export const onLeadDay = (figures: ByLeadDay, leadDay: number): number =>
  figures[Math.min(leadDay, figures.length - 1)];

/** Stands in `LeadDays` for a value that is no forecast's. */
export const NO_LEAD = -1;

/** For each quantity and hour, the calendar days since the value was issued. */
export type LeadDays = Record<SeriesName, Int16Array>;

/** What a positive `max` is multiplied by in hours that come from a forecast. */
export type Margins = Partial<Record<Quantity, ByLeadDay>>;

/** A `max` under a margin, rounded so that a forecast of 1.12 is within 0.7 of 1.6. */
export const withMargin = (max: number, margin: number): number =>
  max > 0 && margin < 1 ? Math.round(max * margin * 1e9) / 1e9 : max;
