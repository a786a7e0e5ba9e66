import { hoursOf, type Span } from '../time/spans';
import { hourRule, type Rule } from './rule';
import { spanAtSea } from './vessel-weather';

/** A job that needs daylight works, and such a vessel is at sea, in hours that lie wholly between sunrise and sunset. */
export const daylight: Rule = {
  ...hourRule('daylight', ({ calendar, daylight: isLight }, { needsDaylight }) =>
    needsDaylight
      ? (hour) =>
          !isLight?.[hour] && (() => `it works at ${calendar.format(hour)}, an hour that is not all daylight`)
      : undefined,
  ),
  demands(plan) {
    const isLight = (span: Span): boolean => hoursOf([span]).every((hour) => plan.daylight?.[hour]);
    return plan.vessels.some(({ needsDaylight }) => needsDaylight)
      ? [
          {
            rule: 'daylight',
            carries: (vessel, visit) => !vessel.needsDaylight || isLight(visit),
            allows: (passage) => !passage.vessel.needsDaylight || isLight(spanAtSea(plan, passage)),
            describe: (_, date) =>
              `on ${date} a vessel that needs daylight would be at sea in an hour that is not all daylight`,
          },
        ]
      : [];
  },
};
