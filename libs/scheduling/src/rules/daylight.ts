import { hoursOf, type Span } from '../time/spans';
import { fleetBarrier, hourBarrier, hourRule, type Rule } from './rule';
import { spanAtSea } from './vessel-weather';
import type { Phrase } from './wording';

const phrasesOf = ({ limits }: { limits?: { daylight?: boolean } }): Phrase[] => [
  limits?.daylight && 'daylight',
];

/** A job that needs daylight works, and such a vessel is at sea, in hours that lie wholly between sunrise and sunset. */
export const daylight: Rule = {
  ...hourRule('daylight', ({ calendar, daylight: isLight }, { needsDaylight }) =>
    needsDaylight
      ? (hour) =>
          !isLight?.[hour] && (() => `it works at ${calendar.format(hour)}, an hour that is not all daylight`)
      : undefined,
  ),
  wording: {
    ofPlan: (plan) => [['Daylight', phrasesOf(plan)[0] && 'needed in every working hour']],
    ofJob: phrasesOf,
    ofVessel: phrasesOf,
  },
  closes(plan, job) {
    const darkness = { rule: 'daylight', cause: 'darkness' };
    const isDark = (hour: number): boolean => plan.daylight?.[hour] === 0;
    return (job ? [job] : plan.jobs).every(({ needsDaylight }) => needsDaylight)
      ? [hourBarrier(darkness.rule, darkness.cause, isDark)]
      : fleetBarrier(plan, job, darkness, (vessel, hour) => vessel.needsDaylight && isDark(hour));
  },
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
