import { listSome } from '@lull/foundation';
import { TOLERANCE_HOURS, type Passage } from '../dispatch/demands';
import { currentTripsOf } from '../dispatch/trips-out';
import type { WorkPlan } from '../plan';
import type { Rule } from './rule';

export const TRIP_UNDER_WAY = 'trip-under-way';

/** A trip that has not left cannot leave in the past. */
export const leavesInTime = (
  { exactNowHour = -Infinity }: WorkPlan,
  { hasLeft, departureHour }: Passage,
): boolean => hasLeft === true || departureHour >= exactNowHour - TOLERANCE_HOURS;

/**
 * A vessel that has left makes no second trip in that shift, and has only the teams that it took. The dispatcher
 * starts from those trips, so this rule only says when they are why a day's work cannot be done.
 */
export const tripUnderWay: Rule = {
  ids: [TRIP_UNDER_WAY],
  demands(plan) {
    const trips = plan.vessels.length > 0 ? currentTripsOf(plan) : [];
    const vesselsOn = (day: number): string[] =>
      trips.filter((trip) => trip.day === day).map(({ vessel }) => vessel);
    return trips.length === 0
      ? []
      : [
          {
            rule: TRIP_UNDER_WAY,
            allows: (passage) => leavesInTime(plan, passage) || vesselsOn(passage.day).length === 0,
            describe: ([{ day }], date) =>
              `${listSome(vesselsOn(day))} left port for ${date} already; the teams that went cannot do all of that day's work, and no other vessel can bring any in time`,
          },
        ];
  },
};
