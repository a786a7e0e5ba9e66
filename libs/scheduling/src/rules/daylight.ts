import { hourRule } from './rule';

/** A job that needs daylight works in hours that lie wholly between sunrise and sunset. */
export const daylight = hourRule('daylight', ({ calendar, daylight: isLight }, { needsDaylight }) =>
  needsDaylight
    ? (hour) =>
        !isLight?.[hour] && (() => `it works at ${calendar.format(hour)}, an hour that is not all daylight`)
    : undefined,
);
