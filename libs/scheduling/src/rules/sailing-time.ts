import { TOLERANCE_HOURS } from '../dispatch/demands';
import type { Visit } from '../dispatch/visits';
import type { Rule } from './rule';
import { teamsOn } from './vessel-seats';

/** A trip keeps to its vessel's sailing time. One that has left by now has aboard only the teams that were expected. */
export const sailingTime: Rule = {
  ids: ['sailing-time'],
  isCrowding: true,
  wording: {
    ofVessel: ({ maxSailingHours }: { maxSailingHours?: number }) => [
      maxSailingHours && `up to ${maxSailingHours} h of sailing and transfers a day`,
    ],
  },
  demands(plan) {
    const { calendar, exactNowHour } = plan;
    const wasExpected = ({ day, start, job }: Visit): boolean =>
      (job.previousWork ?? [job.pinnedHour ?? Infinity]).some(
        (hour) => hour <= start && calendar.shiftDayOf(hour) === day,
      );
    const fromNow = exactNowHour === undefined ? '' : ', leaving port no earlier than now';
    return plan.vessels.length === 0
      ? []
      : [
          {
            rule: 'sailing-time',
            allows: ({ vessel, sailingHours, departureHour }, teams) =>
              sailingHours <= vessel.maxSailingHours + TOLERANCE_HOURS &&
              (departureHour >= (exactNowHour ?? -Infinity) - TOLERANCE_HOURS ||
                teams.every(({ visits }) => visits.every(wasExpected))),
            describe: (visits, date) =>
              `the vessels cannot set down and collect ${teamsOn(plan, visits, date)} within their sailing time${fromNow}`,
          },
        ];
  },
};
