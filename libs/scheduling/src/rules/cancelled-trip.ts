import { cancellationOf, type CancelledTrip } from '../past/records';
import { once } from './remedy';
import { fleetBarrier, hourBarrier, hourRule, type Rule } from './rule';

const because = (cancelled: CancelledTrip | undefined): string =>
  cancelled?.reason ? ` (${cancelled.reason})` : '';

/** A vessel does not sail on a day for which its trip is cancelled. Nobody works on a day whose trips all are. */
export const cancelledTrip: Rule = {
  ...hourRule('cancelled-trip', ({ calendar, cancelledTrips }) =>
    cancelledTrips?.some(({ vessel }) => vessel === undefined)
      ? (hour) => {
          const day = calendar.shiftDayOf(hour);
          const found = day >= 0 && cancellationOf(cancelledTrips, day);
          return found
            ? () => `it works on ${calendar.days[day].date}, whose trips are cancelled${because(found)}`
            : false;
        }
      : undefined,
  ),
  closes(plan, job) {
    const { calendar, cancelledTrips = [], vessels } = plan;
    if (cancelledTrips.length === 0) return [];
    const named = { rule: 'cancelled-trip', cause: 'a cancelled trip' };
    const isCancelled = (hour: number, vessel?: string): boolean =>
      calendar.shiftDayOf(hour) >= 0 &&
      cancellationOf(cancelledTrips, calendar.shiftDayOf(hour), vessel) !== undefined;
    return vessels.length === 0
      ? [hourBarrier(named.rule, named.cause, isCancelled)]
      : fleetBarrier(plan, job, named, ({ name }, hour) => isCancelled(hour, name));
  },
  demands({ vessels, cancelledTrips }) {
    const ofVessels = cancelledTrips?.filter(({ vessel }) => vessel !== undefined) ?? [];
    return vessels.length === 0 || ofVessels.length === 0
      ? []
      : [
          {
            rule: 'cancelled-trip',
            carries: ({ name }, { day }) => !cancellationOf(ofVessels, day, name),
            describe([{ day }], date) {
              const found = ofVessels.find((entry) => entry.day === day);
              return `the trip of ${found?.vessel} on ${date} is cancelled${because(found)}, which leaves too few vessels`;
            },
          },
        ];
  },
  remedies: (plan) =>
    once(
      (plan.cancelledTrips?.length ?? 0) > 0,
      { ...plan, cancelledTrips: [] },
      'remove a day from cancelledTrips',
    ),
};
