import { TOLERANCE_HOURS } from '../dispatch/demands';
import type { Rule } from './rule';
import { leavesInTime } from './trip-under-way';
import { teamsOn } from './vessel-seats';

/** A trip keeps to its vessel's sailing time, and a new one leaves no earlier than now. */
export const sailingTime: Rule = {
  ids: ['sailing-time'],
  isCrowding: true,
  wording: {
    ofVessel: ({ maxSailingHours }: { maxSailingHours?: number }) => [
      maxSailingHours && `up to ${maxSailingHours} h of sailing and transfers a day`,
    ],
  },
  demands(plan) {
    const { exactNowHour } = plan;
    const fromNow = exactNowHour === undefined ? '' : ', leaving port no earlier than now';
    return plan.vessels.length === 0
      ? []
      : [
          {
            rule: 'sailing-time',
            allows: (passage) =>
              passage.sailingHours <= passage.vessel.maxSailingHours + TOLERANCE_HOURS &&
              leavesInTime(plan, passage),
            describe: (visits, date) =>
              `the vessels cannot set down and collect ${teamsOn(plan, visits, date)} within their sailing time${fromNow}`,
          },
        ];
  },
};
